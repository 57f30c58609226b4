//! Machine integers as reals, with their sums and choices laid open to linearity.

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Rational, Sort, Term, Terms};

/// The signed value of `root`.
pub fn integer_value(terms: &mut Terms, root: Term, budget: &Budget) -> Result<Term> {
    Goals::default().solve((root, true), budget, |goals, (term, signed)| {
        if let Some(sum) = terms.integer_sum(term, signed) {
            let values =
                goals.need_all(sum.addends.iter().map(|&(atom, signed, _)| (atom, signed)))?;
            let mut addends = vec![terms.integer(sum.constant)];
            for (value, (_, _, coefficient)) in values.into_iter().zip(sum.addends) {
                addends.push(terms.scale(Rational::from_integer(coefficient.into()), value));
            }
            return Some(terms.sum(&addends));
        }
        match (terms.op(term), terms.operands(term)) {
            _ if terms.sort(term) == Sort::Bool => Some(terms.indicator(term)),
            (Op::ZeroExtend, &[inner]) => goals.need((inner, false)),
            (Op::SignExtend, &[inner]) if signed => goals.need((inner, true)),
            (Op::Ite, &[condition, then, otherwise]) if terms.depends_on_draws(term) => {
                let sides = goals.need_all([(then, signed), (otherwise, signed)])?;
                Some(terms.ite(condition, sides[0], sides[1]))
            }
            _ if signed => Some(terms.signed_real(term)),
            _ => Some(terms.unsigned_real(term)),
        }
    })
}
