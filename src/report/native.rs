//! The report of `replay`.

use serde_json::{Map, Value, json};

use super::caveats::{self, note};
use super::number::{self, USUAL_DIGITS};
use super::replay::Replay;
use super::style::{BAD, GOOD, UNSURE, paint};
use super::{Report, count, fault, printable};
use crate::replay::{CONFIDENCE, Estimate, Findings, Method, Replayed};

pub fn report(replayed: &Replayed, command: &Replay) -> Report {
    let output = String::from_iter(replayed.output.lines().map(|line| printable(line) + "\n"));
    let answer = match &replayed.answer {
        Ok(found) => findings(found),
        Err(found) => fault::report(found, &[], command),
    };
    let mut notes = String::new();
    if !replayed.defaulted.is_empty() {
        notes += &note(
            "not given, so 0",
            &printable(&replayed.defaulted.join(", ")),
        );
    }
    if !replayed.as_requested {
        notes += &note(
            "unchecked",
            "memory, since clang's sanitizers are not installed (libclang-rt-19-dev)",
        );
    }
    Report::done(output, json!({}))
        .and(answer)
        .and(Report::done(
            notes,
            json!({ "defaulted": replayed.defaulted }),
        ))
        .and(caveats::idealised(&replayed.idealised))
}

fn findings(found: &Findings) -> Report {
    let is_exact = found.method == Method::Enumerated;
    let mut text = String::new();
    let mut claims = Vec::new();
    for (claim, holds) in &found.claims {
        let (style, verdict) = match (holds, is_exact) {
            (Some(true), true) => (GOOD, "holds"),
            (Some(false), true) => (BAD, "refuted"),
            (Some(true), false) => (GOOD, "likely"),
            (Some(false), false) => (BAD, "unlikely"),
            (None, _) => (UNSURE, "undecided"),
        };
        text += &format!("{}  {}\n", paint(style, verdict), printable(claim));
        claims.push(json!({ "claim": claim, "verdict": verdict }));
    }
    let mut values = Map::new();
    for (name, value) in &found.values {
        let (shown, field) = estimate(value);
        text += &format!("{} {shown}\n", printable(name));
        values.insert(name.clone(), field);
    }
    let runs = count(found.runs as usize, "native run");
    text += &match found.method {
        Method::Enumerated => note(
            "exact for these inputs",
            &format!("{runs}, one for each outcome"),
        ),
        Method::Sampled => note(
            "sampled",
            &format!("{runs}; each P, E and Var has {CONFIDENCE} confidence"),
        ),
        Method::Followed => "the run ended without a fault\n".to_owned(),
    };
    let json = json!({
        "method": found.method, "runs": found.runs, "values": values, "claims": claims, "fault": null,
    });
    let is_refuted = is_exact && found.claims.iter().any(|(_, holds)| *holds == Some(false));
    Report {
        text,
        json,
        exit_code: is_refuted.into(),
    }
}

/// What follows its name, and its JSON.
fn estimate(value: &Estimate) -> (String, Value) {
    let mut json = number::json(&value.interval);
    if value.interval.exact().is_some() {
        return (
            format!("= {}", number::in_full(&value.best, USUAL_DIGITS)),
            json,
        );
    }
    json["estimate"] = json!(value.best.to_string());
    let (best, ends) = (
        number::brief(&value.best, 0),
        number::ends(&value.interval, "and"),
    );
    (format!("{}, between {ends}", best.replace('≈', "≈ ")), json)
}
