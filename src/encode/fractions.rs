//! Removes division by cross-multiplying each comparison.

use std::collections::BTreeMap;

use num_traits::Signed;

use super::Magnitudes;
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Op, Sort, Term, TermMap, Terms};

/// Positive factors with their exponents. Keeping them apart lets equal denominators cancel.
type Denominator = BTreeMap<Term, usize>;

#[derive(Clone)]
struct Fraction {
    numerator: Term,
    denominator: Denominator,
}

/// A formula that is equivalent to `goal` and has no `Div` in it.
pub fn clear_divisions(terms: &mut Terms, goal: Term, budget: &Budget) -> Result<Term> {
    let order = terms.postorder(&[goal]);
    if order.iter().all(|&term| terms.op(term) != Op::Div) {
        return Ok(goal);
    }
    let (mut done, mut magnitudes) = (TermMap::<Fraction>::default(), Magnitudes::default());
    for term in order {
        budget.check()?;
        let parts: Vec<_> = terms
            .operands(term)
            .iter()
            .map(|operand| done[operand].clone())
            .collect();
        let fraction = match terms.op(term) {
            Op::Div => quotient(terms, &parts[0], &parts[1], &mut magnitudes, budget)?,
            Op::Mul => {
                let mut denominator = Denominator::new();
                for (&factor, power) in parts.iter().flat_map(|part| &part.denominator) {
                    *denominator.entry(factor).or_default() += power;
                }
                let numerators: Vec<_> = parts.iter().map(|part| part.numerator).collect();
                Fraction {
                    numerator: terms.rebuild(term, &numerators),
                    denominator,
                }
            }
            _ => over_common_denominator(terms, term, &parts),
        };
        done.insert(term, fraction);
    }
    Ok(done[&goal].numerator)
}

/// Sums, choices and comparisons all commute with scaling by a positive number.
fn over_common_denominator(terms: &mut Terms, term: Term, parts: &[Fraction]) -> Fraction {
    let mut common = Denominator::new();
    for (&factor, &power) in parts.iter().flat_map(|part| &part.denominator) {
        common
            .entry(factor)
            .and_modify(|most| *most = power.max(*most))
            .or_insert(power);
    }
    let mut expand = |part: &Fraction| {
        let lacking = common
            .iter()
            .map(|(&factor, power)| (factor, power - part.denominator.get(&factor).unwrap_or(&0)));
        match terms.sort(part.numerator) {
            Sort::Real => times(terms, part.numerator, lacking),
            _ => part.numerator,
        }
    };
    let numerators: Vec<_> = parts.iter().map(&mut expand).collect();
    if terms.sort(term) != Sort::Real {
        common.clear();
    }
    Fraction {
        numerator: terms.rebuild(term, &numerators),
        denominator: common,
    }
}

fn quotient(
    terms: &mut Terms,
    a: &Fraction,
    b: &Fraction,
    magnitudes: &mut Magnitudes,
    budget: &Budget,
) -> Result<Fraction> {
    let mut denominator = a.denominator.clone();
    let mut uncancelled = Vec::new();
    for (&factor, &power) in &b.denominator {
        let own = denominator.entry(factor).or_default();
        uncancelled.push((factor, power.saturating_sub(*own)));
        *own = own.saturating_sub(power);
    }
    let (mut numerator, mut divisor) = (times(terms, a.numerator, uncancelled), b.numerator);
    let least = magnitudes
        .of(terms, divisor, budget)?
        .map(|magnitude| magnitude.least);
    let (zero, one) = (terms.real_zero(), terms.real_one());
    if least.as_ref().is_none_or(Signed::is_negative) {
        let is_negative = terms.less(divisor, zero);
        [numerator, divisor] = [numerator, divisor].map(|part| {
            let negated = terms.neg(part);
            terms.ite(is_negative, negated, part)
        });
    }
    if !least.is_some_and(|least| least.is_positive()) {
        let vanishes = terms.eq(b.numerator, zero);
        (numerator, divisor) = (
            terms.ite(vanishes, zero, numerator),
            terms.ite(vanishes, one, divisor),
        );
    }
    *denominator.entry(divisor).or_default() += 1;
    Ok(Fraction {
        numerator,
        denominator,
    })
}

fn times(terms: &mut Terms, term: Term, powers: impl IntoIterator<Item = (Term, usize)>) -> Term {
    let mut factors = vec![term];
    factors.extend(
        powers
            .into_iter()
            .flat_map(|(factor, power)| std::iter::repeat_n(factor, power)),
    );
    terms.product(&factors)
}
