//! Each generator goes on unchanged from its stored form.

use prng_shift::*;

#[test]
fn every_generator_is_restored_part_way_through() {
    macro_rules! check {
        ($($start:expr),*) => {$({
            let [mut generator, mut restored] = [$start, $start];
            generator.fill_uniforms(&mut [0.0; 701]);
            assert_ne!(generator, restored);
            restored = serde_json::from_str(&serde_json::to_string(&generator).unwrap()).unwrap();
            assert_eq!(generator, restored);
            assert!((0..1000).all(|_| generator.next_int() == restored.next_int()));
        })*};
    }
    check! {
        Xoshiro256PlusPlus::new(7), Xoshiro256StarStar::new(7), Mt19937::new(7), Mt19937x64::new(7),
        Well512a::new(7), Well1024a::new(7), Well19937c::new(7), Taus88::new(7), R250::new(7),
        Xorshift32::new(7), Xorshift64::new(7), Xorshift128::new(7),
        Tausworthe::new(&[28, 31], 31, 7).unwrap(), platform::r(7), platform::php(7)
    }
}
