//! The values of expressions over a set of weighted runs, straight from their definitions.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use num_traits::Zero;

use super::Method;
use super::estimate::Estimate;
use super::protocol::{End, Run, Transcript};
use crate::claim::{self, Expr, ExprKind, Formula, Name, Operator};
use crate::error::{Error, Result};
use crate::term::Rational;

pub struct Measure<'a> {
    /// Those whose observations hold. A dropped one weighs in, but has no events and no values.
    runs: Vec<&'a (Run, Rational)>,
    is_sample: bool,
    pub events: IndexSet<&'a str>,
    pub values: IndexSet<&'a str>,
    /// A name among these may be one that no run on these inputs reaches.
    literals: &'a [String],
    /// Each `P`, `E`, `Var` and bare name that has been evaluated, as typed.
    pub quantities: IndexMap<String, Estimate>,
}

impl<'a> Measure<'a> {
    pub fn new(transcript: &'a Transcript, literals: &'a [String]) -> Self {
        let names = |of: fn(&Run) -> &BTreeMap<String, i64>| {
            let runs = transcript.runs.iter();
            runs.flat_map(|(run, _)| of(run).keys())
                .map(String::as_str)
                .collect()
        };
        Self {
            runs: transcript
                .runs
                .iter()
                .filter(|(run, _)| run.observed)
                .collect(),
            is_sample: transcript.method == Method::Sampled,
            events: names(|run| &run.events),
            values: names(|run| &run.values),
            literals,
            quantities: IndexMap::new(),
        }
    }

    /// `text` is what the spans in `expr` refer to.
    pub fn evaluate(&mut self, expr: &Expr, text: &str) -> Result<Estimate> {
        let mistake = |cause: &str| Error::from(claim::mistake(text, expr.span.clone(), cause));
        let quantity = match &expr.kind {
            ExprKind::Number(value) => return Ok(Estimate::exact(value.clone())),
            ExprKind::Negate(inner) => {
                let (zero, inner) = (
                    Estimate::exact(Rational::zero()),
                    self.evaluate(inner, text)?,
                );
                return zero.combine(Operator::Subtract, &inner).map_err(mistake);
            }
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.evaluate(left, text)?, self.evaluate(right, text)?);
                return left.combine(*operator, &right).map_err(mistake);
            }
            ExprKind::Probability { event, given } => {
                (given.iter().chain([event])).try_for_each(|it| self.check_events(it, text))?;
                self.probability(event, given.as_ref())
            }
            ExprKind::Expectation(name) => self.mean(self.value(name, text)?),
            ExprKind::Variance(name) => self.variance(self.value(name, text)?),
            ExprKind::Name(name) => {
                let finished = self.runs.iter().filter(|(run, _)| run.end == End::Finished);
                let value = self.value(name, text)?;
                let mut values = finished.map(|(run, _)| value(run));
                let first = values.next();
                if values.any(|other| Some(other) != first) {
                    return Err(mistake("this value depends on draws; use E(...)"));
                }
                first.map(Estimate::exact)
            }
        };
        let quantity =
            quantity.ok_or_else(|| mistake("no run meets the condition or the observations"))?;
        (self.quantities).insert(text[expr.span.clone()].to_owned(), quantity.clone());
        Ok(quantity)
    }

    fn check(&self, name: &Name, what: &str, known: &IndexSet<&str>, text: &str) -> Result<()> {
        match known.contains(&*name.text) || self.literals.contains(&name.text) {
            true => Ok(()),
            false => Err(claim::unknown_name(
                text,
                name,
                what,
                &Vec::from_iter(known.clone()),
            )),
        }
    }

    fn check_events(&self, formula: &Formula, text: &str) -> Result<()> {
        match formula {
            Formula::Event(name) => self.check(name, "event", &self.events, text),
            Formula::Not(inner) => self.check_events(inner, text),
            Formula::And(parts) | Formula::Or(parts) => parts
                .iter()
                .try_for_each(|part| self.check_events(part, text)),
        }
    }

    fn value<'n>(&self, name: &'n Name, text: &str) -> Result<impl Fn(&Run) -> Rational + use<'n>> {
        self.check(name, "value", &self.values, text)?;
        Ok(|run: &Run| {
            let recorded = run
                .values
                .get(&name.text)
                .filter(|_| run.end == End::Finished);
            Rational::from_integer(recorded.copied().unwrap_or(0).into())
        })
    }

    fn weight(&self, counts: impl Fn(&Run) -> bool) -> Rational {
        let counted = self.runs.iter().filter(|(run, _)| counts(run));
        counted.map(|(_, weight)| weight).sum()
    }

    fn probability(&self, event: &Formula, given: Option<&Formula>) -> Option<Estimate> {
        let happens = |formula, run: &Run| run.end == End::Finished && holds(formula, run);
        let is_given = |run: &Run| given.is_none_or(|given| happens(given, run));
        let total = Some(self.weight(is_given)).filter(|total| !total.is_zero())?;
        let share = self.weight(|run| is_given(run) && happens(event, run)) / &total;
        Some(match self.is_sample {
            true => Estimate::proportion(share, &total),
            false => Estimate::exact(share),
        })
    }

    fn average(&self, value: impl Fn(&Run) -> Rational) -> Option<Rational> {
        let total = Some(self.weight(|_| true)).filter(|total| !total.is_zero())?;
        let weighted = self.runs.iter().map(|(run, weight)| value(run) * weight);
        Some(weighted.sum::<Rational>() / total)
    }

    fn mean(&self, value: impl Fn(&Run) -> Rational) -> Option<Estimate> {
        let mean = self.average(&value)?;
        if !self.is_sample {
            return Some(Estimate::exact(mean));
        }
        let variance = self.average(|run| (value(run) - &mean).pow(2))?;
        Some(Estimate::mean(mean, &variance, &self.weight(|_| true)))
    }

    fn variance(&self, value: impl Fn(&Run) -> Rational) -> Option<Estimate> {
        let mean = self.average(&value)?;
        self.mean(|run| (value(run) - &mean).pow(2))
    }
}

fn holds(formula: &Formula, run: &Run) -> bool {
    match formula {
        Formula::Event(name) => run.events.get(&name.text) == Some(&1),
        Formula::Not(inner) => !holds(inner, run),
        Formula::And(parts) => parts.iter().all(|part| holds(part, run)),
        Formula::Or(parts) => parts.iter().any(|part| holds(part, run)),
    }
}
