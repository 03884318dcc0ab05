//! Textbook tests' results in words and tables.

use rng_tests::{Cell, Outcome, Report, Table};

use super::{Grid, by_text, grouped, p_value, paragraph, short};
use crate::View;

pub(crate) const PROVES_NOTHING: &str =
    "Passing proves nothing: other tests, or more data, may still find a flaw.";

/// One test, with its table and arithmetic if they are asked for.
pub(crate) fn single(outcome: &Outcome, alpha: f64, view: View) -> String {
    let mut text = paragraph(&format!("H0: {}", outcome.null))
        + &paragraph(&format!("H1: {}", outcome.alternative));
    if outcome.p_value.is_none() {
        text.clear();
    }
    text += "\n";
    if view.explain {
        text.extend(outcome.table.iter().map(|table| format!("{}\n", grid(table))));
        text.extend(outcome.work.iter().map(|line| paragraph(line)));
        text.extend((!outcome.work.is_empty()).then_some("\n"));
    }
    let mut line = |label: &str, value: String| text += &format!("  {label:<20}{value}\n");
    line("statistic", format!("{} = {}", outcome.symbol, short(outcome.statistic)));
    outcome.df.inspect(|df| line("degrees of freedom", df.to_string()));
    outcome.critical.inspect(|&critical| {
        line(
            "critical value",
            format!(
                "{}{} at α = {alpha}",
                if outcome.two_sided { "±" } else { "" },
                short(critical)
            ),
        );
    });
    outcome.p_value.inspect(|&p| line("p-value", format!("{} ({})", p_value(p), outcome.accuracy)));
    text += "\n";
    text.extend(outcome.notes.iter().map(|note| paragraph(&format!("Note: {note}"))));
    text.extend(outcome.cautions.iter().map(|caution| paragraph(&format!("Caution: {caution}"))));
    let finding = &outcome.finding;
    text + &match outcome.reject {
        Some(true) => view.verdict("Reject H0", true, &format!(" at α = {alpha}: {finding}.")),
        Some(false) => view.verdict(
            "Do not reject H0",
            false,
            &format!(" at α = {alpha}: chance alone can explain this statistic."),
        ),
        None => paragraph(&format!("This is a measure, with no verdict: {finding}.")),
    }
}

fn grid(table: &Table) -> Grid {
    let mut grid = Grid::new(&table.headers);
    for (index, row) in table.rows.iter().enumerate() {
        if let Some(elision) = table.elisions.iter().find(|elision| elision.before == index) {
            grid.line(format!("  … {} more rows …", grouped(elision.rows)));
        }
        grid.row(row.iter().map(|cell| match cell {
            Cell::Text(text) => text.clone(),
            Cell::Integer(count) => count.to_string(),
            Cell::Number(number) => short(*number),
            _ => String::new(),
        }));
    }
    grid
}

/// Several tests in one table, with the verdict that allows for their number.
pub(crate) fn whole_set(report: &Report, view: View) -> String {
    let mut grid = Grid::new(["test", "", "statistic", "df", "p-value", "result"]);
    for outcome in &report.outcomes {
        let result = match outcome.p_value {
            Some(p) if p <= report.level => "reject",
            Some(p) if p <= report.alpha => "low, but within chance",
            _ => "pass",
        };
        let df = outcome.df.map(|df| df.to_string()).unwrap_or_default();
        let statistic = format!("{:.4}", outcome.statistic);
        let statistic = if (0.01..1e9).contains(&outcome.statistic.abs()) {
            statistic
        } else {
            short(outcome.statistic)
        };
        grid.row([
            outcome.test,
            outcome.symbol,
            &statistic,
            &df,
            &outcome.p_value.map(p_value).unwrap_or_default(),
            result,
        ]);
    }
    let mut text = if report.outcomes.is_empty() { String::new() } else { format!("{grid}\n") };
    if !report.outcomes.is_empty() {
        text += "A p-value is the chance that sound data would give a statistic at least this extreme.\n";
    }
    let mut remarks =
        by_text(report.skipped.iter().map(|skipped| (skipped.test, &skipped.reason)), "Skipped");
    let notes = report.outcomes.iter().flat_map(|o| o.notes.iter().map(|note| (o.test, note)));
    remarks += &by_text(notes, "Note for");
    let cautions =
        report.outcomes.iter().flat_map(|o| o.cautions.iter().map(|caution| (o.test, caution)));
    remarks += &by_text(cautions, "Caution for");
    remarks.extend(report.notes.iter().map(|note| paragraph(note)));
    text + &remarks + "\n" + &verdict(report, view)
}

fn verdict(report: &Report, view: View) -> String {
    let (alpha, count) = (report.alpha, report.outcomes.len());
    let rule = match count {
        0 | 1 => String::new(),
        _ => format!(
            " With {count} tests, one rejects only if its p-value is at most α/{count} = {}.",
            short(report.level)
        ),
    };
    if !report.reject {
        let rest = format!(" at α = {alpha}.{rule} {PROVES_NOTHING}");
        return view.verdict("Verdict: no evidence against randomness", false, &rest);
    }
    let findings = report
        .failures()
        .map(|outcome| paragraph(&format!("- {}: {}.", outcome.test, outcome.finding)));
    view.verdict("Verdict: reject", true, &format!(" at α = {alpha}.{rule}"))
        + &findings.collect::<String>()
}
