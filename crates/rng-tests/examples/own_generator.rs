//! Tests a home-made generator, first by the textbook and then with the battery.

use std::ops::RangeInclusive;

use prng_core::{Generator, Uniforms};
use rng_tests::battery::{Battery, Level};
use rng_tests::{Alpha, Sample, StandardUniform, run_all};

/// The top half of a 40-bit LCG.
struct HomeMade(u64);

impl Uniforms for HomeMade {
    fn next_uniform(&mut self) -> f64 {
        f64::from(self.next_int()) / f64::from(1 << 20)
    }
}

impl Generator for HomeMade {
    type Int = u32;

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=(1 << 20) - 1
    }

    fn next_int(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(330_169_576_829).wrapping_add(1) % (1 << 40);
        (self.0 >> 20) as u32
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut uniforms = vec![0.0; 10_000];
    HomeMade(2026).fill_uniforms(&mut uniforms);
    let textbook = run_all(&Sample::new(&uniforms)?.against(&StandardUniform), Alpha::default())?;
    println!("rejected by the textbook tests: {}", textbook.reject);

    let battery = Battery::new(Level::Quick).run_generator(&mut HomeMade(2026))?;
    for failure in battery.failures() {
        println!("fails {} with p = {:.1e}", failure.test, failure.p_value);
    }
    assert!(!textbook.reject && battery.reject, "only the battery should see the lattice");
    Ok(())
}

#[test]
fn only_the_battery_rejects_it() {
    main().unwrap();
}
