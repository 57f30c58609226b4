//! Decides claims.

use std::time::{Duration, Instant};

use indexmap::IndexMap;
use num_bigint::BigInt;

use super::meaning::{Interpreter, Statement};
use super::measurement::reject_zero_divisions;
use super::point::Point;
use super::problem::Problem;
use super::span::Span;
use super::study::Study;
use super::{Decision, Doubt, FIRST_UNWIND, Outcome, Quality, Session, Verdict, Witness};
use crate::claim::{Claim, parse_claim};
use crate::error::{Diagnostic, Error, Result};
use crate::search::Credit;
use crate::term::Rational;

/// Deepening stops at an interval below 2^-256, once it has had this long: the claim then sits
/// on the very limit, which no interval decides.
const NEGLIGIBLE_BITS: u32 = 256;
const PERSISTENCE: Duration = Duration::from_secs(3);

impl Session {
    /// Decides `claims`, or the harness's own if there are none.
    pub fn verify(&mut self, claims: &[String]) -> Result<Outcome<Vec<Decision>>> {
        let given = self.given_claims(claims)?;
        let (mut decisions, start) = (IndexMap::<String, Decision>::new(), Instant::now());
        let outcome = self.deepen(self.settings(&[], FIRST_UNWIND), |study| {
            let claims = claims_of(study, &given)?;
            let is_open = |claim: &&Claim| decisions.get(&claim.text).is_none_or(is_provisional);
            for decision in decide_all(study, claims.iter().filter(is_open))? {
                let gave_up = matches!(
                    decision.verdict,
                    Verdict::Unknown(Doubt::Exhausted(..) | Doubt::GaveUp(_))
                );
                if !gave_up || !decisions.contains_key(&decision.claim) {
                    decisions.insert(decision.claim.clone(), decision);
                }
            }
            let all: Vec<_> = claims
                .iter()
                .map(|claim| decisions[&claim.text].clone())
                .collect();
            let may_improve = |decision| {
                is_provisional(decision)
                    && (start.elapsed() < PERSISTENCE || !is_on_the_limit(decision))
            };
            let suffices = !all.is_empty() && !all.iter().any(may_improve);
            Ok((all, Quality::of(suffices)))
        });
        match outcome {
            Ok(Outcome {
                answer: Ok(decisions),
                ..
            }) if decisions.is_empty() => {
                Err(self.searcher.budget.check().err().unwrap_or_else(no_claims))
            }
            Err(error) if !self.context.claims.is_empty() => {
                let doubt = doubt(error, &self.searcher.budget)?;
                let undecided =
                    |claim: &String| decision(claim, Verdict::Unknown(doubt.clone()), None, start);
                let decisions = self.context.claims.iter().map(undecided).collect();
                Ok(self.outcome(Ok(decisions)))
            }
            outcome => outcome,
        }
    }

    pub(super) fn given_claims(&mut self, claims: &[String]) -> Result<Vec<Claim>> {
        self.context.claims = claims.to_vec();
        claims.iter().map(|text| parse_claim(text)).collect()
    }
}

/// The `given` claims, else the harness's.
pub fn claims_of(study: &Study, given: &[Claim]) -> Result<Vec<Claim>> {
    match given {
        [] => study
            .execution
            .claims
            .iter()
            .map(|(text, _)| parse_claim(text))
            .collect(),
        _ => Ok(given.to_vec()),
    }
}

pub fn no_claims() -> Error {
    Diagnostic::new("there is no claim to check")
        .help("pass --claim, or call plinko_claim where a run reaches it")
        .into()
}

/// The errors that leave a question open, as the reason why.
pub fn doubt(error: Error, budget: &crate::budget::Budget) -> Result<Doubt> {
    match error {
        Error::Exhausted(resource) => Ok(Doubt::Exhausted(resource, budget.current_stage())),
        Error::Undecided(reason) => Ok(Doubt::GaveUp(reason)),
        error => Err(error),
    }
}

fn is_provisional(decision: &Decision) -> bool {
    matches!(decision.verdict, Verdict::Unknown(Doubt::Interval(_)))
}

fn is_on_the_limit(decision: &Decision) -> bool {
    let Verdict::Unknown(Doubt::Interval(witness)) = &decision.verdict else {
        return false;
    };
    let width: Rational = witness
        .sides
        .iter()
        .map(|(_, side)| &side.upper - &side.lower)
        .sum();
    let exact_sides = witness.sides.iter().filter_map(|(_, side)| side.exact());
    let precision: BigInt = exact_sides.map(|side| side.denom()).product();
    let scaled = width * (precision << NEGLIGIBLE_BITS);
    Rational::default() < scaled && scaled < Rational::from_integer(1.into())
}

fn decide_all<'a>(
    study: &mut Study,
    claims: impl Iterator<Item = &'a Claim>,
) -> Result<Vec<Decision>> {
    let mut interpreter = Interpreter::new(study);
    let statements = claims
        .map(|claim| interpreter.claim(claim))
        .collect::<Result<Vec<_>>>()?;
    if statements.is_empty() {
        return Ok(Vec::new());
    }
    let omitted_mass = interpreter.omitted_mass()?;
    let mut problem = Problem::new(interpreter.study, interpreter.integrals)?;
    // A hard claim must not starve the others, so each has a share of the time before any has the rest.
    let mut decisions = Vec::new();
    for (place, statement) in statements.iter().enumerate() {
        let waiting = (statements.len() - place) as u32;
        let share = problem
            .budget()
            .time_left()
            .filter(|_| waiting > 1)
            .map(|time| time / waiting);
        decisions.push(problem.within(share, |problem| decide(problem, statement))?);
    }
    for (decision, statement) in decisions.iter_mut().zip(&statements).rev().skip(1).rev() {
        if matches!(decision.verdict, Verdict::Unknown(Doubt::Exhausted(..)))
            && problem.budget().check().is_ok()
        {
            *decision = decide(&mut problem, statement)?;
        }
    }
    let omissions = problem.omissions(omitted_mass);
    decisions
        .iter_mut()
        .for_each(|decision| decision.omissions = omissions.clone());
    Ok(decisions)
}

fn decide(problem: &mut Problem, statement: &Statement) -> Result<Decision> {
    let start = Instant::now();
    let (verdict, credit) = match verdict(problem, statement) {
        Ok((verdict, credit)) => (verdict, Some(credit)),
        Err(error) => (Verdict::Unknown(doubt(error, problem.budget())?), None),
    };
    Ok(decision(&statement.text, verdict, credit, start))
}

fn decision(claim: &str, verdict: Verdict, credit: Option<Credit>, start: Instant) -> Decision {
    let Credit {
        method,
        solver,
        confirmed_by,
    } = credit.unwrap_or(Credit::to("nothing"));
    Decision {
        claim: claim.to_owned(),
        verdict,
        solver,
        confirmed_by,
        method,
        seconds: start.elapsed().as_secs_f64(),
        omissions: None,
    }
}

fn verdict(problem: &mut Problem, statement: &Statement) -> Result<(Verdict, Credit)> {
    let Statement {
        domain,
        doubt,
        refutation,
        ..
    } = statement;
    reject_zero_divisions(problem, domain)?;
    let finding = problem.decide(*doubt)?;
    let Some(example) = finding.example else {
        return Ok((if_inhabited(problem, statement)?, finding.credit));
    };
    let example = problem.shrink(*doubt, example);
    let point = problem.point(&example, *doubt)?;
    if point.holds(problem.terms(), *refutation) {
        return Ok((
            Verdict::Refuted(witness(problem, statement, point)),
            finding.credit,
        ));
    }
    let finding = problem.decide(*refutation)?;
    let verdict = match finding.example {
        Some(example) => {
            let example = problem.shrink(*refutation, example);
            let point = problem.point(&example, *refutation)?;
            Verdict::Refuted(witness(problem, statement, point))
        }
        None => Verdict::Unknown(Doubt::Interval(witness(problem, statement, point))),
    };
    Ok((verdict, finding.credit))
}

/// The verdict on a claim that no input violates.
fn if_inhabited(problem: &mut Problem, statement: &Statement) -> Result<Verdict> {
    let (surely, possibly) = (
        statement.domain.surely(problem.terms()),
        statement.domain.possibly(problem.terms()),
    );
    if problem.find(surely)?.example.is_some() {
        return Ok(Verdict::Proved);
    }
    let Some(example) = (if surely == possibly {
        None
    } else {
        problem.find(possibly)?.example
    }) else {
        return Ok(Verdict::Vacuous);
    };
    let point = problem.point(&example, possibly)?;
    Ok(Verdict::Unknown(Doubt::Interval(witness(
        problem, statement, point,
    ))))
}

fn witness(problem: &mut Problem, statement: &Statement, point: Point) -> Box<Witness> {
    let terms = &*problem.terms();
    let evaluate = |(label, span): &(String, Span)| (label.clone(), point.interval(terms, *span));
    Box::new(Witness {
        values: statement.quantities.iter().map(evaluate).collect(),
        sides: statement.sides.each_ref().map(evaluate),
        inputs: point.inputs,
    })
}
