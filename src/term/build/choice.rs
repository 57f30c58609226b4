//! If-then-else.

use super::Linear;
use crate::term::{Op, Sort, Term, Terms};

impl Terms {
    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        if let Some(holds) = self.as_bool(condition) {
            return if holds { then } else { otherwise };
        }
        let (condition, then, otherwise) = match self.negated(condition) {
            Some(inner) => (inner, otherwise, then),
            None => (condition, then, otherwise),
        };
        let then = self.branch_under(then, condition, true);
        let otherwise = self.branch_under(otherwise, condition, false);
        if then == otherwise {
            return then;
        }
        let sort = self.sort(then);
        self.nested(2, |terms| match sort {
            Sort::Bool => terms.boolean_ite(condition, then, otherwise),
            Sort::Bits(_) => terms
                .hoist_addends(condition, then, otherwise)
                .or_else(|| terms.hoist_xor(condition, then, otherwise))
                .or_else(|| terms.test_and_set(condition, then, otherwise))
                .or_else(|| terms.join_conditions(condition, then, otherwise)),
            Sort::Array(_) => terms.guard_update(condition, then, otherwise),
            Sort::Real => None,
        })
        .unwrap_or_else(|| self.verbatim(Op::Ite, sort, &[condition, then, otherwise]))
    }

    /// 1 if `condition` holds, else 0.
    pub fn bool_to_bits(&mut self, condition: Term, width: u32) -> Term {
        let (one, zero) = (self.bits(width, 1), self.bits(width, 0));
        self.ite(condition, one, zero)
    }

    /// Whether `term` is other than 0.
    pub fn bits_to_bool(&mut self, term: Term) -> Term {
        let is_zero = self.equals(term, 0);
        self.not(is_zero)
    }

    /// `branch`, given that `condition` is known to be `holds`.
    fn branch_under(&self, branch: Term, condition: Term, holds: bool) -> Term {
        match (self.matches(branch, Op::Ite), self.polarity(branch)) {
            (Some([inner, then, _]), _) if inner == condition && holds => then,
            (Some([inner, _, otherwise]), _) if inner == condition => otherwise,
            (_, (atom, positive)) if atom == condition => self.bool(positive == holds),
            _ => branch,
        }
    }

    fn boolean_ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Option<Term> {
        match (self.as_bool(then), self.as_bool(otherwise)) {
            (Some(true), _) => return Some(self.or(condition, otherwise)),
            (_, Some(true)) => return Some(self.implies(condition, then)),
            (_, Some(false)) => return Some(self.and(condition, then)),
            (Some(false), _) => {
                let refuted = self.not(condition);
                return Some(self.and(refuted, otherwise));
            }
            (None, None) => {}
        }
        if let Some(hoisted) = self.hoist_conjuncts(condition, then, otherwise) {
            return Some(hoisted);
        }
        let is_disjunction = |term| {
            self.negated(term)
                .is_some_and(|inner| self.op(inner) == Op::And)
        };
        if !is_disjunction(then) && !is_disjunction(otherwise) {
            return None;
        }
        let (not_then, not_otherwise) = (self.not(then), self.not(otherwise));
        let hoisted = self.hoist_conjuncts(condition, not_then, not_otherwise)?;
        Some(self.not(hoisted))
    }

    fn hoist_conjuncts(&mut self, condition: Term, then: Term, otherwise: Term) -> Option<Term> {
        let (shared, then, otherwise) = self.shared_conjuncts(then, otherwise)?;
        let rest = self.ite(condition, then, otherwise);
        Some(self.and(shared, rest))
    }

    /// `c ? x + a : x + b` is `x + (c ? a : b)`, which keeps counters linear.
    fn hoist_addends(&mut self, condition: Term, then: Term, otherwise: Term) -> Option<Term> {
        let are_choices = [then, otherwise]
            .iter()
            .all(|&side| self.as_constant_choice(side).is_some());
        if self.op(then) != Op::Add && self.op(otherwise) != Op::Add && !are_choices {
            return None;
        }
        let view = |term, other| match self.operands(other).contains(&term) {
            true => Linear::of(self, term),
            false => Linear::opened(self, term),
        };
        let (mut then, mut otherwise) = (view(then, otherwise), view(otherwise, then));
        let shared = then.take_shared(&mut otherwise)?;
        let [shared, then, otherwise] = [shared, then, otherwise].map(|sum| sum.build(self));
        let rest = self.ite(condition, then, otherwise);
        Some(self.add(shared, rest))
    }

    /// `c ? x ^ a : x` is `x ^ (c ? a : 0)`.
    fn hoist_xor(&mut self, condition: Term, then: Term, otherwise: Term) -> Option<Term> {
        let changed = |(side, base, taken)| {
            let [a, b] = self
                .matches(side, Op::BitXor)
                .filter(|operands| operands.contains(&base))?;
            Some((base, if a == base { b } else { a }, taken))
        };
        let (base, change, taken) = [(then, otherwise, true), (otherwise, then, false)]
            .into_iter()
            .find_map(changed)?;
        let (condition, zero) = (self.literal(condition, taken), self.constant_like(base, 0));
        let change = self.ite(condition, change, zero);
        Some(self.binary(Op::BitXor, base, change))
    }

    /// Two nested choices between the same two values are one.
    fn join_conditions(&mut self, condition: Term, then: Term, otherwise: Term) -> Option<Term> {
        for (inner, other, taken) in [(then, otherwise, true), (otherwise, then, false)] {
            let Some([inner_condition, a, b]) = self.matches(inner, Op::Ite) else {
                continue;
            };
            if a == other || b == other {
                let outer = self.literal(condition, taken);
                let inner = self.literal(inner_condition, b == other);
                let both = self.and(outer, inner);
                return Some(self.ite(both, if b == other { a } else { b }, other));
            }
        }
        None
    }
}
