//! The ziggurat, and the spares of samplers that hold others.

use variates::method::{BoxMuller, Composition, Discard, Polar, Sampler, Sum, Ziggurat};
use variates::prng_core::SplitMix64;
use variates::{Distribution, Exponential, Normal, Replay, Shifted};

use crate::assert_share;

fn next_values(sampler: &mut dyn Sampler, mut source: SplitMix64) -> [f64; 8] {
    [(); 8].map(|()| sampler.sample(&mut source).unwrap())
}

#[test]
fn a_spare_within_another_sampler_is_saved_and_restored() {
    fn polar() -> Polar {
        Polar::new(Normal::STANDARD)
    }
    let makers: [fn() -> Box<dyn Sampler>; 3] = [
        || Box::new(Sum::repeated(polar(), 3).unwrap()),
        || Box::new(Discard::new(polar(), -9.0, 9.0).unwrap()),
        || {
            let parts: Vec<Box<dyn Sampler>> =
                vec![Box::new(Ziggurat::normal(Normal::STANDARD)), Box::new(polar())];
            Box::new(Composition::new(&[1e-9, 1.0], parts).unwrap())
        },
    ];
    for make in makers {
        let (mut first, mut restored, mut source) = (make(), make(), SplitMix64::new(1));
        first.sample(&mut source).unwrap();
        assert!(first.spare().is_some(), "{first:?}");
        restored.set_spare(first.spare());
        assert_eq!(next_values(&mut restored, source.clone()), next_values(&mut first, source));
    }
}

#[test]
fn several_spares_go_back_to_their_own_parts() {
    let make = || {
        let pair = Sum::new(vec![BoxMuller::new(Normal::STANDARD); 2]).unwrap();
        Composition::new(&[1.0, 1.0], vec![Shifted::new(pair, 1.0).unwrap(); 2]).unwrap()
    };
    let (mut first, mut source) = (make(), SplitMix64::new(1));
    for _ in 0..10 {
        first.sample(&mut source).unwrap();
        let mut restored = make();
        restored.set_spares(&first.spares());
        let expected = next_values(&mut first.clone(), source.clone());
        assert_eq!(next_values(&mut restored, source.clone()), expected);
    }
}

#[test]
fn the_ziggurat_is_right_at_its_peak_and_in_its_tail() {
    let (normal, exponential) = (Normal::STANDARD, Exponential::with_mean(1.0).unwrap());
    let both: [(_, &dyn Distribution); 2] =
        [(Ziggurat::normal(normal), &normal), (Ziggurat::exponential(exponential), &exponential)];
    let mut values = vec![0.0; 5_000_000];
    for (mut ziggurat, of) in both {
        ziggurat.fill(&mut SplitMix64::new(1), &mut values).unwrap();
        for q in [1e-5, 1e-4, 1e-2, 0.48, 0.52, 0.99, 1.0 - 1e-5] {
            let x = of.upper_quantile(q);
            assert_share(values.iter().filter(|&&value| value > x).count(), values.len(), q);
        }
    }
}

#[test]
fn the_ziggurat_reports_a_source_that_runs_out() {
    let mut short = Replay::new([0.3; 9]).unwrap();
    assert!(Ziggurat::normal(Normal::STANDARD).fill(&mut short, &mut [0.0; 10]).is_err());
}
