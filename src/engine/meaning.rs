//! What expressions and claims mean, as terms over integrals.
//!
//! An omitted run may yet do anything: fail an observation, make any event happen, or record any
//! value. Each quantity is the span of what all such endings could make of it.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::integral::{Integral, Integrals};
use super::span::Span;
use super::study::{Path, Study, value_on};
use crate::claim::{Claim, Expr, ExprKind, Formula, Name, Operator, mistake, unknown_name};
use crate::error::{Error, Result};
use crate::exec::{Oracle, Run};
use crate::normal::as_choices;
use crate::term::{Rational, Term, TermMap, Terms, to_signed};

/// The greatest exponent of something that varies, and the most bits in a power of a constant.
const MAX_EXPONENT: u32 = 10_000;
const MAX_POWER_BITS: u64 = 1 << 20;

/// A condition on the inputs and a run's draws, for each run.
type PerRun<'a> = &'a dyn Fn(&mut Terms, &Run) -> Term;

/// Where the expressions of one question have a meaning.
#[derive(Clone, Default)]
pub struct Domain {
    /// Inputs where these fail are left out.
    possibly: Vec<Term>,
    /// Inputs where these hold are not left out, whatever the omitted runs do.
    surely: Vec<Term>,
    /// Where any of these holds, the spans say nothing.
    pub unsure: Vec<Term>,
    /// Each condition under which the user divides by zero, with the error to give.
    pub zero_divisions: Vec<(Term, Error)>,
}

impl Domain {
    pub fn possibly(&self, terms: &mut Terms) -> Term {
        terms.and_all(self.possibly.iter().copied())
    }

    /// Inputs that are not left out, and where the spans are right.
    pub fn surely(&self, terms: &mut Terms) -> Term {
        let sure: Vec<_> = self
            .unsure
            .iter()
            .map(|&unsure| terms.not(unsure))
            .collect();
        terms.and_all(self.surely.iter().copied().chain(sure))
    }
}

/// A claim as conditions on the inputs and the integrals.
pub struct Statement {
    pub text: String,
    pub domain: Domain,
    /// The claim may be false. Where nothing is omitted, this is `refutation`.
    pub doubt: Term,
    pub refutation: Term,
    pub sides: [(String, Span); 2],
    pub quantities: Vec<(String, Span)>,
}

pub struct Interpreter<'a> {
    pub study: &'a mut Study,
    pub integrals: Integrals,
    pub domain: Domain,
    quantities: Vec<(String, Span)>,
    in_exponent: bool,
}

impl<'a> Interpreter<'a> {
    pub fn new(study: &'a mut Study) -> Self {
        Self {
            study,
            integrals: Integrals::default(),
            domain: Domain::default(),
            quantities: Vec::new(),
            in_exponent: false,
        }
    }

    pub fn claim(&mut self, claim: &Claim) -> Result<Statement> {
        let text = &claim.text;
        let (left, right) = (
            self.expression(text, &claim.left)?,
            self.expression(text, &claim.right)?,
        );
        let (domain, terms) = (std::mem::take(&mut self.domain), &mut self.study.terms);
        let (holds, fails) = (
            left.always(terms, claim.relation, right),
            left.never(terms, claim.relation, right),
        );
        let not_holds = terms.not(holds);
        let (possibly, surely) = (domain.possibly(terms), domain.surely(terms));
        let open = terms.or_all(domain.unsure.iter().copied().chain([not_holds]));
        Ok(Statement {
            text: text.clone(),
            domain,
            doubt: terms.and(possibly, open),
            refutation: terms.and(surely, fails),
            sides: [(&claim.left, left), (&claim.right, right)]
                .map(|(side, span)| (text[side.span.clone()].to_owned(), span)),
            quantities: std::mem::take(&mut self.quantities),
        })
    }

    pub fn expression(&mut self, text: &str, expr: &Expr) -> Result<Span> {
        self.condition_on(&|_, _| Term::TRUE)?;
        self.evaluate(text, expr)
    }

    fn evaluate(&mut self, text: &str, expr: &Expr) -> Result<Span> {
        let span = match &expr.kind {
            ExprKind::Number(number) => {
                return Ok(Span::exactly(self.study.terms.real(number.clone())));
            }
            ExprKind::Negate(inner) => {
                return Ok(self.evaluate(text, inner)?.negated(&mut self.study.terms));
            }
            ExprKind::Binary(operator, left, right) => {
                return self.binary(text, *operator, left, right);
            }
            ExprKind::Name(name) => self.fixed_value(text, name)?,
            ExprKind::Expectation(name) => self.moment(text, name, 1)?,
            ExprKind::Variance(name) => {
                let (mean, square) = (self.moment(text, name, 1)?, self.moment(text, name, 2)?);
                let terms = &mut self.study.terms;
                mean.power(terms, 2).negated(terms).plus(terms, square)
            }
            ExprKind::Probability { event, given } => {
                [Some(event), given.as_ref()]
                    .into_iter()
                    .flatten()
                    .try_for_each(|formula| self.check_events(text, formula))?;
                let condition = |terms: &mut Terms, run: &Run| {
                    given
                        .as_ref()
                        .map_or(Term::TRUE, |given| truth(terms, given, run))
                };
                self.probability(&|terms, run| truth(terms, event, run), &condition)?
            }
        };
        let label = text[expr.span.clone()].to_owned();
        if self.quantities.iter().all(|(known, _)| *known != label) {
            self.quantities.push((label, span));
        }
        Ok(span)
    }

    fn binary(
        &mut self,
        text: &str,
        operator: Operator,
        left: &Expr,
        right: &Expr,
    ) -> Result<Span> {
        let a = self.evaluate(text, left)?;
        let outer = self.in_exponent;
        self.in_exponent |= operator == Operator::Power;
        let b = self.evaluate(text, right)?;
        self.in_exponent = outer;
        let terms = &mut self.study.terms;
        Ok(match operator {
            Operator::Add => a.plus(terms, b),
            Operator::Subtract => b.negated(terms).plus(terms, a),
            Operator::Multiply => a.times(terms, b),
            Operator::Divide => self.divide(text, a, b, right),
            Operator::Power => {
                let exponent = whole_exponent(terms, a, b)
                    .map_err(|problem| mistake(text, right.span.clone(), problem))?;
                let (power, one) = (
                    a.power(terms, exponent.unsigned_abs()),
                    Span::exactly(terms.real_one()),
                );
                if exponent < 0 {
                    self.divide(text, one, power, left)
                } else {
                    power
                }
            }
        })
    }

    fn divide(&mut self, text: &str, dividend: Span, divisor: Span, written: &Expr) -> Span {
        let vanishes = divisor.may_vanish(&mut self.study.terms);
        if divisor.is_exact() {
            let error = mistake(
                text,
                written.span.clone(),
                "this divisor is 0 for some admitted input",
            );
            self.domain.zero_divisions.push((
                vanishes,
                error
                    .help("multiply it out, or leave such inputs out with plinko_assume")
                    .into(),
            ));
        } else {
            self.domain.unsure.push(vanishes);
        }
        dividend.over(&mut self.study.terms, divisor)
    }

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
    fn moment(&mut self, text: &str, name: &Name, power: u8) -> Result<Span> {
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
    fn condition_on(&mut self, given: PerRun) -> Result<Option<Term>> {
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
    fn fixed_value(&mut self, text: &str, name: &Name) -> Result<Span> {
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

    pub fn check_value(&self, text: &str, name: &Name) -> Result<()> {
        check_name(text, name, "value", &self.study.execution.value_names)
    }

    fn check_events(&self, text: &str, formula: &Formula) -> Result<()> {
        match formula {
            Formula::Event(name) => {
                check_name(text, name, "event", &self.study.execution.event_names)
            }
            Formula::Not(inner) => self.check_events(text, inner),
            Formula::And(parts) | Formula::Or(parts) => parts
                .iter()
                .try_for_each(|part| self.check_events(text, part)),
        }
    }
}

fn check_name(
    text: &str,
    name: &Name,
    what: &str,
    known: &indexmap::IndexSet<String>,
) -> Result<()> {
    match known.contains(&name.text) {
        true => Ok(()),
        false => Err(unknown_name(
            text,
            name,
            what,
            &Vec::from_iter(known.iter().map(String::as_str)),
        )),
    }
}

fn truth(terms: &mut Terms, formula: &Formula, run: &Run) -> Term {
    let mut each =
        |parts: &[Formula]| Vec::from_iter(parts.iter().map(|part| truth(terms, part, run)));
    match formula {
        Formula::Event(name) => run.events.get(&name.text).copied().unwrap_or(Term::FALSE),
        Formula::Not(inner) => {
            let inner = truth(terms, inner, run);
            terms.not(inner)
        }
        Formula::And(parts) => {
            let parts = each(parts);
            terms.and_all(parts)
        }
        Formula::Or(parts) => {
            let parts = each(parts);
            terms.or_all(parts)
        }
    }
}

fn whole_exponent(terms: &Terms, base: Span, exponent: Span) -> Result<i32, String> {
    let exponent = terms
        .as_real(exponent.lower)
        .filter(|value| exponent.is_exact() && value.is_integer());
    let exponent =
        exponent.ok_or("an exponent must be a whole number that is the same for all inputs")?;
    let limit = match terms.as_real(base.lower) {
        Some(base) => (MAX_POWER_BITS / base.numer().bits().max(base.denom().bits())) as u32,
        None => MAX_EXPONENT,
    };
    let within = exponent
        .to_i32()
        .filter(|exponent| exponent.unsigned_abs() <= limit);
    within.ok_or_else(|| format!("this exponent is too large: the limit for its base is {limit}"))
}
