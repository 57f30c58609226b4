//! The report of `verify`: a verdict for each claim, and one for them all.

use anstyle::Style;
use serde_json::{Value, json};

use super::caveats::{self, note};
use super::replay::{self, Replay};
use super::style::{BAD, FAINT, GOOD, UNSURE, paint};
use super::{Report, inputs, number, printable};
use crate::budget::Budget;
use crate::engine::{Decision, Doubt, Omissions, Verdict, Witness};

const VACUOUS: &str =
    "no input meets the assumptions and gives each condition a probability above 0";
const LONGEST_SHOWN_TEXT: usize = 200;

/// How a verdict is shown. Of several, the one with the lowest rank speaks for all.
struct Kind {
    rank: u8,
    name: &'static str,
    style: Style,
    exit_code: u8,
}

fn kind(verdict: &Verdict) -> Kind {
    let (rank, name, style, exit_code) = match verdict {
        Verdict::Refuted(_) => (0, "refuted", BAD, 1),
        Verdict::Unknown(_) => (1, "unknown", UNSURE, 3),
        Verdict::Vacuous => (2, "vacuous", UNSURE, 3),
        Verdict::Proved => (3, "proved", GOOD, 0),
    };
    Kind {
        rank,
        name,
        style,
        exit_code,
    }
}

pub fn report(decisions: &[Decision], replay: &Replay, budget: &Budget) -> Report {
    let claims = Vec::from_iter(
        decisions
            .iter()
            .map(|decision| claim(decision, replay, budget)),
    );
    let gravest = decisions
        .iter()
        .zip(&claims)
        .min_by_key(|(d, _)| kind(&d.verdict).rank);
    let (_, gravest) = gravest.expect("the engine refuses to verify no claims");
    let mut json = json!({
        "verdict": gravest.json["verdict"],
        "fault": null,
        "claims": Value::from_iter(claims.iter().map(|claim| claim.json.clone())),
    });
    if let Some(reason) = gravest.json.get("reason") {
        json["reason"] = reason.clone();
    }
    let text = claims.iter().map(|claim| claim.text.as_str()).collect();
    Report {
        text,
        json,
        exit_code: gravest.exit_code,
    }
}

/// The report of a run that ended before it came to any claim. `claims` are those known by then.
pub fn unreached(doubt: &Doubt, claims: &[String]) -> Report {
    let reason = caveats::reason(doubt, None);
    let claims = claims.iter().map(|claim| {
        json!({ "claim": claim, "verdict": "unknown", "solver": null, "seconds": 0.0, "reason": reason })
    });
    let Kind {
        name,
        style,
        exit_code,
        ..
    } = kind(&Verdict::Unknown(doubt.clone()));
    Report {
        text: format!(
            "{}  {reason}\n{}",
            paint(style, name),
            note("try", caveats::advice(doubt, None))
        ),
        json: json!({ "verdict": name, "fault": null, "claims": Value::from_iter(claims), "reason": reason }),
        exit_code,
    }
}

fn claim(decision: &Decision, replay: &Replay, budget: &Budget) -> Report {
    let Kind {
        name,
        style,
        exit_code,
        ..
    } = kind(&decision.verdict);
    let (label, claim) = (paint(style, format!("{name:7}")), abridged(&decision.claim));
    let mut json = json!({
        "claim": decision.claim, "verdict": name, "solver": decision.solver,
        "seconds": decision.seconds, "method": decision.method,
    });
    if let Some(second) = &decision.confirmed_by {
        json["confirmed_by"] = json!(second);
    }
    let text = format!("{label}  {claim}  {}\n", paint(FAINT, provenance(decision)));
    let mut omissions = caveats::omissions(decision.omissions.as_ref());
    let details = match &decision.verdict {
        Verdict::Proved => Report::done(String::new(), json!({})),
        Verdict::Vacuous => Report::done(note("because", VACUOUS), json!({ "reason": VACUOUS })),
        Verdict::Refuted(witness) => counterexample(witness, &decision.claim, replay),
        Verdict::Unknown(doubt) => {
            if matches!(doubt, Doubt::Interval(_)) {
                // The reason already lists them.
                omissions.text.clear();
            }
            unknown(doubt, decision.omissions.as_ref(), budget)
        }
    };
    Report {
        text,
        json,
        exit_code,
    }
    .and(details)
    .and(omissions)
}

/// Who settled the claim, and how fast.
fn provenance(decision: &Decision) -> String {
    let settled_by = match decision.verdict {
        Verdict::Unknown(_) => None,
        _ => Some(
            decision
                .solver
                .as_deref()
                .unwrap_or(decision.method)
                .to_owned(),
        ),
    };
    let confirmed = decision
        .confirmed_by
        .as_ref()
        .map(|second| format!("confirmed by {second}"));
    let parts = [
        settled_by,
        confirmed,
        Some(format!("{:.2} s", decision.seconds)),
    ];
    format!(
        "({})",
        Vec::from_iter(parts.into_iter().flatten()).join(", ")
    )
}

fn counterexample(witness: &Witness, claim: &str, replay: &Replay) -> Report {
    let replay = replay.line(&witness.inputs, ("--claim", claim));
    let mut json = witness_json(witness);
    json["replay"] = json!(replay);
    let text = witness_text(witness) + &replay::text(&replay);
    Report::done(text, json!({ "counterexample": json }))
}

fn unknown(doubt: &Doubt, omissions: Option<&Omissions>, budget: &Budget) -> Report {
    let mut reason = caveats::reason(doubt, omissions);
    if let (Doubt::Interval(_), Err(spent)) = (doubt, budget.check()) {
        reason = format!("{spent}, and {reason}");
    }
    let (mut text, mut json) = (note("because", &reason), json!({ "reason": reason }));
    if let Doubt::Interval(witness) = doubt {
        text += &witness_text(witness);
        json["undecided_at"] = witness_json(witness);
    }
    Report::done(text + &note("try", caveats::advice(doubt, omissions)), json)
}

fn witness_json(witness: &Witness) -> Value {
    json!({
        "inputs": inputs::json(&witness.inputs),
        "values": number::named_json(&witness.values),
        "left": number::json(&witness.sides[0].1),
        "right": number::json(&witness.sides[1].1),
    })
}

fn witness_text(witness: &Witness) -> String {
    let mut text = String::new();
    if !witness.inputs.is_empty() {
        text += &format!(
            "  {}\n{}",
            paint(FAINT, "with the inputs"),
            inputs::text(&witness.inputs)
        );
    }
    text += &format!("  {}\n", paint(FAINT, "the two sides are"));
    let [left, right] = &witness.sides;
    let digits = number::digits_to_tell_apart(&left.1.lower, &right.1.lower);
    let line = |(name, value): &(String, _)| {
        let predicate = number::predicate(value, digits);
        // A side that is a plain number is not said twice.
        let forms = format!(" {predicate} ").replace(&format!(" = {name} "), " ");
        format!("    {}{}\n", abridged(name), forms.trim_end())
    };
    text.extend(witness.sides.iter().map(line));
    let parts = witness
        .values
        .iter()
        .filter(|part| !witness.sides.contains(part));
    let parts = String::from_iter(parts.map(line));
    if !parts.is_empty() {
        text += &format!("  {}\n{parts}", paint(FAINT, "where"));
    }
    text
}

fn abridged(text: &str) -> String {
    match text.char_indices().nth(LONGEST_SHOWN_TEXT) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
