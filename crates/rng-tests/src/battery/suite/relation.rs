//! A search for small whole numbers h with h₀xₙ + h₁xₙ₊₁ + … + h₇xₙ₊₇ ≈ constant (mod 1).
//!
//! This is the spectral test on an unknown generator. Whatever is linear modulo some integer, with
//! up to about 110 bits of state, has such an h: LCGs, carry generators, and sums of them. It is
//! found from a few values by lattice reduction, and then tried on others. Stern (1987), "Secret
//! linear congruential generators are not cryptographically secure".

use super::{Evidence, Stream, Test, binomial};
use crate::battery::evidence::Find;

const TERMS: usize = 8;
/// With this many equations, chance leaves no vector shorter than about 2²¹.
const EQUATIONS: usize = 16;
const SIZE: usize = TERMS + EQUATIONS;
/// A longer h means planes too close together to matter.
const MAX_LENGTH: f64 = 16_384.0;
/// A candidate is tried on this many later tuples, which do not overlap.
const TRIALS: usize = 64;
/// A trial is a hit if it is within 1/32 either way.
const HIT_WIDTH: u32 = 1 << 28;

type Vector = [f64; SIZE];

pub(in crate::battery) struct LinearRelation;

impl Test for LinearRelation {
    fn name(&self) -> String {
        "linear-relation".to_owned()
    }

    fn meaning(&self) -> &'static str {
        "A few successive values always lie on the same parallel planes, as with congruential and \
         carry generators. With small coefficients the planes are far apart, which harms any \
         simulation that combines several values; with ones in the thousands it harms few."
    }

    fn needs(&self) -> usize {
        SIZE + TRIALS * (TERMS + 1)
    }

    fn run(&self, Stream { words, width }: Stream<'_>) -> Evidence {
        let (head, rest) = words.split_at(SIZE);
        let relation = shortest_relation(head, width);
        let is_hit = |h: &[i32; TERMS], tuple: &[u32]| {
            let terms = differences(tuple).zip(h).map(|(x, &h)| x.wrapping_mul(h as u32));
            terms.fold(HIT_WIDTH / 2, u32::wrapping_add) < HIT_WIDTH
        };
        let tuples = rest.chunks_exact(TERMS + 1).take(TRIALS);
        let hits = relation.map_or(0, |h| tuples.filter(|tuple| is_hit(&h, tuple)).count());
        let chance = libm::ldexp(f64::from(HIT_WIDTH), -32);
        Evidence::search(Find {
            statistic: hits as f64,
            expected: TRIALS as f64 * chance,
            p_bound: binomial(TRIALS, chance)[hits..].iter().sum(),
            detail: relation.map(|h| format!("{h:?}")),
        })
    }
}

/// Differences obey the relation without its constant.
fn differences(words: &[u32]) -> impl Iterator<Item = u32> {
    words.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]))
}

/// A lattice vector is h, followed by what each equation leaves over.
fn shortest_relation(head: &[u32], width: u32) -> Option<[i32; TERMS]> {
    // The bits that a narrow source lacks leave this much over for each unit of h.
    let weight = f64::from(1_u32 << (32 - width));
    let x: Vec<u32> = differences(head).collect();
    let entry = |row: usize, column: usize| match (row < TERMS, column < TERMS) {
        (true, false) => f64::from(x[row + column - TERMS]),
        _ if row != column => 0.0,
        (true, true) => weight,
        (false, _) => 4_294_967_296.0,
    };
    let mut basis = std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)));
    reduce(&mut basis);
    let h = &basis[0][..TERMS];
    let length = dot(h, h).sqrt() / weight;
    (1.0..=MAX_LENGTH).contains(&length).then(|| std::array::from_fn(|i| (h[i] / weight) as i32))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    std::iter::zip(a, b).map(|(a, b)| a * b).sum()
}

fn subtract(from: &mut Vector, factor: f64, other: &Vector) {
    std::iter::zip(from, other).for_each(|(from, other)| *from -= factor * other);
}

/// Lenstra, Lenstra and Lovász (1982). Doubles hold these entries exactly, and a poor reduction
/// could only miss a relation, since each is tried afterwards.
fn reduce(basis: &mut [Vector; SIZE]) {
    const MAX_STEPS: usize = 100_000;
    let (mut orthogonal, mut squares, mut k) = ([[0.0; SIZE]; SIZE], [0.0; SIZE], 0);
    for _ in 0..MAX_STEPS {
        let mut row = basis[k];
        for j in (0..k).rev() {
            let factor = (dot(&row, &orthogonal[j]) / squares[j]).round();
            subtract(&mut row, factor, &basis[j]);
        }
        basis[k] = row;
        let mut last_factor = 0.0;
        for j in 0..k {
            last_factor = dot(&row, &orthogonal[j]) / squares[j];
            subtract(&mut row, last_factor, &orthogonal[j]);
        }
        (orthogonal[k], squares[k]) = (row, dot(&row, &row));
        if k > 0 && squares[k] < (0.99 - last_factor * last_factor) * squares[k - 1] {
            basis.swap(k, k - 1);
            k -= 1;
        } else if k + 1 < SIZE {
            k += 1;
        } else {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::battery::suite::random_words;

    #[test]
    fn finds_a_planted_relation_and_none_in_noise() {
        let mut words = random_words(SIZE);
        assert_eq!(shortest_relation(&words, 32), None);
        for n in 7..SIZE {
            words[n] = words[n - 7].wrapping_mul(900).wrapping_sub(words[n - 2]).wrapping_add(5);
        }
        let h = shortest_relation(&words, 32).unwrap();
        assert_eq!(h.map(|each| each * h[7]), [-900, 0, 0, 0, 0, 1, 0, 1]);
    }
}
