//! A platform's draws from a generator whose integers do not fill their type.

use prng_lcg::{Lcg, Minstd};
use variates::platform::{Dotnet, Draws, Java, Numpy, NumpyLegacy, Php, Python, R, Ruby};

use crate::assert_share;

#[test]
fn phps_own_generator_gives_phps_ranges() {
    // mt_srand(42); mt_rand(1, 100)
    let mut php = Php::new(prng_shift::platform::php(42));
    assert_eq!([(); 3].map(|()| php.range(1, 100).unwrap()), [43, 68, 77]);
}

fn assert_even(mut platform: impl Draws) {
    for (low, high) in [(0, 5), (0, (3 << 29) - 1)] {
        let top_third = |_: &u32| platform.range(low, high).unwrap() > high / 3 * 2 + 1;
        assert_share((0..3000).filter(top_third).count(), 3000, 1.0 / 3.0);
    }
}

#[test]
fn a_narrow_generator_reaches_the_whole_range() {
    let narrow = || Minstd::new(42);
    assert_even(Python::new(narrow()));
    assert_even(NumpyLegacy::new(narrow()));
    assert_even(Ruby::new(narrow()));
    assert_even(Php::new(narrow()));
    assert_even(Java::new(narrow()));
    assert_even(R::new(narrow()));
    assert_even(Dotnet::new(narrow()));
    assert_even(Numpy::new(Lcg::ansi_c(42)));

    let mut numpy = Numpy::new(Lcg::ansi_c(42));
    assert_share((0..3000).filter(|_| numpy.normal().unwrap() > 1.0).count(), 3000, 0.158_655);
    let mut dotnet = Dotnet::new(prng_shift::Mt19937::new(42));
    let wide = -2_000_000_000..=2_000_000_000;
    assert!((0..100).all(|_| wide.contains(&dotnet.range(*wide.start(), *wide.end()).unwrap())));
}
