//! Reproduces a result from R and one from NumPy.

use variates::Error;
use variates::platform::{Draws, Numpy, R};

fn main() -> Result<(), Error> {
    // set.seed(2026); mean(rnorm(1000)); sample(1:10)
    let mut r = R::new(prng_shift::platform::r(2026));
    let mean = (0..1000).map(|_| r.normal()).sum::<Result<f64, _>>()? / 1000.0;
    let mut order: Vec<u32> = (1..=10).collect();
    r.shuffle(&mut order)?;
    println!("R: {mean:.12} and {order:?}");
    assert!((mean - 0.013766720392633).abs() < 1e-12);
    assert_eq!(order, [1, 9, 6, 7, 3, 2, 8, 5, 10, 4]);

    // np.random.default_rng(2026).standard_exponential(1000).sum()
    let mut numpy = Numpy::new(prng_lcg::platform::numpy(2026));
    let total = (0..1000).map(|_| numpy.exponential()).sum::<Result<f64, _>>()?;
    println!("NumPy: {total:.9}");
    assert!((total - 1092.8523125722).abs() < 1e-9);
    Ok(())
}

#[test]
fn agrees_with_both() {
    main().unwrap();
}
