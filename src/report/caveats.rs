//! What an answer rests on, and why there is none: omitted runs, ideal randomness and doubts.

use serde_json::{Value, json};

use super::style::{FAINT, paint};
use super::{Report, count, number};
use crate::engine::{Doubt, Omissions};
use crate::error::Resource;

/// An indented remark.
pub fn note(label: &str, text: &str) -> String {
    format!("  {} {text}\n", paint(FAINT, format!("{label}:")))
}

pub fn idealised(sources: &[String]) -> Report {
    let text = match sources {
        [] => String::new(),
        _ => format!("{} {}\n", paint(FAINT, "idealised:"), sources.join(", ")),
    };
    Report::done(text, json!({ "idealised": sources }))
}

/// Which runs were left out, if any.
pub fn omissions(omissions: Option<&Omissions>) -> Report {
    let Some(omissions) = omissions else {
        return Report::done(String::new(), json!({}));
    };
    let mut text: String = sentences(omissions)
        .iter()
        .map(|line| note("omitted", line))
        .collect();
    if text.is_empty() {
        text = note("omitted", "nothing");
    } else if let Some(bound) = &omissions.error_bound {
        let bound = number::at_most(bound);
        text += &note(
            "error bound",
            &format!("the omitted runs have probability at most {bound}"),
        );
    }
    let places = omissions.cut_off.iter().flatten();
    let places = places.map(|place| json!({ "file": *place.file, "line": place.line }));
    let classes = omissions.classes.iter().map(|class| {
        let weight = class.estimated_weight.to_string();
        json!({ "class": class.id.to_string(), "estimated_weight": weight, "dropped": class.dropped })
    });
    let fields = json!({
        "cut_off": Value::from_iter(places),
        "unwind": (!omissions.cut_off.is_empty()).then_some(omissions.unwind),
        "dropped_paths": omissions.dropped_paths,
        "classes": Value::from_iter(classes),
        "error_bound": omissions.error_bound.as_ref().map(ToString::to_string),
    });
    Report::done(text, json!({ "omitted": fields }))
}

fn sentences(omissions: &Omissions) -> Vec<String> {
    let rounds = count(omissions.unwind as usize, "round");
    let mut sentences = Vec::from_iter(omissions.cut_off.iter().map(|place| match place {
        Some(place) => format!("runs still looping at {place} after {rounds}"),
        None => format!("runs still looping after {rounds}"),
    }));
    let dropped = omissions.classes.iter().filter(|class| class.dropped);
    let dropped = Vec::from_iter(dropped.map(|class| class.id.to_string()));
    if !dropped.is_empty() {
        let (some, all) = (dropped.len(), omissions.classes.len());
        sentences.push(format!(
            "{some} of {all} classes, too light ({})",
            dropped.join(", ")
        ));
    }
    if omissions.dropped_paths > 0 {
        sentences.push(count(omissions.dropped_paths, "light path"));
    }
    sentences
}

/// Why a question is open, in a sentence.
pub fn reason(doubt: &Doubt, omissions: Option<&Omissions>) -> String {
    match doubt {
        Doubt::Exhausted(resource @ Resource::Cases, _) => resource.to_string(),
        Doubt::Exhausted(resource, stage) => format!("{resource} while {stage}"),
        Doubt::GaveUp(reason) => reason.clone(),
        Doubt::Interval(_) => {
            let omitted = omissions.map(sentences).unwrap_or_default().join("; ");
            format!("the answer depends on omitted runs: {omitted}")
        }
    }
}

/// What the user can do about a doubt.
pub fn advice(doubt: &Doubt, omissions: Option<&Omissions>) -> &'static str {
    let has_cut_off = omissions.is_some_and(|omissions| !omissions.cut_off.is_empty());
    match doubt {
        Doubt::Exhausted(Resource::Time, _) => {
            "raise --timeout or use smaller sizes; --stats shows where the time went"
        }
        Doubt::Exhausted(Resource::Memory, _) => "raise --memory or use smaller sizes",
        Doubt::Exhausted(Resource::Cases, _) => {
            "draw from a smaller range, or sample with `replay`"
        }
        Doubt::Exhausted(Resource::Terms, _) => "use smaller sizes, or --prune",
        Doubt::Interval(_) if has_cut_off => {
            "raise --unwind or --timeout; no interval proves a tight claim, so give it slack"
        }
        Doubt::Interval(_) => "lower --filter or --prune, or give the claim slack",
        Doubt::GaveUp(_) => "use smaller sizes, another --solver or another --encoding",
    }
}
