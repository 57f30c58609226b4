//! The reports of `eval` and `bounds`.

use num_traits::{ToPrimitive, Zero};
use serde_json::{Map, Value, json};

use super::caveats::{self, note};
use super::number::{self, USUAL_DIGITS};
use super::style::{STRONG, paint};
use super::{Report, inputs, printable};
use crate::engine::{Bounds, Evaluation, Extreme, Interval, Omissions};
use crate::term::Rational;

const BAR_CELLS: u32 = 40;
/// A cell of a bar, filled by eighths.
const CELL_FILLS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const LONGEST_FRACTION_IN_CHART: usize = 24;

pub fn evaluation(evaluation: &Evaluation) -> Report {
    let lines = evaluation
        .values
        .iter()
        .map(|(name, value)| equation(&printable(name), value));
    let mut text = String::from_iter(lines);
    let mut json = json!({ "values": number::named_json(&evaluation.values) });
    for (name, distribution) in &evaluation.distributions {
        text += &chart(name, distribution);
        let entries = distribution
            .iter()
            .map(|(value, p)| (value.to_string(), number::json(p)));
        json["distributions"][name] = Map::from_iter(entries).into();
    }
    Report::done(text, json).and(caveats::omissions(evaluation.omissions.as_ref()))
}

/// The exact value is what was asked for, so it is never shortened.
fn equation(name: &str, value: &Interval) -> String {
    match value.exact() {
        Some(exact) => format!("{name} = {}\n", number::in_full(exact, USUAL_DIGITS)),
        None => format!("{name} {}\n", number::predicate(value, USUAL_DIGITS)),
    }
}

fn chart(name: &str, distribution: &[(i64, Interval)]) -> String {
    let tallest = distribution.iter().map(|(_, chance)| &chance.lower).max();
    let width = distribution
        .iter()
        .map(|(value, _)| value.to_string().len())
        .max()
        .unwrap_or(0);
    let mut text = format!("{}\n", paint(STRONG, printable(name)));
    for (value, chance) in distribution {
        let bar = tallest
            .filter(|tallest| !tallest.is_zero())
            .map(|t| bar(&(&chance.lower / t)));
        let label = match chance.exact() {
            Some(exact) => number::brief(exact, LONGEST_FRACTION_IN_CHART),
            None => number::ends(chance, "to"),
        };
        let (bar, cells) = (bar.unwrap_or_default(), BAR_CELLS as usize);
        text += &format!("  {value:>width$} {bar:cells$} {label}\n");
    }
    text
}

/// A bar of the given share of the full length. Even the smallest share can be seen.
fn bar(share: &Rational) -> String {
    let eighths = (share * Rational::from_integer((8 * BAR_CELLS).into())).ceil();
    let eighths = eighths.to_usize().unwrap_or(0);
    "█".repeat(eighths / 8) + CELL_FILLS[eighths % 8]
}

pub fn bounds(expression: &str, bounds: &Bounds) -> Report {
    let omissions = bounds.omissions.as_ref();
    let min = extreme(("min", "below"), expression, &bounds.min, omissions);
    let max = extreme(("max", "above"), expression, &bounds.max, omissions);
    min.and(max).and(caveats::omissions(omissions))
}

fn extreme(
    (name, beyond): (&str, &str),
    expression: &str,
    extreme: &Extreme,
    omissions: Option<&Omissions>,
) -> Report {
    let mut fields: Value = json!({
        "value": number::json(&extreme.value),
        "inputs": inputs::json(&extreme.inputs),
        "final": extreme.unfinished.is_none(),
    });
    let so_far = if extreme.unfinished.is_some() {
        " so far"
    } else {
        ""
    };
    let heading = format!(
        "{}  {}",
        paint(STRONG, format!("{name}{so_far}")),
        printable(expression)
    );
    let mut text = equation(&heading, &extreme.value) + &inputs::text(&extreme.inputs);
    let Some(unfinished) = &extreme.unfinished else {
        return Report::done(text, json!({ name: fields }));
    };
    let reason = caveats::reason(&unfinished.why, omissions);
    text += &note("unfinished", &reason);
    if let Some(limit) = &unfinished.limit {
        text += &note(
            "known",
            &format!(
                "no input goes {beyond} {}",
                number::in_full(limit, USUAL_DIGITS)
            ),
        );
    }
    text += &note("try", caveats::advice(&unfinished.why, omissions));
    fields["reason"] = json!(reason);
    fields["limit"] = json!(unfinished.limit.as_ref().map(ToString::to_string));
    Report {
        text,
        json: json!({ name: fields }),
        exit_code: 3,
    }
}
