//! A uniform carried through a CDF.

use anyhow::{Context, Result};
use rng_kit::distributions::Model;
use rng_kit::syntax::Name;
use rng_kit::{Env, Plain};
use rng_plot::{Axis, Figure, Marks, Role};

use super::{Drawn, Kind, Lab, Play, SEED, Values, control, curve, histogram};

const DISTRIBUTIONS: &[&str] = &[
    "exponential(mean=1)",
    "uniform(min=2,max=5)",
    "triangular(min=0,mode=1,max=4)",
    "weibull(shape=2,scale=1)",
    "normal(mean=0,sd=1)",
    "poisson(mean=3)",
];

pub(super) const LAB: Lab = Lab {
    name: "inversion",
    controls: &[
        control("dist", "Distribution", DISTRIBUTIONS[0], Kind::Choice(DISTRIBUTIONS)),
        control("u", "u", "0.7", Kind::Slider(0.001, 0.999, 0.001)),
        control("n", "Further draws", "30", Kind::Slider(0.0, 2000.0, 5.0)),
        SEED,
    ],
    presets: &[("Start again", &[("n", "0")])],
    play: Play { label: "Keep drawing", key: "n", frames: 1, sets: &[] },
    draw,
};

fn draw(values: &Values) -> Result<Drawn> {
    let (name, u) = (values.text("dist")?, values.real("u")?);
    let model = Model::build(&Name::parse(name)?, &Env::new(&Plain, 1))?;
    let of = model.distribution.as_deref().context("it has no CDF")?;
    let x = of.quantile(u);
    let mut drawn = vec![0.0; values.real("n")? as usize];
    of.fill(&mut values.generator()?, &mut drawn);

    let (low, high) = (of.quantile(0.0005), of.quantile(0.9995));
    let range = (low - 0.04 * (high - low), high);
    let axes = (Axis::new("x", range), Axis::new("u = F(x)", (0.0, 1.0)));
    let mut figure = Figure::new(format!("Inversion of {name}"), axes.0, axes.1);
    let path = |u, x| Marks::Line(vec![(range.0, u), (x, u), (x, 0.0)]);
    let latest = drawn.iter().rev().take(8).filter(|_| !of.is_discrete());
    figure.layers.extend(latest.map(|&x| (Role::Frame, path(of.cdf(x), x))));
    let side = if x > low + 0.75 * (high - low) { x - 0.22 * (high - low) } else { x };
    figure.layers.extend([
        (Role::Model(0), curve(range, |x| of.cdf(x))),
        (Role::Data, Marks::Dots(drawn.iter().map(|&x| (x, 0.0)).collect())),
        (Role::Emphasis, path(u, x)),
        (Role::Emphasis, Marks::Label((side, 0.07), format!("x = {x:.3}"))),
    ]);
    figure.caption = format!(
        "Go across from u = {u} to the CDF, and then down. Other draws land on the blue dots."
    );

    drawn.push(x);
    let text = format!("u = {u} gives {} = {x:.3}.", of.formula(u));
    Ok(Drawn { figures: vec![figure, histogram(&drawn, "inversion", name, of)?], text })
}
