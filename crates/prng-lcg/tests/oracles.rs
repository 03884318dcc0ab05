//! The generators against other implementations and plain arithmetic.

use prng_core::rand_core::Rng;
use prng_lcg::*;

#[test]
fn pcg_matches_rand_pcg() {
    let (mut ours, mut theirs) = (Pcg32::with_sequence(42, 54), rand_pcg::Pcg32::new(42, 54));
    let mut words = [0; 1000];
    ours.fill_ints(&mut words);
    assert_eq!(words, [(); 1000].map(|()| theirs.next_u32()));
    let (mut ours, mut theirs) = (Pcg64::with_sequence(42, 54), rand_pcg::Pcg64::new(42, 54));
    let mut words = [0; 1000];
    ours.fill_ints(&mut words);
    assert_eq!(words, [(); 1000].map(|()| theirs.next_u64()));
    ours.jump(1 << 100);
    theirs.advance(1 << 100);
    assert_eq!(ours.next_int(), theirs.next_u64());
}

#[test]
fn midsquare_takes_the_middle_of_the_printed_square() {
    for digits in (2..=18).step_by(2) {
        let mut x = 987_654_321_987_654_321 % 10_u64.pow(digits as u32);
        let mut generator = MidSquare::new(digits as u32, x).unwrap();
        for _ in 0..200 {
            let square = format!("{:01$}", u128::from(x).pow(2), 2 * digits);
            x = square[digits / 2..][..digits].parse().unwrap();
            assert_eq!(generator.next_int(), x);
        }
    }
}

#[test]
fn wichmann_hill_is_zeisels_lcg() {
    let mut generator = WichmannHill::new(5);
    let mut lcg = generator.to_lcg();
    for _ in 0..1000 {
        assert!((generator.next_uniform() - lcg.next_uniform()).abs() < 1e-15);
    }
    assert_eq!(lcg.analyze().cycle.period, 6_953_607_871_644);
}

#[test]
fn a_combination_is_the_alternating_sum() {
    let mut combined = Combined::new(&[3, 2, 5], &[7, 11, 23], 0).unwrap();
    let mut parts = combined.components().to_vec();
    for _ in 0..400 {
        let [x, y, z] = [0, 1, 2].map(|i| parts[i].next_int() as i64);
        assert_eq!(combined.next_int() as i64, (x - y + z - 1).rem_euclid(6) + 1);
    }
    assert_eq!(combined.period(), Some(330));
}
