//! For each test, a defect of the kind that it is meant for.

use std::f64::consts::TAU;

use prng_core::{SplitMix64, Uniforms};

use super::{INDEPENDENCE, TWO_SAMPLES};

pub(super) struct Defect {
    pub(super) test: &'static str,
    pub(super) description: &'static str,
    /// Puts the defect into sound uniforms.
    pub(super) spoil: fn(&mut [f64], &mut SplitMix64),
}

pub(super) const DEFECTS: &[Defect] = &[
    Defect {
        test: "chi-square",
        description: "values in [0.50, 0.53) move up by 0.05",
        spoil: |values, _| map(values, |u| if (0.5..0.53).contains(&u) { u + 0.05 } else { u }),
    },
    Defect {
        test: "ks",
        description: "u + 0.25·u(1 − u)",
        spoil: |values, _| map(values, |u| u + 0.25 * u * (1.0 - u)),
    },
    Defect {
        test: "anderson-darling",
        description: "the lowest 3% of the range is crushed towards 0",
        spoil: |values, _| map(values, |u| if u < 0.03 { u / 1e4 } else { u }),
    },
    Defect { test: "mean", description: "0.93·u", spoil: |values, _| map(values, |u| 0.93 * u) },
    Defect {
        test: "variance",
        description: "0.03 + 0.94·u",
        spoil: |values, _| map(values, |u| 0.03 + 0.94 * u),
    },
    Defect {
        test: "autocorrelation",
        description: "60% of values repeat the one before",
        spoil: |values, random| echo(values, random, 0.6, 1, |u| u),
    },
    Defect {
        test: "ljung-box",
        description: "20% of values repeat the seventh before",
        spoil: |values, random| echo(values, random, 0.2, 7, |u| u),
    },
    Defect {
        test: "gap",
        description: "15% of values repeat the second before",
        spoil: |values, random| echo(values, random, 0.15, 2, |u| u),
    },
    Defect {
        test: "poker",
        description: "in 10% of values the third decimal copies the second",
        spoil: |values, random| {
            let copy = |u: f64| ((u * 100.0).floor() + (u * 100.0 % 10.0).floor() / 10.0) / 100.0;
            map(values, |u| if random.next_uniform() < 0.1 { copy(u) } else { u });
        },
    },
    Defect {
        test: "runs-up-down",
        description: "20% of values are 0.01 above the one before",
        spoil: |values, random| echo(values, random, 0.2, 1, |u| (u + 0.01).fract()),
    },
    Defect {
        test: "runs-mean",
        description: "15% of values are 1 minus the one before",
        spoil: |values, random| echo(values, random, 0.15, 1, |u| 1.0 - u),
    },
    Defect {
        test: "runs-length",
        description: "every fifth block of 8 is sorted",
        spoil: |values, _| {
            values.chunks_mut(8).step_by(5).for_each(|block| block.sort_by(f64::total_cmp));
        },
    },
    Defect {
        test: "serial",
        description: "20% of values are 3 times the one before, mod 1",
        spoil: |values, random| echo(values, random, 0.2, 1, |u| (3.0 * u).fract()),
    },
    Defect {
        test: "ordering",
        description: "each value is the sum of the two before, mod 1",
        spoil: |values, _| {
            for i in 2..values.len() {
                values[i] = (values[i - 1] + values[i - 2]).fract();
            }
        },
    },
    Defect {
        test: "median-spectrum",
        description: "15% of values repeat the one before",
        spoil: |values, random| echo(values, random, 0.15, 1, |u| u),
    },
    Defect {
        test: "variance-heterogeneity",
        description: "a sine wave of period 13 and amplitude 0.12 is mixed in",
        spoil: |values, _| {
            for (i, u) in values.iter_mut().enumerate() {
                *u = 0.76 * *u + 0.12 * (1.0 + (TAU * i as f64 / 13.0).sin());
            }
        },
    },
    Defect {
        test: TWO_SAMPLES,
        description: "0.9·u, against a sound sample",
        spoil: |values, _| map(values, |u| 0.9 * u),
    },
    Defect {
        test: INDEPENDENCE,
        description: "in 20% of pairs the two values are equal",
        spoil: |values, random| echo(values, random, 0.2, 1, |u| u),
    },
];

fn map(values: &mut [f64], mut change: impl FnMut(f64) -> f64) {
    values.iter_mut().for_each(|u| *u = change(*u));
}

/// Makes a `share` of the values a function of the value `lag` places before.
fn echo(values: &mut [f64], random: &mut SplitMix64, share: f64, lag: usize, of: fn(f64) -> f64) {
    for i in lag..values.len() {
        if random.next_uniform() < share {
            values[i] = of(values[i - lag]);
        }
    }
}
