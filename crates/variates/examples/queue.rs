//! A single-server queue, with a stream for each source of randomness and common random numbers
//! across two designs, checked against the M/M/1 formula.

use prng_shift::{Jump, Xoshiro256PlusPlus};
use variates::{Distribution, Error, Exponential};

const ARRIVALS: u64 = 0;
const SERVICES: u64 = 1;
const CUSTOMERS: u32 = 20_000;
const REPLICATIONS: u64 = 40;
const ARRIVAL_RATE: f64 = 0.8;

/// The mean wait before service, by Lindley's recursion. Each replication has its own substreams.
fn mean_wait(service_rate: f64, replication: u64) -> Result<f64, Error> {
    let root = Xoshiro256PlusPlus::new(2026);
    let mut gaps =
        Exponential::with_rate(ARRIVAL_RATE)?.draws(root.substream(ARRIVALS, replication)?);
    let mut services =
        Exponential::with_rate(service_rate)?.draws(root.substream(SERVICES, replication)?);
    let (mut wait, mut total) = (0.0_f64, 0.0);
    for _ in 0..CUSTOMERS {
        wait = (wait + services.draw() - gaps.draw()).max(0.0);
        total += wait;
    }
    Ok(total / f64::from(CUSTOMERS))
}

fn formula(service_rate: f64) -> f64 {
    ARRIVAL_RATE / (service_rate * (service_rate - ARRIVAL_RATE))
}

/// The mean over the replications, and its standard error.
fn estimate(run: impl Fn(u64) -> Result<f64, Error>) -> Result<(f64, f64), Error> {
    let results = (0..REPLICATIONS).map(run).collect::<Result<Vec<_>, _>>()?;
    let n = results.len() as f64;
    let mean = results.iter().sum::<f64>() / n;
    Ok((mean, (results.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (n * (n - 1.0))).sqrt()))
}

fn main() -> Result<(), Error> {
    let (slow, fast) = (1.0, 1.05);
    let wait = estimate(|i| mean_wait(slow, i))?;
    let common = estimate(|i| Ok(mean_wait(slow, i)? - mean_wait(fast, i)?))?;
    let apart = estimate(|i| Ok(mean_wait(slow, i)? - mean_wait(fast, REPLICATIONS + i)?))?;
    let gain = formula(slow) - formula(fast);
    for (name, (mean, error), exact) in [
        ("mean wait", wait, formula(slow)),
        ("gain from a 5% faster server, on common numbers", common, gain),
        ("the same on independent numbers", apart, gain),
    ] {
        println!("{name}: {mean:.3} ± {error:.3} (the formula gives {exact:.3})");
        assert!((mean - exact).abs() < 4.0 * error);
    }
    assert!(common.1 < apart.1 / 2.0, "common random numbers should sharpen the comparison");
    Ok(())
}

#[test]
fn agrees_with_the_formula() {
    main().unwrap();
}
