//! A fault: its place, its call stack, and the inputs and draws that reach it.

use serde_json::{Value, json};

use super::replay::{self, Replay};
use super::style::{BAD, FAINT, paint};
use super::{Report, error, inputs, printable};
use crate::engine::Fault;
use crate::error::Location;

const EXIT_CODE: u8 = 4;
const MOST_FRAMES_SHOWN: usize = 12;

pub fn report(fault: &Fault, claims: &[String], replay: &Replay) -> Report {
    let draws = inputs::strings(&fault.draws);
    let replay = replay.line(&fault.inputs, ("--draws", &draws.join(",")));
    let frames = fault.stack.iter().map(|(function, location)| {
        let (file, line) = place(location.as_ref());
        json!({ "function": function, "file": file, "line": line })
    });
    let claims = claims
        .iter()
        .map(|claim| json!({ "claim": claim, "verdict": "fault", "solver": null, "seconds": 0.0 }));
    let (file, line) = place(fault.location.as_ref());
    let json = json!({
        "verdict": "fault",
        "fault": {
            "kind": fault.kind, "message": fault.detail, "file": file, "line": line,
            "stack": Value::from_iter(frames),
            "inputs": inputs::json(&fault.inputs), "draws": draws, "replay": replay,
        },
        "claims": Value::from_iter(claims),
    });
    Report {
        text: text(fault) + &replay::text(&replay),
        json,
        exit_code: EXIT_CODE,
    }
}

fn place(location: Option<&Location>) -> (Option<&str>, Option<u32>) {
    location
        .map(|location| (&*location.file, location.line))
        .unzip()
}

fn text(fault: &Fault) -> String {
    let summary = [&fault.kind, &fault.detail]
        .into_iter()
        .filter(|part| !part.is_empty());
    let summary = printable(&Vec::from_iter(summary.cloned()).join(": "));
    let mut text = format!("{}: {summary}\n", paint(BAD, "fault"));
    if let Some(location) = &fault.location {
        text += &error::excerpt(location);
    }
    text += &stack(&fault.stack);
    if !fault.inputs.is_empty() || !fault.draws.is_empty() {
        text += &format!(
            "  {}\n{}",
            paint(FAINT, "reached with"),
            inputs::text(&fault.inputs)
        );
    }
    if !fault.draws.is_empty() {
        text += &inputs::assignment("draws", &[fault.draws.len()], &fault.draws);
    }
    text
}

fn stack(frames: &[(String, Option<Location>)]) -> String {
    let mut text = format!("  {}\n", paint(FAINT, "call stack"));
    for (function, location) in frames.iter().take(MOST_FRAMES_SHOWN) {
        let place = location.as_ref().map(|location| format!(" at {location}"));
        text += &format!("    {}{}\n", printable(function), place.unwrap_or_default());
    }
    if frames.len() > MOST_FRAMES_SHOWN {
        text += &format!("    … and {} more\n", frames.len() - MOST_FRAMES_SHOWN);
    }
    text
}
