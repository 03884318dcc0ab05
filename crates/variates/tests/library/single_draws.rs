//! `draws`, integers, `f32` and picks by weight.

use prng_shift::{Mt19937, Uniforms};
use variates::prng_core::SplitMix64;
use variates::{DiscreteUniform, Distribution, Gamma, Normal, Replay, Uniform, Weighted};

use crate::assert_share;

#[test]
fn draws_are_single_draws_and_know_their_position() {
    // The Twister takes two steps for a uniform.
    let (gamma, start) = (Gamma::new(2.5, 4.0).unwrap(), Mt19937::new(1));
    let (mut draws, mut single) = (gamma.clone().draws(start.clone()), start.clone());
    for count in 0..13_000 {
        if [0, 1, 4, 5, 12_999].contains(&count) {
            assert_eq!((draws.taken(), draws.position(start.clone())), (count, single.clone()));
        }
        assert_eq!(draws.next(), Some(gamma.sample(&mut single)));
    }
}

#[test]
fn draws_end_with_a_finite_source() {
    let uniforms = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];
    let draws = Uniform::new(0.0, 1.0).unwrap().draws(Replay::new(uniforms).unwrap());
    assert_eq!(draws.size_hint(), (7, Some(7)));
    assert_eq!(draws.collect::<Vec<_>>(), uniforms);
}

#[test]
fn other_types_hold_the_same_values() {
    let source = || Replay::new([0.01, 0.5, 1.0 - 1e-12]).unwrap();
    let (die, mut rolls, mut narrow) = (DiscreteUniform::new(-2, 3).unwrap(), [0; 3], [0.0; 3]);
    die.fill_ints(&mut source(), &mut rolls);
    assert_eq!((die.sample_int(&mut source()), rolls), (-2, [-2, 0, 3]));
    Normal::new(1.5, 1e300).unwrap().fill_f32(&mut source(), &mut narrow);
    assert_eq!(narrow, [f32::MIN, 1.5, f32::MAX]);
    source().fill_uniforms_f32(&mut narrow);
    assert_eq!(narrow[1..], [0.5, 1_f32.next_down()]);
}

#[test]
fn picks_follow_the_weights_with_and_without_replacement() {
    const RUNS: usize = 20_000;
    let items = Weighted::new(&['a', 'x', 'b', 'c'], &[5.0, 0.0, 3.0, 2.0]).unwrap();
    let mut source = SplitMix64::new(1);
    assert_share((0..RUNS).filter(|_| *items.pick(&mut source) == 'b').count(), RUNS, 0.3);
    let pairs: Vec<_> = (0..RUNS).map(|_| items.pick_distinct(&mut source, 2).unwrap()).collect();
    for (pair, p) in
        [([&'a', &'b'], 0.5 * 0.6), ([&'b', &'a'], 0.3 * 5.0 / 7.0), ([&'c', &'b'], 0.2 * 0.375)]
    {
        assert_share(pairs.iter().filter(|picked| **picked == pair).count(), RUNS, p);
    }
    assert_eq!(items.pick_distinct(&mut source, 3).unwrap().len(), 3);
    assert!(items.pick_distinct(&mut source, 4).is_err());
}
