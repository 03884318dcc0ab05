//! The generators against other implementations and published values.

use prng_core::rand_core::{Rng, SeedableRng};
use prng_shift::*;

fn assert_same_words(mut ours: impl Generator, mut theirs: impl FnMut() -> u64) {
    let mut words = vec![Default::default(); 10_000];
    ours.fill_ints(&mut words);
    for (index, word) in words.into_iter().enumerate() {
        assert_eq!(word.into(), theirs(), "word {index}");
    }
}

fn with_state<G: State>(mut generator: G, words: &[u64]) -> G {
    generator.set_state(words).unwrap();
    generator
}

#[test]
fn twisters_match_rand_mt() {
    let mut theirs = rand_mt::Mt::new(7);
    assert_same_words(Mt19937::new(7), || theirs.next_u32().into());
    // rand_mt cuts a key short at 624 words, so a longer one is checked against CPython.
    assert_eq!(Mt19937::from_key(&Vec::from_iter(1..700)).next_int(), 596_881_977);
    let key: Vec<u32> = (1..600).collect();
    let mut theirs = rand_mt::Mt::new_with_key(key.iter().copied());
    assert_same_words(Mt19937::from_key(&key), || theirs.next_u32().into());
    let mut theirs = rand_mt::Mt64::new(7);
    assert_same_words(Mt19937x64::new(7), || theirs.next_u64());
}

#[test]
fn a_wide_word_has_rand_mts_halves_swapped() {
    assert_eq!(Mt19937::new(7).next_u64().rotate_left(32), rand_mt::Mt::new(7).next_u64());
}

#[test]
fn xoshiro_and_its_streams_match_rand_xoshiro() {
    let mut theirs = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(7);
    theirs.jump();
    theirs.jump();
    assert_same_words(Xoshiro256PlusPlus::new(7).stream(2).unwrap(), || theirs.next_u64());
    let mut theirs = rand_xoshiro::Xoshiro256StarStar::seed_from_u64(7);
    assert_same_words(Xoshiro256StarStar::new(7), || theirs.next_u64());
}

#[test]
fn xorshift_matches_rand_xorshift_and_the_paper() {
    let mut theirs = rand_xorshift::XorShiftRng::from_seed([1; 16]);
    let ours = with_state(Xorshift128::new(0), &[0x0101_0101; 4]);
    assert_same_words(ours, || theirs.next_u32().into());
    assert_eq!(with_state(Xorshift32::new(0), &[2_463_534_242]).next_int(), 723_471_715);
    let mut ours = with_state(Xorshift64::new(0), &[88_172_645_463_325_252]);
    assert_eq!(ours.next_int(), 8_748_534_153_485_358_512);
}

#[test]
fn r250_obeys_its_recurrence() {
    let mut generator = R250::new(3);
    let mut words = generator.state();
    words.extend((0..1000).map(|_| u64::from(generator.next_int())));
    assert!(words.windows(251).all(|x| x[250] == x[0] ^ x[103]));
}

#[test]
fn a_jump_of_one_period_comes_back() {
    let mut jumped = Xorshift128::new(1);
    jumped.jump(u128::MAX);
    assert_eq!(jumped, Xorshift128::new(1));
}

#[test]
fn states_that_lead_only_to_zeros_are_refused() {
    let mut dead_bits_only = vec![0; 624];
    dead_bits_only[0] = 0x7fff_ffff;
    assert!(matches!(Mt19937::new(0).set_state(&dead_bits_only), Err(Error::ZeroState(_))));
    dead_bits_only.reverse();
    assert!(matches!(Well19937c::new(0).set_state(&dead_bits_only), Err(Error::ZeroState(_))));
    assert!(matches!(Taus88::new(0).set_state(&[2, 7, 16]), Err(Error::ZeroState(_))));
    assert!(matches!(R250::new(0).set_state(&[2; 250]), Err(Error::ZeroState(_))));
}
