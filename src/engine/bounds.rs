//! The least and the greatest value of an expression, by asking again and again for a better one.

use std::time::Duration;

use num_traits::{One, Signed};

use super::meaning::Interpreter;
use super::measurement::Measurement;
use super::problem::Problem;
use super::span::Span;
use super::study::Study;
use super::verify::doubt;
use super::{
    Bounds, Extreme, FIRST_UNWIND, Interval, Omissions, Outcome, Quality, Session, Unfinished,
};
use crate::claim::{Expression, parse_expression};
use crate::encode::Magnitudes;
use crate::error::{Error, Result};
use crate::search::Assignment;
use crate::term::{Rational, Term};

/// How long to look for the greatest omitted mass, which is only reported.
const ERROR_BOUND_PATIENCE: Duration = Duration::from_secs(1);
/// So many improvements are taken as they come, before bisection joins in.
const PLAIN_STEPS: u32 = 4;

impl Session {
    pub fn bounds(&mut self, expression: &str) -> Result<Outcome<Bounds>> {
        let expression = parse_expression(expression)?;
        let outcome = self.deepen(self.settings(&[], FIRST_UNWIND), |study| {
            let bounds = bounds(study, &expression)?;
            let is_final = |end: &Extreme| end.value.is_narrow() || end.unfinished.is_some();
            let suffices = bounds
                .as_ref()
                .is_some_and(|bounds| is_final(&bounds.min) && is_final(&bounds.max));
            Ok((bounds, Quality::of(suffices)))
        })?;
        outcome.or_unbounded()
    }
}

/// `None` if the omitted runs leave the expression without bounds.
fn bounds(study: &mut Study, expression: &Expression) -> Result<Option<Bounds>> {
    let mut interpreter = Interpreter::new(study);
    let span = interpreter.expression(&expression.text, &expression.expr)?;
    let Some(Measurement {
        mut problem,
        domain,
        omitted_mass,
    }) = interpreter.measurement()?
    else {
        return Ok(None);
    };
    let [min, max] = problem.extremes(span, domain)?.ok_or(Error::Vacuous)?;
    Ok(Some(Bounds {
        min,
        max,
        omissions: problem.omissions(omitted_mass),
    }))
}

/// The search for the greatest value of `objective`.
struct Ascent {
    objective: Term,
    example: Assignment,
    best: Rational,
    /// No input goes beyond this.
    limit: Option<Rational>,
    steps: u32,
    extreme: Extreme,
}

impl Problem<'_> {
    /// The least lower end and the greatest upper end of `span` where `domain` holds; `None` if it never does.
    pub fn extremes(&mut self, span: Span, domain: Term) -> Result<Option<[Extreme; 2]>> {
        let Some(example) = self.find(domain)?.example else {
            return Ok(None);
        };
        let mirrored = span.negated(self.terms());
        let mut ascents = [
            self.start(mirrored, domain, &example)?,
            self.start(span, domain, &example)?,
        ];
        let mut stopped = None;
        while stopped.is_none() && ascents.iter().any(|ascent| !ascent.is_done()) {
            for (ascent, span) in ascents
                .iter_mut()
                .zip([mirrored, span])
                .rev()
                .filter(|(ascent, _)| !ascent.is_done())
            {
                if let Err(error) = self.step(ascent, span, domain) {
                    stopped = Some(doubt(error, self.budget())?);
                    break;
                }
            }
        }
        let [mut min, max] = ascents.map(|mut ascent| {
            let why = stopped.clone().filter(|_| !ascent.is_done());
            if why.is_none() {
                self.polish(&mut ascent, domain);
            }
            Extreme {
                unfinished: why.map(|why| Unfinished {
                    why,
                    limit: ascent.limit,
                }),
                ..ascent.extreme
            }
        });
        min.value = Interval {
            lower: -min.value.upper,
            upper: -min.value.lower,
        };
        min.unfinished
            .iter_mut()
            .for_each(|unfinished| unfinished.limit = unfinished.limit.take().map(|limit| -limit));
        Ok(Some([min, max]))
    }

    /// What was left out, if anything was.
    pub fn omissions(&mut self, omitted_mass: Term) -> Option<Omissions> {
        if self.study.omitted.is_empty() && self.study.omissions.classes.is_empty() {
            return None;
        }
        let greatest = self.within(Some(ERROR_BOUND_PATIENCE), |problem| {
            let span = Span::exactly(omitted_mass);
            let example = problem.find(Term::TRUE).ok()?.example?;
            let mut ascent = problem.start(span, Term::TRUE, &example).ok()?;
            while !ascent.is_done() && problem.step(&mut ascent, span, Term::TRUE).is_ok() {}
            ascent.limit.map(|limit| limit.min(Rational::one()))
        });
        Some(Omissions {
            error_bound: greatest,
            ..self.study.omissions.clone()
        })
    }

    fn start(&mut self, span: Span, domain: Term, example: &Assignment) -> Result<Ascent> {
        let point = self.point(example, domain)?;
        let value = point.interval(self.terms(), span);
        Ok(Ascent {
            objective: span.upper,
            example: example.clone(),
            best: value.upper.clone(),
            limit: None,
            steps: 0,
            extreme: Extreme {
                value,
                inputs: point.inputs,
                unfinished: None,
            },
        })
    }

    fn step(&mut self, ascent: &mut Ascent, span: Span, domain: Term) -> Result<()> {
        ascent.steps += 1;
        let threshold = match &ascent.limit {
            _ if ascent.steps <= PLAIN_STEPS || ascent.steps.is_multiple_of(3) => {
                ascent.best.clone()
            }
            Some(limit) => (&ascent.best + limit) / num_bigint::BigInt::from(2),
            None => &ascent.best + ascent.best.abs() + Rational::one(),
        };
        let terms = self.terms();
        let bound = terms.real(threshold.clone());
        let exceeds = terms.less(bound, ascent.objective);
        let condition = terms.and(domain, exceeds);
        match self.decide(condition)?.example {
            Some(example) => {
                *ascent = Ascent {
                    limit: ascent.limit.clone(),
                    steps: ascent.steps,
                    ..self.start(span, condition, &example)?
                }
            }
            None => ascent.limit = Some(threshold),
        }
        if ascent.limit.is_none() {
            let objective = self.with_known_sums(ascent.objective);
            ascent.limit = Magnitudes::default()
                .of(&self.study.terms, objective, self.budget())?
                .map(|magnitude| magnitude.greatest);
        }
        Ok(())
    }

    /// Prefers a small input among those that reach the extreme.
    fn polish(&mut self, ascent: &mut Ascent, domain: Term) {
        let terms = self.terms();
        let best = terms.real(ascent.best.clone());
        let reaches = terms.eq(ascent.objective, best);
        let condition = terms.and(domain, reaches);
        let smaller = self.shrink(condition, ascent.example.clone());
        if ascent.extreme.value.exact().is_some()
            && self.study.omitted.is_empty()
            && smaller != ascent.example
            && let Ok(point) = self.point(&smaller, condition)
        {
            ascent.extreme.inputs = point.inputs;
        }
    }
}

impl Ascent {
    fn is_done(&self) -> bool {
        self.limit.as_ref() == Some(&self.best)
    }
}
