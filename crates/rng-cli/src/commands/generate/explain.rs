//! A generator's steps, as they are done by hand.

use anyhow::{Result, ensure};
use prng_core::{Generator, State};
use prng_lcg::{Combined, Fibonacci, Lcg, MidSquare, Mrg32k3a, Subtractive, WichmannHill};
use prng_shift::Tausworthe;

use super::draw::{Draw, Drawer};
use crate::commands::MAX_EXPLAINED;
use crate::commands::analyze::{as_lcg, cycle};
use crate::generators::Engine;
use crate::output::{Kind, Producer};
use crate::report::{Elided, exact, grouped, paragraph};

/// The next `count` results, numbered on from the `skipped` ones.
pub(super) fn steps(
    drawer: &mut Drawer,
    skipped: u128,
    count: u64,
    width: usize,
) -> Result<String> {
    let count = count.saturating_mul(width as u64);
    ensure!(
        count <= MAX_EXPLAINED,
        "--explain shows at most {} values; use --skip to see later ones",
        grouped(MAX_EXPLAINED)
    );
    let engine = &*drawer.source.engine;
    let takes_one_step = drawer.draw == Draw::Int
        || (drawer.draw == Draw::Uniform && engine.steps_per_uniform() == 1);
    let rule = rule(engine).filter(|_| takes_one_step);
    let cycle = cycle(engine, count.saturating_mul(4)).filter(|_| takes_one_step);
    let mut text = paragraph(&format!(
        "{}: {}",
        drawer.source.label,
        rule.as_deref().unwrap_or(drawer.source.entry.advice)
    ));
    if let Some(state) = engine.state().filter(|state| state.len() <= 64) {
        text += &paragraph(&format!("Start from {}.", list(&state, ", ")));
    }
    let (mut lines, inverse, kind) = (Elided::new(count), drawer.inverse(), drawer.kind());
    for index in 0..count {
        let place = skipped.saturating_add(u128::from(index) + 1);
        let working = (rule.is_some() && lines.shows(index))
            .then(|| working(&*drawer.source.engine))
            .flatten();
        let mut slot = [0];
        drawer.fill(&mut slot)?;
        lines.push(index, || {
            let u = f64::from_bits(slot[0]);
            let result = match (kind, &inverse) {
                (Kind::Integer { low, .. }, _) => format!("value {}", low + i128::from(slot[0])),
                (_, Some(inverse)) => format!(
                    "u = {}: {} = {}",
                    exact(u),
                    inverse.formula(u),
                    exact(inverse.quantile(u))
                ),
                _ => format!(
                    "{} = {}",
                    if drawer.draw == Draw::Uniform { "u" } else { "x" },
                    exact(u)
                ),
            };
            let closes =
                cycle.is_some_and(|cycle| cycle.tail + cycle.period == u128::from(index) + 1);
            let mark = if closes { "   ← the cycle closes" } else { "" };
            match working {
                Some(working) if drawer.draw == Draw::Int => {
                    format!("{place:>4}  {working}{mark}\n")
                }
                Some(working) => format!("{place:>4}  {working};  {result}{mark}\n"),
                None => {
                    format!("{place:>4}  {}{result}{mark}\n", small_state(&*drawer.source.engine))
                }
            }
        });
    }
    text += &format!("\n{lines}");
    if let Some(cycle) = cycle.filter(|cycle| cycle.tail + cycle.period <= count.into()) {
        let (start, end) =
            (skipped.saturating_add(cycle.tail), skipped.saturating_add(cycle.tail + cycle.period));
        text += &format!(
            "\nStep {end} returns to the state of step {start}: the tail is {} and the period {}.\n",
            cycle.tail, cycle.period
        );
    }
    Ok(text)
}

fn list(items: &[impl ToString], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

/// The state after a step, where it fits on the line.
fn small_state(engine: &dyn Engine) -> String {
    let state = engine.state().filter(|state| state.len() <= 4);
    state.map(|state| format!("state {};  ", list(&state, ", "))).unwrap_or_default()
}

/// The recurrence, where a step of it can be done by hand.
fn rule(engine: &dyn Engine) -> Option<String> {
    let any = engine.as_any();
    if any.is::<WichmannHill>() {
        return Some("x, y and z are multiplied by 171, 172 and 170, and u = (x/30269 + y/30307 + z/30323) mod 1".into());
    }
    if any.is::<Subtractive>() {
        return Some("x(n) = (x(n−55) − x(n−24)) mod 10^9, and u = x/10^9".into());
    }
    if any.is::<Mrg32k3a>() {
        let x = "x(n) = (1403580·x(n−2) − 810728·x(n−3)) mod 4294967087";
        let y = "y(n) = (527612·y(n−1) − 1370589·y(n−3)) mod 4294944443";
        return Some(format!("{x}; {y}; z = (x − y) mod 4294967087, and u = z/4294967088"));
    }
    if let Some(lcg) = as_lcg(engine) {
        return Some(format!(
            "x ← ({}·x + {}) mod {m}, and u = x/{m}",
            lcg.a(),
            lcg.c(),
            m = lcg.m()
        ));
    }
    if let Some(midsquare) = any.downcast_ref::<MidSquare>() {
        let digits = midsquare.digits();
        return Some(format!(
            "square x, pad it to {} digits and keep the middle {digits}; u = x/10^{digits}",
            2 * digits
        ));
    }
    if let Some(fibonacci) = any.downcast_ref::<Fibonacci>() {
        return Some(format!(
            "x is the sum of the last two values mod {m}, and u = x/{m}",
            m = fibonacci.m()
        ));
    }
    if let Some(register) = any.downcast_ref::<Tausworthe>() {
        let terms: Vec<_> = register.lags().iter().map(|lag| format!("z(i−{lag})")).collect();
        return Some(format!("z(i) = {} mod 2, read as binary fractions", terms.join(" + ")));
    }
    let m = any.downcast_ref::<Combined>()?.components().first()?.m();
    Some(format!("step each LCG; z = (x₁ − x₂ + …) mod {}, with 0 taken as {0}; u = z/{m}", m - 1))
}

/// The arithmetic of the next step.
fn working(engine: &dyn Engine) -> Option<String> {
    let any = engine.as_any();
    if let Some(generator) = any.downcast_ref::<WichmannHill>() {
        let mut next = generator.clone();
        next.next_int();
        return Some(format!("(x, y, z) = ({})", list(&next.state(), ", ")));
    }
    if let Some(generator) = any.downcast_ref::<Subtractive>() {
        let last = generator.state();
        return Some(format!(
            "({} − {}) mod 10^9 = {}",
            last[0],
            last[55 - 24],
            generator.clone().next_int()
        ));
    }
    if let Some(generator) = any.downcast_ref::<Mrg32k3a>() {
        let mut next = generator.clone();
        let (z, state) = (next.next_int(), next.state());
        return Some(format!("x = {}, y = {}, z = {z}", state[2], state[5]));
    }
    if let Some(lcg) = as_lcg(engine) {
        return Some(lcg_step(&lcg));
    }
    if let Some(midsquare) = any.downcast_ref::<MidSquare>() {
        let (x, digits) = (u128::from(*midsquare.state().first()?), midsquare.digits() as usize);
        let square = format!("{:01$}", x * x, 2 * digits);
        let (left, rest) = square.split_at(digits / 2);
        let (middle, right) = rest.split_at(digits);
        return Some(format!("{x:0digits$}² = {left} {middle} {right} → {middle}"));
    }
    if let Some(fibonacci) = any.downcast_ref::<Fibonacci>() {
        return Some(format!(
            "({}) mod {} = {}",
            list(&fibonacci.state(), " + "),
            fibonacci.m(),
            fibonacci.clone().next_int()
        ));
    }
    if let Some(register) = any.downcast_ref::<Tausworthe>() {
        let (word, most) = (register.clone().next_int(), *register.int_range().end());
        return Some(format!(
            "bits {word:00$b} = {word}/{1}",
            most.count_ones() as usize,
            u128::from(most) + 1
        ));
    }
    let combined = any.downcast_ref::<Combined>()?;
    let parts: Vec<_> = combined
        .components()
        .iter()
        .map(|lcg| format!("{}·{} → {}", lcg.a(), lcg.x(), lcg.clone().next_int()))
        .collect();
    Some(format!("{};  z = {}", parts.join(", "), combined.clone().next_int()))
}

fn lcg_step(lcg: &Lcg) -> String {
    let (a, x, c, m) = (lcg.a(), lcg.x(), lcg.c(), lcg.m());
    let total = u128::from(a) * u128::from(x) + u128::from(c);
    let terms = if c == 0 { format!("{a}·{x}") } else { format!("({a}·{x} + {c})") };
    format!("{terms} mod {m} = {total} mod {m} = {}", total % m)
}
