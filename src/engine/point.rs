//! The integrals at one input. Before anyone sees an example, it is evaluated once more on the
//! terms that the executor gave, so that no change of form or coordinates is trusted with it.

use super::problem::Problem;
use super::span::Span;
use super::study::{Study, input_values};
use super::{Inputs, Interval};
use crate::error::{Error, Resource, Result};
use crate::normal::push_predicates;
use crate::search::{self, Assignment};
use crate::sum::Job;
use crate::term::{Evaluator, Facts, Term, Terms, Value};

/// The work that summing gets at an input that is only a guess.
pub const TRIAL_WORK: u64 = 300_000;

/// One admitted input, and the value of every integral there.
pub struct Point {
    pub inputs: Inputs,
    integrals: Assignment,
}

impl Point {
    pub fn holds(&self, terms: &Terms, condition: Term) -> bool {
        Evaluator::once(terms, condition, &self.integrals).is_true()
    }

    pub fn interval(&self, terms: &Terms, span: Span) -> Interval {
        let [lower, upper] = [span.lower, span.upper]
            .map(|end| Evaluator::once(terms, end, &self.integrals).real().clone());
        Interval { lower, upper }
    }
}

impl Problem<'_> {
    /// Whether `example` is admitted and satisfies `condition`, whose known sums are in place;
    /// `None` if `work` is not enough to tell.
    pub fn holds_at(
        &mut self,
        condition: Term,
        example: &Assignment,
        work: u64,
    ) -> Result<Option<bool>> {
        if !Evaluator::once(&self.study.terms, self.admitted, example).is_true() {
            return Ok(Some(false));
        }
        let mut values = example.clone();
        for (placeholder, integrand) in self.pending(condition) {
            let Study {
                terms, summation, ..
            } = &mut *self.study;
            let mut job = Job::new(terms.instantiate(&[integrand], example)[0]);
            let sum = match summation.advance_by(terms, &mut job, work, &self.searcher.budget) {
                Err(Error::Exhausted(Resource::Cases)) => None,
                sum => sum?,
            };
            let Some(value) = sum.and_then(|sum| terms.value(sum)) else {
                return Ok(None);
            };
            values.insert(placeholder, value);
        }
        Ok(Some(
            Evaluator::once(&self.study.terms, condition, &values).is_true(),
        ))
    }

    /// An example with smaller values that satisfies `condition` too.
    pub fn shrink(&mut self, condition: Term, example: Assignment) -> Assignment {
        let condition = self.with_known_sums(condition);
        let variables = search::variables(&self.study.terms, &example);
        search::shrink(variables, example, |smaller| {
            matches!(
                self.holds_at(condition, smaller, TRIAL_WORK),
                Ok(Some(true))
            )
        })
    }

    /// Evaluates every integral at `example` afresh, and makes sure that `condition` holds there.
    pub fn point(&mut self, example: &Assignment, condition: Term) -> Result<Point> {
        let (
            Study {
                terms,
                summation,
                execution,
                admitted,
                ..
            },
            budget,
        ) = (&mut *self.study, &self.searcher.budget);
        budget.enter("checking the example");
        let original = self.coordinates.original(terms, example);
        let roots = terms.instantiate(&self.integrals.roots(), &original);
        let roots = push_predicates(terms, &roots, &Facts::new(), budget)?;
        let mut integrals = Assignment::default();
        for (integral, &placeholder) in self
            .integrals
            .with_roots(&roots)
            .iter()
            .zip(self.integrals.0.values())
        {
            let integrand = integral.integrand(terms, budget)?;
            let sum = summation.expectation(terms, integrand, budget)?;
            integrals.insert(placeholder, Evaluator::once(terms, sum, &original));
        }
        let point = Point {
            inputs: input_values(terms, execution, &original),
            integrals,
        };
        match Evaluator::once(terms, *admitted, &original) == Value::Bool(true)
            && point.holds(terms, condition)
        {
            true => Ok(point),
            false => Err(Error::internal(
                "an example did not survive exact re-evaluation",
            )),
        }
    }
}
