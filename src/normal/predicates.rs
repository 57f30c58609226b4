//! Pushes comparisons and bit tests down through choices, which turns questions about data into
//! formulas about conditions.

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Facts, Op, Sort, Term, Terms};

/// Bit positions are terms of this width.
const POSITION: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Pushed(Term),
    /// A comparison of a term with a bound that is free of draws.
    Compare(Op, Term, Term),
    /// The bit of a term at a position that is within its width.
    Bit(Term, Term),
}

/// The results equal `roots` wherever `facts` hold.
pub fn push_predicates(
    terms: &mut Terms,
    roots: &[Term],
    facts: &Facts,
    budget: &Budget,
) -> Result<Vec<Term>> {
    let mut goals = Goals::default();
    let mut push = |&root| {
        goals.solve(Goal::Pushed(root), budget, |goals, goal| {
            let mut pass = Pass {
                terms,
                facts,
                goals,
            };
            match goal {
                Goal::Pushed(term) => pass.pushed(term),
                Goal::Compare(op, term, bound) => pass.compare(op, term, bound),
                Goal::Bit(term, position) => pass.bit(term, position),
            }
        })
    };
    roots.iter().map(&mut push).collect()
}

struct Pass<'a> {
    terms: &'a mut Terms,
    facts: &'a Facts,
    goals: &'a mut Goals<Goal, Term>,
}

impl Pass<'_> {
    fn pushed(&mut self, term: Term) -> Option<Term> {
        let operands = self.goals.need_all(
            self.terms
                .operands(term)
                .iter()
                .map(|&operand| Goal::Pushed(operand)),
        )?;
        let rebuilt = self.terms.rebuild(term, &operands);
        self.atom(rebuilt)
    }

    /// Pushes a comparison whose operands are done.
    fn atom(&mut self, literal: Term) -> Option<Term> {
        let (atom, holds) = self.terms.polarity(literal);
        let Some((goal, positive)) = self.bit_test(atom).or_else(|| self.comparison(atom)) else {
            return Some(literal);
        };
        let pushed = self.goals.need(goal)?;
        Some(self.terms.literal(pushed, holds == positive))
    }

    fn comparison(&self, atom: Term) -> Option<(Goal, bool)> {
        let (op, &[a, b]) = (self.terms.op(atom), self.terms.operands(atom)) else {
            return None;
        };
        let terms = &*self.terms;
        let is_choice_of_data = |term| terms.op(term) == Op::Ite && terms.depends_on_draws(term);
        let (term, bound) = match op {
            _ if !matches!(terms.sort(a), Sort::Bits(_)) => return None,
            Op::Eq | Op::Ult | Op::Slt if terms.is_constant(b) => (a, b),
            Op::Eq if is_choice_of_data(a) && !terms.depends_on_draws(b) => (a, b),
            Op::Eq if is_choice_of_data(b) && !terms.depends_on_draws(a) => (b, a),
            _ => return None,
        };
        matches!(terms.op(term), Op::Ite | Op::BitOr)
            .then_some((Goal::Compare(op, term, bound), true))
    }

    fn compare(&mut self, op: Op, term: Term, bound: Term) -> Option<Term> {
        let side = |part| Goal::Compare(op, part, bound);
        match (self.terms.op(term), self.terms.operands(term)) {
            (Op::Ite, &[condition, then, otherwise]) => {
                let sides = self.goals.need_all([side(then), side(otherwise)])?;
                Some(match self.extremum(op, condition, then, otherwise) {
                    Some(Extremum::Least) => self.terms.or_all(sides),
                    Some(Extremum::Greatest) => self.terms.and_all(sides),
                    None => self.terms.ite(condition, sides[0], sides[1]),
                })
            }
            (Op::BitOr, &[a, b]) if op == Op::Eq && self.terms.as_bits(bound) == Some(0) => {
                let sides = self.goals.need_all([side(a), side(b)])?;
                Some(self.terms.and_all(sides))
            }
            (shape, _) => {
                let leaf = self.terms.binary(op, term, bound);
                match shape {
                    Op::ZeroExtend | Op::SignExtend | Op::BitAnd
                        if self.terms.is_constant(bound) =>
                    {
                        self.atom(leaf)
                    }
                    Op::Input(_) => Some(self.facts.simplify(self.terms, leaf)),
                    _ => Some(leaf),
                }
            }
        }
    }

    /// Whether a choice takes the lesser or the greater of its branches, in the order `op`.
    fn extremum(
        &mut self,
        op: Op,
        condition: Term,
        then: Term,
        otherwise: Term,
    ) -> Option<Extremum> {
        let unsigned_is_signed = [then, otherwise]
            .iter()
            .all(|&side| self.terms.range(side).is_non_negative());
        if op == Op::Eq || (self.terms.op(condition) != op && !unsigned_is_signed) {
            return None;
        }
        let (condition, holds) = self.terms.polarity(condition);
        for (a, b, extremum) in [
            (then, otherwise, Extremum::Least),
            (otherwise, then, Extremum::Greatest),
        ] {
            let (below, above) = (self.terms.binary(op, a, b), self.terms.binary(op, b, a));
            if self.terms.polarity(below) == (condition, holds)
                || self.terms.polarity(above) == (condition, !holds)
            {
                return Some(extremum);
            }
        }
        None
    }

    /// The bit that `atom` tests, and whether it asks for a 1.
    fn bit_test(&mut self, atom: Term) -> Option<(Goal, bool)> {
        let [a, b] = self.terms.matches(atom, Op::Eq)?;
        if self.terms.sort(a) == Sort::Bits(1)
            && matches!(
                self.terms.op(a),
                Op::Extract { .. } | Op::BitAnd | Op::BitOr | Op::Ite
            )
        {
            let lowest = self.terms.bits(POSITION, 0);
            return Some((Goal::Bit(a, lowest), self.terms.as_bits(b)? == 1));
        }
        let (masked, expected) = if self.terms.op(a) == Op::BitAnd {
            (a, b)
        } else {
            (b, a)
        };
        let [x, y] = self.terms.matches(masked, Op::BitAnd)?;
        [(x, y), (y, x)].into_iter().find_map(|(word, mask)| {
            let position = self.sole_bit(mask)?;
            (expected == mask || self.terms.as_bits(expected) == Some(0))
                .then_some((Goal::Bit(word, position), expected == mask))
        })
    }

    /// The position of the one bit that `mask` has set.
    fn sole_bit(&mut self, mask: Term) -> Option<Term> {
        if let Some(value) = self.terms.as_bits(mask) {
            return value
                .is_power_of_two()
                .then(|| self.terms.bits(POSITION, value.trailing_zeros().into()));
        }
        let (mut shift, mut width) = (mask, self.terms.width(mask));
        while let (Op::ZeroExtend | Op::Extract { low: 0 }, &[inner]) =
            (self.terms.op(shift), self.terms.operands(shift))
        {
            (shift, width) = (inner, width.min(self.terms.width(inner)));
        }
        let [one, amount] = self.terms.matches(shift, Op::Shl)?;
        (self.terms.as_bits(one) == Some(1) && self.greatest(amount) < width.into())
            .then(|| self.terms.resize(amount, POSITION))
    }

    fn bit(&mut self, term: Term, position: Term) -> Option<Term> {
        let (highest, width) = (self.greatest(position), u128::from(self.terms.width(term)));
        match (self.terms.op(term), self.terms.operands(term)) {
            (Op::Ite, &[condition, then, otherwise]) => {
                let bits = self
                    .goals
                    .need_all([then, otherwise].map(|side| Goal::Bit(side, position)))?;
                return Some(self.terms.ite(condition, bits[0], bits[1]));
            }
            (op @ (Op::BitAnd | Op::BitOr | Op::BitXor), &[a, b]) => {
                let bits = self
                    .goals
                    .need_all([a, b].map(|side| Goal::Bit(side, position)))?;
                return Some(match op {
                    Op::BitAnd => self.terms.and_all(bits),
                    Op::BitOr => self.terms.or_all(bits),
                    _ => self.terms.xor(bits[0], bits[1]),
                });
            }
            (Op::ZeroExtend | Op::SignExtend, &[inner])
                if highest < self.terms.width(inner).into() =>
            {
                return self.goals.need(Goal::Bit(inner, position));
            }
            (Op::Extract { low }, &[whole]) => {
                let position = self.terms.offset(position, low.into());
                return self.goals.need(Goal::Bit(whole, position));
            }
            (Op::LShr | Op::AShr, &[whole, amount])
                if self.terms.is_constant(position) && self.greatest(amount) < width - highest =>
            {
                let amount = self.terms.resize(amount, POSITION);
                let position = self.terms.add(position, amount);
                return self.goals.need(Goal::Bit(whole, position));
            }
            _ => {}
        }
        Some(self.leaf_bit(term, position))
    }

    fn leaf_bit(&mut self, term: Term, position: Term) -> Term {
        if let Some(set) = self.sole_bit(term) {
            return self.terms.eq(set, position);
        }
        let amount = self.terms.resize(position, self.terms.width(term));
        let shifted = self.terms.binary(Op::LShr, term, amount);
        let lowest = self.terms.extract(shifted, 0, 1);
        self.terms.bits_to_bool(lowest)
    }

    fn greatest(&self, term: Term) -> u128 {
        self.terms.range(term).unsigned().1
    }
}

enum Extremum {
    Least,
    Greatest,
}
