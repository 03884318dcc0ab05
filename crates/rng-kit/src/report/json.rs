//! The JSON of tests. Its keys are a promise to scripts.

use rng_tests::{Cell, Detail, Outcome, Rejections, Report, Table, battery};
use serde_json::{Map, Value, json};

pub(crate) fn report(report: &Report, reader_notes: &[String], explain: bool) -> Value {
    let cautions =
        report.outcomes.iter().flat_map(|outcome| outcome.notes.iter().chain(&outcome.cautions));
    let mut notes: Vec<&String> = Vec::new();
    for note in reader_notes.iter().chain(&report.notes).chain(cautions) {
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
    json!({
        "n": report.n,
        "alpha": report.alpha,
        "reject": report.reject,
        "tests": report.outcomes.iter().map(|own| outcome(own, explain)).collect::<Value>(),
        "skipped": report.skipped.iter().map(skipped).collect::<Value>(),
        "notes": notes,
    })
}

pub(crate) fn skipped(skipped: &rng_tests::Skipped) -> Value {
    json!({"test": skipped.test, "reason": skipped.reason})
}

fn outcome(outcome: &Outcome, explain: bool) -> Value {
    let details = outcome.details.iter().map(|(key, value)| ((*key).to_owned(), detail(value)));
    let mut document = json!({
        "test": outcome.test,
        "statistic": outcome.statistic,
        "df": outcome.df,
        "p_value": outcome.p_value,
        "critical": outcome.critical,
        "reject": outcome.reject,
        "accuracy": outcome.accuracy.to_string(),
        "details": details.collect::<Map<_, _>>(),
    });
    if explain {
        document["null"] = json!(outcome.null);
        document["alternative"] = json!(outcome.alternative);
        document["table"] = outcome.table.as_ref().map(table).into();
        document["work"] = json!(outcome.work);
    }
    document
}

fn table(table: &Table) -> Value {
    let cell = |cell: &Cell| match cell {
        Cell::Text(text) => json!(text),
        Cell::Integer(count) => json!(count),
        Cell::Number(number) => json!(number),
        _ => Value::Null,
    };
    let elisions = table.elisions.iter().map(|gap| json!({"before": gap.before, "rows": gap.rows}));
    json!({
        "headers": table.headers,
        "rows": table.rows.iter().map(|row| row.iter().map(cell).collect::<Value>()).collect::<Value>(),
        "left_out": elisions.collect::<Value>(),
    })
}

fn detail(detail: &Detail) -> Value {
    match detail {
        Detail::Number(number) => json!(number),
        Detail::Integer(count) => json!(count),
        Detail::Numbers(numbers) => json!(numbers),
        Detail::Integers(counts) => json!(counts),
        Detail::Matrix(rows) => json!(rows),
        _ => Value::Null,
    }
}

/// A test's count of rejections, in the shape of any other outcome.
pub(crate) fn rejections(counted: &Rejections) -> Value {
    json!({
        "test": counted.test,
        "statistic": counted.rejections,
        "df": null,
        "p_value": counted.p_value,
        "critical": null,
        "reject": counted.reject,
        "details": {"runs": counted.runs, "rejections": counted.rejections, "expected": counted.expected},
    })
}

pub(crate) fn battery(report: &battery::Report, notes: &[String]) -> Value {
    let outcome = |outcome: &battery::Outcome| {
        json!({
            "test": outcome.test,
            "statistic": outcome.statistic,
            "df": outcome.df,
            "p_value": outcome.p_value,
            "critical": null,
            "reject": outcome.grade == battery::Grade::Fail,
            "grade": outcome.grade.to_string(),
            "details": {
                "expected": outcome.expected,
                "tail": outcome.tail.to_string(),
                "conservative": outcome.conservative,
                "where": outcome.detail,
                "meaning": outcome.meaning,
            },
        })
    };
    let skipped = |s: &battery::Skipped| json!({"test": s.test, "reason": format!("it needs {} values", s.needs)});
    json!({
        "n": report.n,
        "alpha": 1e-10,
        "reject": report.reject,
        "bits": report.bits,
        "ending": report.ending.to_string(),
        "failed_at": report.failed_at,
        "recovers_after": report.recovers_after,
        "tests": report.outcomes.iter().map(outcome).collect::<Value>(),
        "skipped": report.skipped.iter().map(skipped).collect::<Value>(),
        "notes": notes,
    })
}
