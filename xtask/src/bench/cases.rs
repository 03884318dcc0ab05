//! What is timed, and against what.

use std::convert::Infallible;
use std::hint::black_box;
use std::marker::PhantomData;

use prng_core::{Generator, Uniforms};
use prng_lcg::{Lcg, Minstd, Mrg32k3a, Pcg32, Pcg64, Subtractive, platform};
use prng_shift::{
    Mt19937, Mt19937x64, Well512a, Xorshift128, Xoshiro256PlusPlus, Xoshiro256StarStar,
};
use rand::rngs::SmallRng;
use rand::{Rng, RngExt, SeedableRng, TryRng};
use variates::{
    Beta, Binomial, Discrete, Distribution, Exponential, Gamma, Normal, Poisson, Triangular,
    Weibull,
};

use super::plain;

/// How many values one call of a case makes.
pub const LENGTH: usize = 4096;

type Work = Box<dyn FnMut()>;

/// The same job done by this project and by a peer.
pub struct Case {
    /// The job.
    pub name: &'static str,
    /// The peer.
    pub peer: &'static str,
    /// Makes [`LENGTH`] values our way.
    pub ours: Work,
    /// Makes as many the peer's way.
    pub theirs: Work,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} against {}", self.name, self.peer)
    }
}

#[repr(align(64))]
struct Buffer<T>([T; LENGTH]);

fn bulk<S: 'static, T: Copy + Default + 'static>(
    mut state: S,
    fill: impl Fn(&mut S, &mut [T]) + 'static,
) -> Work {
    let mut buffer = Box::new(Buffer([T::default(); LENGTH]));
    Box::new(move || fill(&mut state, black_box(&mut buffer.0)))
}

fn each<S: 'static, T: Copy + Default + 'static>(
    state: S,
    next: impl Fn(&mut S) -> T + 'static,
) -> Work {
    bulk(state, move |state, out| store_each(state, out, &next))
}

/// A function of its own, so that the compiler knows that the state and the buffer are apart.
#[inline(never)]
fn store_each<S, T>(state: &mut S, out: &mut [T], next: impl Fn(&mut S) -> T) {
    out.iter_mut().for_each(|slot| *slot = next(state));
}

fn ints<G: Generator + 'static>(generator: G) -> Work
where
    G::Int: 'static,
{
    bulk(generator, G::fill_ints)
}

fn case(name: &'static str, ours: Work, peer: &'static str, theirs: Work) -> Case {
    Case { name, peer, ours, theirs }
}

/// A type of generator for each peer, so that its sampler has one caller and is inlined there.
struct Private<D>(SmallRng, PhantomData<D>);

impl<D> TryRng for Private<D> {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(out)
    }
}

fn variate<T: Copy + Default + 'static, D: rand_distr::Distribution<T> + 'static>(
    name: &'static str,
    ours: impl Distribution + 'static,
    theirs: D,
) -> Case {
    let ours = bulk(Xoshiro256PlusPlus::new(1), move |generator, out| ours.fill(generator, out));
    case(
        name,
        ours,
        "rand_distr",
        each(Private::<D>(SmallRng::seed_from_u64(1), PhantomData), move |generator| {
            theirs.sample(generator)
        }),
    )
}

/// Whole slices at a time.
#[rustfmt::skip]
pub fn fills() -> Vec<Case> {
    const LOOP: &str = "plain loop";
    let weights: Vec<f64> = (1..=100).map(f64::from).collect();
    vec![
        case("MT19937, u32", ints(Mt19937::new(1)), "rand_mt", each(rand_mt::Mt::new(1), rand_mt::Mt::next_u32)),
        case("MT19937, f64", bulk(Mt19937::new(1), Uniforms::fill_uniforms), "rand_mt", each(rand_mt::Mt::new(1), RngExt::random::<f64>)),
        case("MINSTD, u32", ints(Minstd::new(1)), LOOP, each(1, plain::minstd)),
        case("Java's LCG, u32", ints(platform::java(1)), LOOP, each(1, plain::java)),
        case("MRG32k3a, f64", bulk(Mrg32k3a::default(), Uniforms::fill_uniforms), LOOP, each([12345; 6], plain::mrg32k3a)),
        case("PCG64, u64", ints(Pcg64::new(1)), "rand_pcg", each(rand_pcg::Pcg64::seed_from_u64(1), Rng::next_u64)),
        case("xoshiro256++, u64", ints(Xoshiro256PlusPlus::new(1)), "rand_xoshiro", each(rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1), Rng::next_u64)),
        case("LCG modulo 2^31, u64", ints(Lcg::ansi_c(1)), LOOP, each(1, plain::ansi_c)),
        case("WELL512a, u32", ints(Well512a::new(1)), LOOP, each(([1; 16], 0), plain::well512a)),
        case("subtractive, u32", ints(Subtractive::new(1).unwrap()), LOOP, each((std::array::from_fn(|i| i as i32), 0, 31), plain::subtractive)),
        variate("exponential", Exponential::with_mean(20.0).unwrap(), rand_distr::Exp::new(0.05_f64).unwrap()),
        variate::<f64, _>("normal", Normal::STANDARD, rand_distr::StandardNormal),
        variate("Weibull", Weibull::new(1.5, 9.0).unwrap(), rand_distr::Weibull::new(9.0_f64, 1.5).unwrap()),
        variate("triangular", Triangular::new(1.0, 2.0, 6.0).unwrap(), rand_distr::Triangular::new(1.0_f64, 6.0, 2.0).unwrap()),
        variate("gamma(2.5)", Gamma::new(2.5, 1.0).unwrap(), rand_distr::Gamma::new(2.5_f64, 1.0).unwrap()),
        variate("beta(2, 5)", Beta::new(2.0, 5.0).unwrap(), rand_distr::Beta::new(2.0_f64, 5.0).unwrap()),
        variate("Poisson(100)", Poisson::new(100.0).unwrap(), rand_distr::Poisson::new(100.0_f64).unwrap()),
        variate("binomial(20, 0.3)", Binomial::new(20, 0.3).unwrap(), rand_distr::Binomial::new(20, 0.3).unwrap()),
        variate("discrete, 100 weights", Discrete::new(&weights, &weights).unwrap(), rand_distr::weighted::WeightedAliasIndex::new(weights.clone()).unwrap()),
    ]
}

/// Single draws, short fills, and samplers made afresh.
#[rustfmt::skip]
pub fn singles() -> Vec<Case> {
    let xoshiro = || rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let short_fills = |generator: &mut Xoshiro256PlusPlus, out: &mut [u64]| out.chunks_mut(13).for_each(|lot| generator.fill_ints(lot));
    let fresh = |generator: &mut Xoshiro256PlusPlus, out: &mut [f64]| {
        out.chunks_mut(10).for_each(|lot| Gamma::new(black_box(2.5), 1.0).unwrap().fill(generator, lot));
    };
    let their_fresh = |generator: &mut SmallRng, out: &mut [f64]| {
        for lot in out.chunks_mut(10) {
            let gamma = rand_distr::Gamma::new(black_box(2.5), 1.0).unwrap();
            lot.fill_with(|| generator.sample(gamma));
        }
    };
    vec![
        case("MT19937", each(Mt19937::new(1), Generator::next_int), "rand_mt", each(rand_mt::Mt::new(1), rand_mt::Mt::next_u32)),
        case("MT19937-64", each(Mt19937x64::new(1), Generator::next_int), "rand_mt", each(rand_mt::Mt64::new(1), rand_mt::Mt64::next_u64)),
        case("PCG32", each(Pcg32::new(1), Generator::next_int), "rand_pcg", each(rand_pcg::Pcg32::seed_from_u64(1), Rng::next_u32)),
        case("PCG64", each(Pcg64::new(1), Generator::next_int), "rand_pcg", each(rand_pcg::Pcg64::seed_from_u64(1), Rng::next_u64)),
        case("xorshift128", each(Xorshift128::new(1), Generator::next_int), "rand_xorshift", each(rand_xorshift::XorShiftRng::seed_from_u64(1), Rng::next_u32)),
        case("xoshiro256++", each(Xoshiro256PlusPlus::new(1), Generator::next_int), "rand_xoshiro", each(xoshiro(), Rng::next_u64)),
        case("xoshiro256**", each(Xoshiro256StarStar::new(1), Generator::next_int), "rand_xoshiro", each(rand_xoshiro::Xoshiro256StarStar::seed_from_u64(1), Rng::next_u64)),
        case("xoshiro256++, fills of 13", bulk(Xoshiro256PlusPlus::new(1), short_fills), "rand_xoshiro", each(xoshiro(), Rng::next_u64)),
        case("normal", each(Xoshiro256PlusPlus::new(1), |g| Normal::STANDARD.sample(g)), "rand_distr", each(xoshiro(), |g| g.sample::<f64, _>(rand_distr::StandardNormal))),
        case("a new gamma for every 10", bulk(Xoshiro256PlusPlus::new(1), fresh), "rand_distr", bulk(SmallRng::seed_from_u64(1), their_fresh)),
    ]
}
