//! Exact values at given inputs.

use super::meaning::Interpreter;
use super::measurement::Measurement;
use super::point::Point;
use super::problem::Problem;
use super::span::Span;
use super::study::{Study, value_on};
use super::{Evaluation, FIRST_UNWIND, FixedInputs, Outcome, Quality, Session};
use crate::claim::{Expression, Name, Relation, parse_expression};
use crate::error::{Diagnostic, Error, Result};
use crate::exec::{Oracle, Run};
use crate::term::{Term, Terms, to_signed};

/// The most values in a distribution.
const MAX_VALUES: usize = 10_000;

impl Session {
    /// The value of each of `expressions`, and the distribution of each value in `distributions`.
    pub fn evaluate(
        &mut self,
        expressions: &[String],
        distributions: &[String],
        inputs: &FixedInputs,
    ) -> Result<Outcome<Evaluation>> {
        let expressions = expressions
            .iter()
            .map(|text| parse_expression(text))
            .collect::<Result<Vec<_>>>()?;
        let is_narrow = |evaluation: &Evaluation| {
            let chances = evaluation
                .distributions
                .iter()
                .flat_map(|(_, bars)| bars.iter().map(|(_, chance)| chance));
            evaluation
                .values
                .iter()
                .map(|(_, value)| value)
                .chain(chances)
                .all(|value| value.is_narrow())
                && evaluation
                    .distributions
                    .iter()
                    .all(|(_, bars)| !bars.is_empty())
        };
        let outcome = self.deepen(self.settings(inputs, FIRST_UNWIND), |study| {
            let evaluation = evaluate(study, &expressions, distributions)?;
            let suffices = evaluation.as_ref().is_some_and(is_narrow);
            Ok((evaluation, Quality::of(suffices)))
        })?;
        outcome.or_unbounded()
    }
}

/// `None` if the omitted runs leave an expression without bounds.
fn evaluate(
    study: &mut Study,
    expressions: &[Expression],
    distributions: &[String],
) -> Result<Option<Evaluation>> {
    let mut interpreter = Interpreter::new(study);
    let mut spans = Vec::new();
    for Expression { text, expr } in expressions {
        spans.push((text.clone(), interpreter.expression(text, expr)?));
    }
    let bars = distributions
        .iter()
        .map(|name| bars(&mut interpreter, name))
        .collect::<Result<Vec<_>>>()?;
    let Some(Measurement {
        mut problem,
        domain,
        omitted_mass,
    }) = interpreter.measurement()?
    else {
        return Ok(None);
    };
    let example = problem.find(domain)?.example.ok_or(Error::Vacuous)?;
    let point = problem.point(&example, domain)?;
    let mut value_of = |label: &str, span| everywhere(&mut problem, &point, domain, label, span);
    let mut evaluation = Evaluation {
        values: Vec::new(),
        distributions: Vec::new(),
        omissions: None,
    };
    for (text, span) in spans {
        evaluation
            .values
            .push((text.clone(), value_of(&text, span)?));
    }
    for (name, bars) in distributions.iter().zip(bars) {
        let mut chances = bars
            .into_iter()
            .map(|(value, span)| Ok((value, value_of(name, span)?)))
            .collect::<Result<Vec<_>>>()?;
        chances.retain(|(_, chance)| chance.lower > Default::default());
        evaluation.distributions.push((name.clone(), chances));
    }
    evaluation.omissions = problem.omissions(omitted_mass);
    Ok(Some(evaluation))
}

/// Each value that `name` may take, in order, with its probability.
fn bars(interpreter: &mut Interpreter, name: &str) -> Result<Vec<(i64, Span)>> {
    interpreter.check_value(
        name,
        &Name {
            text: name.to_owned(),
            span: 0..name.len(),
        },
    )?;
    let (finished, value) = interpreter.study.finished_value(name);
    let Study {
        terms,
        adviser,
        admitted,
        ..
    } = &mut *interpreter.study;
    let values = match terms.possible_values(value, MAX_VALUES) {
        Some(values) => values,
        None => adviser
            .values(terms, &[*admitted, finished], value, MAX_VALUES)?
            .ok_or_else(|| {
                Diagnostic::new(format!("`{name}` takes more than {MAX_VALUES} values"))
                    .help("record a coarser value, or give more inputs")
            })?,
    };
    let mut bars = Vec::new();
    for bits in values {
        let has_it = |terms: &mut Terms, run: &Run| {
            let value = value_on(terms, run, name);
            terms.equals(value, bits)
        };
        bars.push((
            to_signed(bits, 64) as i64,
            interpreter.probability(&has_it, &|_, _| Term::TRUE)?,
        ));
    }
    bars.sort_by_key(|&(value, _)| value);
    Ok(bars)
}

/// The value of `span` at `point`, after making sure that the inputs left out do not matter.
fn everywhere(
    problem: &mut Problem,
    point: &Point,
    domain: Term,
    label: &str,
    span: Span,
) -> Result<super::Interval> {
    let terms = problem.terms();
    let value = point.interval(terms, span);
    let same = [(span.lower, &value.lower), (span.upper, &value.upper)].map(|(end, value)| {
        let value = terms.real(value.clone());
        terms.eq(end, value)
    });
    let same = terms.and_all(same);
    let differs = terms.not(same);
    let differs = terms.and(domain, differs);
    let Some(example) = problem.decide(differs)?.example else {
        return Ok(value);
    };
    // Intervals that all overlap may well close in on one value.
    let (terms, here) = (problem.terms(), value);
    let here = Span {
        lower: terms.real(here.lower),
        upper: terms.real(here.upper),
    };
    let apart = span.always(terms, Relation::Different, here);
    let apart = terms.and(domain, apart);
    let example = match span.is_exact() {
        true => Some(example),
        false => problem.decide(apart)?.example,
    };
    let Some(example) = example else {
        let [min, max] = problem.extremes(span, domain)?.ok_or(Error::Vacuous)?;
        return match min.unfinished.or(max.unfinished) {
            Some(_) => Err(problem
                .budget()
                .check()
                .err()
                .unwrap_or(Error::Undecided("the solvers gave up".to_owned()))),
            None => Ok(super::Interval {
                lower: min.value.lower,
                upper: max.value.upper,
            }),
        };
    };
    let example = problem.shrink(apart, example);
    let other = problem.point(&example, apart)?;
    let varied = point
        .inputs
        .iter()
        .zip(&other.inputs)
        .filter(|(here, there)| here != there);
    let names: Vec<_> = varied.map(|(input, _)| input.name.as_str()).collect();
    let flags: Vec<_> = names
        .iter()
        .map(|name| format!("--input {name}=..."))
        .collect();
    let message = format!(
        "`{label}` depends on an input that was not given: {}",
        names.join(", ")
    );
    Err(Diagnostic::new(message)
        .help(format!(
            "pass {}, or use `bounds` for its range",
            flags.join(" ")
        ))
        .into())
}
