//! Machine integers as reals, with their sums and choices laid open to linearity.
//!
//! What the two sides of a choice share, their constant included, stands outside it. A counter then
//! falls into parts that do not remember what was counted before them, and so meet in a memo.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigInt;

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Rational, Sort, Term, Terms};

/// A longer sum counts as one addend in the next, which keeps copying linear.
const MAX_ADDENDS: usize = 64;

/// A constant plus multiples of reals and of truth values.
#[derive(Clone, Default)]
struct Parts {
    constant: BigInt,
    addends: BTreeMap<Term, BigInt>,
}

/// The signed value of `root`.
pub fn integer_value(terms: &mut Terms, root: Term, budget: &Budget) -> Result<Term> {
    let parts = Goals::default().solve((root, true), budget, |goals, goal| {
        parts(terms, goals, goal)
    })?;
    Ok(parts.build(terms))
}

fn parts(
    terms: &mut Terms,
    goals: &mut Goals<(Term, bool), Rc<Parts>>,
    (term, signed): (Term, bool),
) -> Option<Rc<Parts>> {
    if let Some(sum) = terms.integer_sum(term, signed) {
        let values = goals.need_all(sum.addends.iter().map(|&(atom, signed, _)| (atom, signed)))?;
        let mut total = Parts {
            constant: sum.constant.into(),
            ..Parts::default()
        };
        for (value, (_, _, factor)) in values.into_iter().zip(sum.addends) {
            let value = value.kept_short(terms);
            total.constant += &value.constant * factor;
            value.addends.iter().for_each(|(&atom, multiple)| {
                *total.addends.entry(atom).or_default() += multiple * factor
            });
        }
        return Some(Rc::new(total));
    }
    let leaf = match (terms.op(term), terms.operands(term)) {
        _ if terms.sort(term) == Sort::Bool => term,
        (Op::ZeroExtend, &[inner]) => return goals.need((inner, false)),
        (Op::SignExtend, &[inner]) if signed => return goals.need((inner, true)),
        (Op::Ite, &[condition, then, otherwise]) if opens_up(terms, term) => {
            let sides = goals.need_all([(then, signed), (otherwise, signed)])?;
            let (then, otherwise) = (sides[0].kept_short(terms), sides[1].kept_short(terms));
            return Some(Rc::new(choice(terms, condition, then, otherwise)));
        }
        _ if signed => terms.signed_real(term),
        _ => terms.unsigned_real(term),
    };
    Some(Rc::new(match terms.as_real(leaf) {
        Some(value) => Parts {
            constant: value.to_integer(),
            ..Parts::default()
        },
        None => Parts {
            constant: BigInt::ZERO,
            addends: BTreeMap::from([(leaf, 1.into())]),
        },
    }))
}

/// A choice that tests its own branches, as a maximum does, is better left whole: its parts are
/// then used in one form only, and can have distributions of their own.
fn opens_up(terms: &Terms, choice: Term) -> bool {
    let bare = |term| match (terms.op(term), terms.operands(term)) {
        (Op::ZeroExtend | Op::SignExtend, &[inner]) => inner,
        _ => term,
    };
    let operands = terms.operands(choice);
    let mut tested = terms
        .operands(operands[0])
        .iter()
        .filter(|&&side| !terms.is_constant(side));
    let tests_itself = matches!(terms.op(operands[0]), Op::Ult | Op::Slt)
        && tested.any(|&side| {
            operands[1..]
                .iter()
                .any(|&branch| bare(branch) == bare(side))
        });
    terms.as_constant_choice(choice).is_some() || (terms.depends_on_draws(choice) && !tests_itself)
}

fn choice(terms: &mut Terms, condition: Term, mut then: Parts, mut otherwise: Parts) -> Parts {
    let is_shared =
        |atom: &Term, multiple: &mut BigInt| otherwise.addends.get(atom) == Some(multiple);
    let addends: BTreeMap<_, _> = then.addends.extract_if(.., is_shared).collect();
    otherwise
        .addends
        .retain(|atom, _| !addends.contains_key(atom));
    let mut shared = Parts {
        constant: std::mem::take(&mut otherwise.constant),
        addends,
    };
    then.constant -= &shared.constant;
    let (atom, multiple) = match then.addends.is_empty() && otherwise.addends.is_empty() {
        true => (condition, then.constant),
        false => {
            let (then, otherwise) = (then.build(terms), otherwise.build(terms));
            (terms.ite(condition, then, otherwise), 1.into())
        }
    };
    *shared.addends.entry(atom).or_default() += multiple;
    shared
}

impl Parts {
    fn kept_short(&self, terms: &mut Terms) -> Self {
        if self.addends.len() <= MAX_ADDENDS {
            return self.clone();
        }
        let varying = Self {
            constant: BigInt::ZERO,
            addends: self.addends.clone(),
        }
        .build(terms);
        Self {
            constant: self.constant.clone(),
            addends: BTreeMap::from([(varying, 1.into())]),
        }
    }

    fn build(&self, terms: &mut Terms) -> Term {
        let mut addends = vec![terms.integer(self.constant.clone())];
        for (&atom, multiple) in &self.addends {
            let atom = terms.as_real_number(atom);
            addends.push(terms.scale(Rational::from_integer(multiple.clone()), atom));
        }
        terms.sum(&addends)
    }
}
