//! The alias method.

use prng_core::Uniforms;

use super::{Cost, Moments, Sampler, Work};
use crate::distribution::Short;
use crate::{Discrete, Error};

/// Equal columns, each split between at most two values, so that a draw needs no search.
///
/// One uniform picks the column, and another the value in it. Walker (1977), with the set-up of
/// Vose (1991), *IEEE Transactions on Software Engineering* 17(9).
///
/// ```
/// use variates::method::{Alias, Sampler};
/// use variates::{Discrete, prng_core::SplitMix64};
///
/// let mut demand = Alias::new(&Discrete::new(&[1.0, 2.0, 5.0], &[3.0, 2.0, 1.0])?);
/// assert!([1.0, 2.0, 5.0].contains(&demand.sample(&mut SplitMix64::new(1))?));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Alias {
    columns: Vec<Column>,
    moments: Moments,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Column {
    own: f64,
    share: f64,
    alias: f64,
}

impl Alias {
    /// The table for a distribution.
    pub fn new(of: &Discrete) -> Self {
        let count = of.values.len();
        let column = |(&own, p): (&f64, &f64)| Column { own, share: p * count as f64, alias: own };
        let mut columns: Vec<_> = of.values.iter().zip(&of.weights.each).map(column).collect();
        let (mut short, mut tall): (Vec<_>, Vec<_>) =
            (0..count).partition(|&i| columns[i].share < 1.0);
        while let (Some(needy), Some(&donor)) = (short.pop(), tall.last()) {
            columns[needy].alias = columns[donor].own;
            columns[donor].share -= 1.0 - columns[needy].share;
            if columns[donor].share < 1.0 {
                short.extend(tall.pop());
            }
        }
        Self { columns, moments: Moments::of(of) }
    }
}

impl Sampler for Alias {
    #[inline(always)]
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let (u, v) = (source.next_uniform(), source.next_uniform());
        source.status()?;
        let index = ((u * self.columns.len() as f64) as usize).min(self.columns.len() - 1);
        let Column { own, share, alias } = self.columns[index];
        let x = if v < share { own } else { alias };
        work.note(|| {
            let [u, v, own, share, alias, x] = [u, v, own, share, alias, x].map(Short);
            format!(
                "u = {u} picks column {}: {own} if v < {share}, else {alias}; v = {v}, so x = {x}",
                index + 1
            )
        });
        Ok(x)
    }

    fn moments(&self) -> Moments {
        self.moments
    }

    fn cost(&self) -> Cost {
        Cost::Exactly(2)
    }
}
