//! `rng list`.

use anyhow::Result;
use serde_json::{Map, Value, json};

use super::test::catalogue;
use crate::Console;
use crate::distributions::{self, Method, Model};
use crate::generators::{self, Period};
use crate::report::{Grid, paragraph};
use crate::syntax::{Name, integer};

/// The generators, distributions and tests, with advice
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng list generators
  rng list distributions --json")]
pub(crate) struct Args {
    /// What to list [default: all three]
    #[arg(ignore_case = true)]
    kind: Option<Kind>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Kind {
    Generators,
    Distributions,
    Tests,
}

type Listing = fn() -> Result<(String, Value)>;

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let all: [(Kind, &str, Listing); 3] = [
        (Kind::Generators, "generators", list_generators),
        (Kind::Distributions, "distributions", list_distributions),
        (Kind::Tests, "tests", list_tests),
    ];
    let (mut texts, mut document) = (Vec::new(), Map::new());
    for (_, key, list) in
        all.into_iter().filter(|&(kind, ..)| args.kind.is_none_or(|wanted| wanted == kind))
    {
        let (text, items) = list()?;
        texts.push(text);
        document.insert(key.into(), items);
    }
    if args.json { console.print_json(&document.into()) } else { console.print(&texts.join("\n")) }
}

fn signature(name: &str, parameters: &str) -> String {
    if parameters.is_empty() { name.into() } else { format!("{name}({parameters})") }
}

/// As typed if that is short, and else as the nearest power of two.
fn brief(period: Period) -> Result<String> {
    Ok(match period {
        Period::Exactly(text) if text.len() <= 10 => text.into(),
        Period::Exactly(text) => {
            format!("≈ 2^{}", (integer(text)?.pow(2) * 2_u32).bits().saturating_sub(1) / 2)
        }
        Period::AtLeast(text) => format!("≥ {text}"),
        Period::Varies => String::new(),
    })
}

fn list_generators() -> Result<(String, Value)> {
    let (mut grid, mut items) = (Grid::new(["generator", "period", "advice"]), Vec::new());
    for family in generators::CATALOGUE.chunk_by(|a, b| a.family == b.family) {
        grid.line(family[0].family.title());
        for entry in family {
            let period = brief(entry.period)?;
            grid.row([&signature(entry.name, entry.parameters), &period, entry.advice]);
            items.push(json!({
                "name": entry.name,
                "family": entry.family.title(),
                "parameters": entry.parameters,
                "period": (!period.is_empty()).then_some(period),
                "state_bits": entry.state_bits,
                "draws": entry.draws.split(", ").collect::<Value>(),
                "advice": entry.advice,
            }));
        }
    }
    let advice = "For new work keep the default, xoshiro256pp, and give each part of a model its own --stream. Use a platform only to match its numbers. None of these is for cryptography.";
    Ok((format!("{grid}\n{}", paragraph(advice)), items.into()))
}

fn list_distributions() -> Result<(String, Value)> {
    let (mut grid, mut items) =
        (Grid::new(["distribution", "for", "methods besides inverse"]), Vec::new());
    for entry in distributions::CATALOGUE {
        let example = format!("{}({})", entry.name, entry.example);
        // One that needs a file cannot be built here, and has inversion alone.
        let model = Model::build(&Name::parse(&example)?, None);
        let methods: Vec<Method> =
            model.map_or(vec![Method::Inverse], |model| model.methods().collect());
        let others: Vec<_> = methods
            .iter()
            .filter(|&&method| method != Method::Inverse)
            .map(|method| method.name())
            .collect();
        let only = if others.len() == methods.len() { " only" } else { "" };
        grid.row([
            &signature(entry.name, entry.parameters),
            entry.about,
            &(others.join(", ") + only),
        ]);
        let methods: Value = methods.into_iter().map(Method::name).collect();
        items.push(json!({"name": entry.name, "parameters": entry.parameters, "about": entry.about, "example": example, "methods": methods}));
    }
    Ok((grid.to_string(), items.into()))
}

fn list_tests() -> Result<(String, Value)> {
    let (mut grid, mut items) = (Grid::new(["test", "least n", "p-value", "detects"]), Vec::new());
    for (name, about) in catalogue::all() {
        let accuracy =
            if name == "discrepancy" { "none".into() } else { about.accuracy.to_string() };
        grid.row([name, &about.least_size.to_string(), &accuracy, about.detects]);
        items.push(json!({
            "name": name,
            "detects": about.detects,
            "ties": about.ties,
            "least_size": about.least_size,
            "accuracy": accuracy,
            "needs_hypothesis": about.needs_hypothesis,
        }));
    }
    Ok((grid.to_string(), items.into()))
}
