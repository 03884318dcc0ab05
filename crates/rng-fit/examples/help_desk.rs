//! From a log of calls to a confidence interval: how long do callers wait, with one agent or two?
//!
//! Calls arrive at a rate that follows the day. Their lengths are fitted, allowing for those that
//! were passed on before they ended. Each simulated day is one replication.

use std::error::Error;

use prng_shift::{Jump, Xoshiro256PlusPlus};
use rng_data::{Input, ReadOptions, Unit};
use rng_fit::{Fitter, Observation, Observations, Rates};
use variates::arrivals::Arrivals;
use variates::method::Sampler;
use variates::{Distribution, StudentT};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LOG: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/data/calls.csv");
/// All times are in minutes.
const DAY: f64 = 24.0 * 60.0;
const REPLICATIONS: u64 = 400;
const ARRIVAL_STREAM: u64 = 0;
const LENGTH_STREAM: u64 = 1;

fn rates() -> Result<Rates> {
    let log = Input::open(LOG)?.timestamps(&ReadOptions::default())?.data;
    let times: Vec<f64> = log.iter().map(|time| time.local / 60.0).collect();
    Ok(Rates::new(&times, DAY, 24)?)
}

fn lengths() -> Result<Observations> {
    let mut options = ReadOptions::default();
    options.column = Some("duration".into());
    options.event = Some("finished".into());
    options.unit = Some(Unit::Minutes);
    let rng_data::Observations::Records(calls) =
        Input::open(LOG)?.sample(&options)?.data.observations
    else {
        return Err("no call in the log is censored".into());
    };
    Ok(Observations::new(calls.iter().map(|call| Observation::between(call.low, call.high)))?)
}

/// Each caller's wait on one day. A day's calls are the same for any number of agents.
fn waits(
    arrivals: &Arrivals,
    length: &dyn Distribution,
    agents: usize,
    day: u64,
) -> Result<Vec<f64>> {
    let root = Xoshiro256PlusPlus::new(2026);
    let (mut times, mut source) = (arrivals.by_inversion(), root.substream(ARRIVAL_STREAM, day)?);
    let mut lengths = length.draws(root.substream(LENGTH_STREAM, day)?);
    let (mut free_at, mut waits) = (vec![0.0_f64; agents], Vec::new());
    while let arrival @ ..DAY = times.sample(&mut source)? {
        free_at.sort_by(f64::total_cmp);
        let start = arrival.max(free_at[0]);
        free_at[0] = start + lengths.draw();
        waits.push(start - arrival);
    }
    Ok(waits)
}

/// The mean over the days, and half the width of its 95% interval.
fn interval(of_day: impl Fn(u64) -> Result<f64>) -> Result<(f64, f64)> {
    let results = (0..REPLICATIONS).map(of_day).collect::<Result<Vec<_>>>()?;
    let n = results.len() as f64;
    let mean = results.iter().sum::<f64>() / n;
    let variance = results.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (n - 1.0);
    Ok((mean, StudentT::new(n - 1.0)?.quantile(0.975) * (variance / n).sqrt()))
}

fn main() -> Result<()> {
    let (rates, lengths) = (rates()?, lengths()?);
    let ranking = Fitter::default().rank(&lengths)?;
    let (arrivals, fit) = (rates.arrivals()?, &ranking.recommended().ok_or("nothing fits")?.fit);
    println!("call lengths: {fit}");

    let day = |agents, day| waits(&arrivals, &*fit.distribution, agents, day);
    let (calls, margin) = interval(|index| Ok(day(1, index)?.len() as f64))?;
    let logged = lengths.count() as f64 / rates.periods() as f64;
    println!("calls a day: {calls:.1} ± {margin:.1}, where the log has {logged:.1}");
    assert!((calls - logged).abs() < 2.0 * margin, "the model should reproduce the log");

    let mean_wait = |agents, index| -> Result<f64> {
        day(agents, index).map(|waits| waits.iter().sum::<f64>() / waits.len() as f64)
    };
    for agents in [1, 2] {
        let (wait, margin) = interval(|index| mean_wait(agents, index))?;
        println!("a day's mean wait with {agents} agent(s): {wait:.2} ± {margin:.2} minutes");
    }
    let (saved, margin) = interval(|index| Ok(mean_wait(1, index)? - mean_wait(2, index)?))?;
    println!("the second agent saves {saved:.2} ± {margin:.2} minutes a call");
    assert!(saved > margin);
    Ok(())
}
