//! What expressions and claims mean, as terms over integrals.

use indexmap::IndexSet;
use num_traits::ToPrimitive;

use super::integral::Integrals;
use super::span::Span;
use super::study::Study;
use crate::claim::{Claim, Expr, ExprKind, Formula, Name, Operator, mistake, unknown_name};
use crate::error::{Error, Result};
use crate::exec::{Execution, Run};
use crate::term::{Term, Terms};

/// The greatest exponent of something that varies, and the most bits in a power of a constant.
const MAX_EXPONENT: u32 = 10_000;
const MAX_POWER_BITS: u64 = 1 << 20;

/// Where the expressions of one question have a meaning.
#[derive(Clone, Default)]
pub struct Domain {
    /// Inputs where these fail are left out.
    pub possibly: Vec<Term>,
    /// Inputs where these hold are not left out, whatever the omitted runs do.
    pub surely: Vec<Term>,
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
    pub in_exponent: bool,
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

    pub fn check_value(&self, text: &str, name: &Name) -> Result<()> {
        let Execution {
            event_names,
            value_names,
            ..
        } = &self.study.execution;
        check_name(text, name, ["value", "event"], [value_names, event_names])
    }

    fn check_events(&self, text: &str, formula: &Formula) -> Result<()> {
        match formula {
            Formula::Event(name) => {
                let Execution {
                    event_names,
                    value_names,
                    ..
                } = &self.study.execution;
                check_name(text, name, ["event", "value"], [event_names, value_names])
            }
            Formula::Not(inner) => self.check_events(text, inner),
            Formula::And(parts) | Formula::Or(parts) => parts
                .iter()
                .try_for_each(|part| self.check_events(text, part)),
        }
    }
}

/// Checks that `name` is of the first kind. The second kind is the one that it is mistaken for.
fn check_name(
    text: &str,
    name: &Name,
    [kind, other]: [&str; 2],
    known: [&IndexSet<String>; 2],
) -> Result<()> {
    if known[0].contains(&name.text) {
        Ok(())
    } else if known[1].contains(&name.text) {
        let mistake = mistake(
            text,
            name.span.clone(),
            format!(
                "`{}` was recorded with plinko_{other}, so it is no {kind}",
                name.text
            ),
        );
        Err(mistake
            .help("P(...) takes events; E(...), Var(...) and bare names take values")
            .into())
    } else {
        Err(unknown_name(
            text,
            name,
            kind,
            &Vec::from_iter(known[0].iter().map(String::as_str)),
        ))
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
