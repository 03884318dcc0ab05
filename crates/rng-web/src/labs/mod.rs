//! The book's labs. Each is a list of controls, and a function from their values to pictures.

mod inversion;
mod lcg;
mod rejection;
mod test;

use anyhow::{Context, Result, ensure};
use prng_shift::Xoshiro256PlusPlus;
use rng_kit::syntax;
use rng_plot::{Figure, Marks};
use serde_json::{Value, json};
use variates::Distribution;

/// Every lab.
pub static LABS: [Lab; 4] = [lcg::LAB, test::LAB, inversion::LAB, rejection::LAB];

/// The lab of this name.
pub fn find(name: &str) -> Result<&'static Lab> {
    LABS.iter().find(|lab| lab.name == name).with_context(|| format!("there is no lab {name}"))
}

/// A picture that responds to controls.
#[derive(Debug)]
pub struct Lab {
    /// The book shows its first picture as `lab-NAME.svg`.
    pub name: &'static str,
    controls: &'static [Control],
    /// A button's label, and the values that it sets.
    presets: &'static [(&'static str, Settings)],
    play: Play,
    draw: fn(&Values) -> Result<Drawn>,
}

/// The keys of some controls, each with a value.
type Settings = &'static [(&'static str, &'static str)];

/// A button that keeps a slider moving.
#[derive(Debug)]
struct Play {
    label: &'static str,
    key: &'static str,
    /// How many frames each step lasts.
    frames: u32,
    /// What must be set for the movement to be seen.
    sets: Settings,
}

/// What a lab shows.
#[derive(Debug)]
pub struct Drawn {
    /// The pictures.
    pub figures: Vec<Figure>,
    /// What they show, in words.
    pub text: String,
}

#[derive(Debug)]
struct Control {
    key: &'static str,
    label: &'static str,
    default: &'static str,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    /// From the least value to the greatest, by a step.
    Slider(f64, f64, f64),
    /// A whole number, which may be typed beyond the slider's ends.
    Integer(u32, u32),
    Choice(&'static [&'static str]),
}

const fn control(
    key: &'static str,
    label: &'static str,
    default: &'static str,
    kind: Kind,
) -> Control {
    Control { key, label, default, kind }
}

const SEED: Control = control("seed", "Seed", "1", Kind::Integer(1, 100));

impl Lab {
    /// The controls and the buttons, for a page to lay out.
    pub fn describe(&self) -> Value {
        let control = |Control { key, label, default, kind }: &Control| {
            let (range, choices): (Value, &[_]) = match *kind {
                Kind::Slider(least, most, step) => (json!([least, most, step]), &[]),
                Kind::Integer(least, most) => (json!([least, most, 1]), &[]),
                Kind::Choice(choices) => (Value::Null, choices),
            };
            json!({"key": key, "label": label, "value": default, "range": range, "choices": choices})
        };
        let controls: Value = self.controls.iter().map(control).collect();
        let Play { label, key, frames, sets } = self.play;
        let play = json!({"label": label, "key": key, "frames": frames, "sets": sets});
        json!({"controls": controls, "presets": self.presets, "play": play})
    }

    /// `given` is an object with the text of each control that has been moved.
    pub fn draw(&self, given: &Value) -> Result<Drawn> {
        (self.draw)(&Values { controls: self.controls, given })
    }
}

struct Values<'a> {
    controls: &'static [Control],
    given: &'a Value,
}

impl Values<'_> {
    /// A control's text, once it is seen to be within the control's range.
    fn text(&self, key: &str) -> Result<&str> {
        let Control { label, default, kind, .. } =
            self.controls.iter().find(|own| own.key == key).context("there is no such control")?;
        let text = self.given[key].as_str().unwrap_or(default).trim();
        match *kind {
            Kind::Slider(least, most, _) => ensure!(
                syntax::real(text).is_some_and(|value| (least..=most).contains(&value)),
                "{label} must be a number from {least} to {most}"
            ),
            Kind::Choice(choices) => ensure!(choices.contains(&text), "{label} cannot be {text}"),
            Kind::Integer(..) => drop(syntax::integer(text).context(*label)?),
        }
        Ok(text)
    }

    fn real(&self, key: &str) -> Result<f64> {
        syntax::real(self.text(key)?).context("it is not a number")
    }

    fn integer(&self, key: &str) -> Result<u64> {
        syntax::narrow(key, &syntax::integer(self.text(key)?)?, 0, u64::MAX)
    }

    fn generator(&self) -> Result<Xoshiro256PlusPlus> {
        Ok(Xoshiro256PlusPlus::new(self.integer(SEED.key)?))
    }
}

fn curve((left, right): (f64, f64), function: impl Fn(f64) -> f64) -> Marks {
    let places = (0..=300).map(|k| left + (right - left) * f64::from(k) / 300.0);
    Marks::Line(places.map(|x| (x, function(x))).collect())
}

/// The histogram of `values`, under the distribution that they should have.
fn histogram(values: &[f64], origin: &str, name: &str, of: &dyn Distribution) -> Result<Figure> {
    let (cdf, quantile) = (|x| of.cdf(x), |u| of.quantile(u));
    let model = match of.is_discrete() {
        true => rng_plot::Model::discrete(name, cdf, |x| of.cdf(x.next_down()), quantile),
        false => rng_plot::Model::continuous(name, cdf, |x| of.density(x), quantile),
    };
    let subject = rng_plot::Subject::new(values, origin, "x")?;
    Ok(rng_plot::histogram(&subject, &rng_plot::Classes::Auto, &[model])?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(lab: &str, given: Value) -> String {
        find(lab).unwrap().draw(&given).map_or_else(|error| format!("{error:#}"), |own| own.text)
    }

    #[test]
    fn every_control_can_go_to_its_ends() {
        for lab in &LABS {
            let ends = lab.controls.iter().flat_map(|control| {
                let ends = match control.kind {
                    Kind::Slider(least, most, _) => vec![least.to_string(), most.to_string()],
                    Kind::Integer(least, most) => vec![least.to_string(), most.to_string()],
                    Kind::Choice(choices) => choices.iter().map(|own| own.to_string()).collect(),
                };
                ends.into_iter().map(|end| json!({control.key: end}))
            });
            let presets = lab.presets.iter().map(|(_, values)| values.iter().copied().collect());
            for given in ends.chain(presets) {
                let drawn = lab.draw(&given).unwrap_or_else(|error| panic!("{given}: {error}"));
                assert!(drawn.figures.iter().all(|own| !own.to_svg().contains("NaN")), "{given}");
            }
        }
    }

    #[test]
    fn the_words_agree_with_work_by_hand() {
        let lcg = json!({"a": "17", "c": "43", "m": "100", "seed": "27"});
        assert!(text("lcg", lcg).starts_with("27 → 2 → 77 → 52 → 27. The period is 4"));
        // −ln 0.3 = 1.20397.
        assert!(text("inversion", json!({})).contains("1.204"));
        // The table's 5% point for 9 degrees of freedom is 16.919.
        assert!(text("test", json!({})).contains("16.92"));
        assert!(text("rejection", json!({"height": "4"})).contains("1/4 = 25.0%"));
        assert_eq!(text("inversion", json!({"u": "2"})), "u must be a number from 0.001 to 0.999");
    }
}
