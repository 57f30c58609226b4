//! Probabilities, moments and bare names, as spans over integrals.
//!
//! An omitted run may yet do anything: fail an observation, make any event happen, or record any
//! value. Each quantity is the span of what all such endings could make of it.

use num_bigint::BigInt;

use super::integral::Integral;
use super::meaning::Interpreter;
use super::span::Span;
use super::study::{Path, Study, value_on};
use crate::claim::{Name, mistake};
use crate::error::Result;
use crate::exec::{Oracle, Run};
use crate::normal::as_choices;
use crate::term::{Rational, Term, TermMap, Terms, to_signed};

/// A condition on the inputs and a run's draws, for each run.
type PerRun<'a> = &'a dyn Fn(&mut Terms, &Run) -> Term;

impl Interpreter<'_> {
    pub fn probability(&mut self, event: PerRun, given: PerRun) -> Result<Span> {
        let total = self.condition_on(given)?;
        let both = |terms: &mut Terms, run: &Run| {
            let (event, given) = (event(terms, run), given(terms, run));
            terms.and(event, given)
        };
        let sure = self.mass(false, &both)?;
        self.average(sure, [0.into(), 1.into()], total)
    }

    /// The expectation of a value's first or second power.
    pub fn moment(&mut self, text: &str, name: &Name, power: u8) -> Result<Span> {
        self.check_value(text, name)?;
        let total = self.condition_on(&|_, _| Term::TRUE)?;
        let sure = self.integral(&name.text, power)?;
        let study = &mut *self.study;
        let (mut least, mut greatest) = if study.has_unfinished_runs() {
            (i64::MIN.into(), i64::MAX.into())
        } else {
            (0, 0)
        };
        for path in &[&study.paths[..], &study.omitted].concat() {
            let value = value_on(
                &mut study.terms,
                &study.execution.runs[path.run],
                &name.text,
            );
            let (low, high) = study.terms.range(value).signed();
            (least, greatest) = (low.min(least), high.max(greatest));
        }
        let extremes = if power == 1 {
            [least, greatest]
        } else {
            [0, least.abs().max(greatest).pow(2)]
        };
        self.average(sure, extremes.map(BigInt::from), total)
    }

    /// The span of an average, where the paths contribute `sure`, and each omitted run something
    /// within `extremes`, which enclose 0. `total` is the mass of both, unless it is not to be divided by.
    fn average(&mut self, sure: Term, extremes: [BigInt; 2], total: Option<Term>) -> Result<Span> {
        let omitted = self.omitted_mass()?;
        let terms = &mut self.study.terms;
        let [lower, upper] = extremes.map(|extreme| {
            let unsure = terms.scale(Rational::from_integer(extreme), omitted);
            let sum = terms.add(sure, unsure);
            total.map_or(sum, |total| terms.div(sum, total))
        });
        Ok(Span { lower, upper })
    }

    /// Leaves out the inputs at which `given` and the observations cannot happen. Returns the most
    /// that their probability can be, unless they always happen.
    pub fn condition_on(&mut self, given: PerRun) -> Result<Option<Term>> {
        let study = &mut *self.study;
        let is_plain =
            |run: &Run| run.observed == Term::TRUE && given(&mut study.terms, run) == Term::TRUE;
        let is_conditional = !study.execution.runs.iter().all(is_plain);
        let (drops_runs, is_unfinished) = (study.drops_runs, study.has_unfinished_runs());
        let (omitted, zero) = (self.omitted_mass()?, self.study.terms.real_zero());
        if !is_conditional && !drops_runs {
            let one = self.study.terms.real_one();
            // Until a run ends, a later assumption could still leave its input out.
            self.domain
                .surely
                .extend(is_unfinished.then(|| self.study.terms.less(omitted, one)));
            return Ok(None);
        }
        let sure = self.mass(false, given)?;
        let terms = &mut self.study.terms;
        let total = terms.add(sure, omitted);
        self.domain.surely.push(terms.less(zero, sure));
        self.domain.possibly.push(terms.less(zero, total));
        Ok(is_conditional.then_some(total))
    }

    pub fn omitted_mass(&mut self) -> Result<Term> {
        self.mass(true, &|_, _| Term::TRUE)
    }

    /// The probability of `event` and the observations, on the paths or on the omitted runs.
    fn mass(&mut self, omitted: bool, event: PerRun) -> Result<Term> {
        let Study {
            terms,
            execution,
            adviser,
            paths,
            omitted: left_out,
            ..
        } = &mut *self.study;
        let on_path = |path: &Path| {
            let run = &execution.runs[path.run];
            let event = event(terms, run);
            terms.and_all([path.condition, run.observed, event])
        };
        let events = if omitted { left_out } else { paths }
            .iter()
            .map(on_path)
            .collect();
        self.integrals
            .chance(terms, events, &adviser.searcher.budget)
    }

    fn integral(&mut self, name: &str, power: u8) -> Result<Term> {
        let Study {
            terms,
            execution,
            adviser,
            paths,
            ..
        } = &mut *self.study;
        let on_path = |path: &Path| {
            let run = &execution.runs[path.run];
            [
                terms.and(path.condition, run.observed),
                value_on(terms, run, name),
            ]
        };
        let integral = Integral {
            paths: paths.iter().map(on_path).collect(),
            power,
        };
        self.integrals.of(terms, integral, &adviser.searcher.budget)
    }

    /// A bare name: the value that every finished run of an input records.
    pub fn fixed_value(&mut self, text: &str, name: &Name) -> Result<Span> {
        self.check_value(text, name)?;
        let (finished, value) = self.study.finished_value(&name.text);
        if self.study.has_unfinished_runs() {
            let (omitted, one) = (self.omitted_mass()?, self.study.terms.real_one());
            self.domain.unsure.push(self.study.terms.eq(omitted, one));
        }
        let Study {
            terms,
            adviser,
            admitted,
            ..
        } = &mut *self.study;
        if self.in_exponent && !terms.is_constant(value) {
            let values = adviser.values(terms, &[*admitted, finished], value, 1)?;
            let values = values.ok_or_else(|| {
                mistake(
                    text,
                    name.span.clone(),
                    "an exponent must be the same for all inputs",
                )
            })?;
            return Ok(Span::exactly(
                terms.integer(values.first().map_or(1, |&bits| to_signed(bits, 64))),
            ));
        } else if !terms.depends_on_draws(value) {
            let integral = Integral {
                paths: vec![[Term::TRUE, value]],
                power: 1,
            };
            return self
                .integrals
                .of(terms, integral, &adviser.searcher.budget)
                .map(Span::exactly);
        }
        let [[first_ends, first], [second_ends, second]] = [(); 2].map(|()| {
            let mut chosen = TermMap::default();
            [finished, value].map(|root| as_choices(terms, root, &mut chosen))
        });
        let same = terms.eq(first, second);
        let differs = [*admitted, first_ends, second_ends, terms.not(same)];
        let differs = terms.and_all(differs);
        if adviser.searcher.find(terms, differs)?.example.is_some() {
            let mistake = mistake(
                text,
                name.span.clone(),
                format!("`{}` depends on draws", name.text),
            );
            return Err(mistake
                .help(format!("write E({}) for its expectation", name.text))
                .into());
        }
        let budget = &adviser.searcher.budget;
        let sum = self.integrals.of(
            terms,
            Integral {
                paths: vec![[finished, value]],
                power: 1,
            },
            budget,
        )?;
        let mass = self.integrals.chance(terms, vec![finished], budget)?;
        Ok(Span::exactly(terms.div(sum, mass)))
    }
}
