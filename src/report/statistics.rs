//! `--stats`: where the time went, and how large the problem was.

use std::time::Duration;

use serde_json::{Value, json};

use super::Report;
use super::style::{STRONG, paint};
use crate::budget::Budget;
use crate::engine::Statistics;

/// `counts` is missing if the run was given up before the engine could report.
pub fn report(budget: &Budget, counts: Option<&Statistics>) -> Report {
    let stages = budget.time_by_stage();
    let total: Duration = stages.iter().map(|(_, time)| *time).sum();
    let mut json = json!({
        "seconds": total.as_secs_f64(),
        "stages": Value::from_iter(stages.iter().map(|&(stage, time)| (stage, time.as_secs_f64()))),
        "peak_memory": budget.peak_memory(),
    });
    let mut text = format!("{}\n", paint(STRONG, "statistics"));
    let mut line =
        |name: &str, amount: String, unit| text += &format!("  {name:24}{amount:>12}{unit}\n");
    for (stage, time) in stages.iter().chain([&("in all", total)]) {
        line(stage, format!("{:.3}", time.as_secs_f64()), " s");
    }
    line(
        "peak memory",
        (budget.peak_memory() >> 20).to_string(),
        " MB, without solvers",
    );
    for (name, count) in counts.into_iter().flat_map(named) {
        line(&name.replace('_', " "), count.to_string(), "");
        json[name] = json!(count);
    }
    Report::done(text, json!({ "stats": json }))
}

fn named(counts: &Statistics) -> [(&'static str, u64); 6] {
    [
        ("instructions", counts.instructions),
        ("paths", counts.paths as u64),
        ("draws", counts.draws as u64),
        ("terms", counts.terms as u64),
        ("subproblems", counts.subproblems as u64),
        ("solver_queries", counts.solver_queries as u64),
    ]
}
