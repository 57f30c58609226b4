//! Equality and order.

use num_integer::Integer;

use super::{Addend, Linear};
use crate::term::semantics::sign_bit;
use crate::term::{Op, Sort, Term, Terms, mask, odd_inverse, to_signed};

impl Terms {
    pub fn eq(&mut self, a: Term, b: Term) -> Term {
        if a == b {
            return Term::TRUE;
        }
        let (a, b) = self.ordered(a, b);
        let simplified = match self.sort(a) {
            Sort::Bool => return self.iff(a, b),
            Sort::Real => self.compare_real_constants(Op::Eq, a, b),
            _ => self
                .settle(Op::Eq, a, b)
                .or_else(|| self.nested(1, |terms| terms.equate(a, b))),
        };
        simplified.unwrap_or_else(|| self.verbatim(Op::Eq, Sort::Bool, &[a, b]))
    }

    /// Whether `term` has the constant `value`.
    pub fn equals(&mut self, term: Term, value: u128) -> Term {
        let value = self.constant_like(term, value);
        self.eq(term, value)
    }

    pub fn ult(&mut self, a: Term, b: Term) -> Term {
        self.order(Op::Ult, a, b)
    }

    pub fn slt(&mut self, a: Term, b: Term) -> Term {
        self.order(Op::Slt, a, b)
    }

    pub fn ule(&mut self, a: Term, b: Term) -> Term {
        let greater = self.ult(b, a);
        self.not(greater)
    }

    pub(super) fn order(&mut self, op: Op, a: Term, b: Term) -> Term {
        if a == b {
            return Term::FALSE;
        }
        let signs_matter = !self.range(a).is_non_negative() || !self.range(b).is_non_negative();
        let op = if signs_matter { op } else { Op::Ult };
        self.settle(op, a, b)
            .or_else(|| self.nested(1, |terms| terms.reorder(op, a, b)))
            .unwrap_or_else(|| self.verbatim(op, Sort::Bool, &[a, b]))
    }

    fn iff(&mut self, a: Term, b: Term) -> Term {
        if let Some(holds) = self.as_bool(b) {
            return self.literal(a, holds);
        }
        let ((a, a_holds), (b, b_holds)) = (self.polarity(a), self.polarity(b));
        let same = match a == b {
            true => Term::TRUE,
            false => self.verbatim(Op::Eq, Sort::Bool, &[a.min(b), a.max(b)]),
        };
        self.literal(same, a_holds == b_holds)
    }

    /// Decides a comparison from ranges and constants.
    fn settle(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let decided = self.range(a).compare(op, self.range(b));
        decided
            .map(|holds| self.bool(holds))
            .or_else(|| self.fold(op, Sort::Bool, a, b))
    }

    fn equate(&mut self, a: Term, b: Term) -> Option<Term> {
        if self.is_linear_combination(a) || self.is_linear_combination(b) {
            return self.solve_linear(Linear::difference(self, a, b));
        }
        if let (Some((p, a1, a0)), Some((q, b1, b0))) =
            (self.as_constant_choice(a), self.as_constant_choice(b))
            && (a1.min(a0), a1.max(a0)) == (b1.min(b0), b1.max(b0))
        {
            let same = self.eq(p, q);
            return Some(self.literal(same, a1 == b1));
        }
        if let Some((a, b)) = self
            .narrowed(Op::ZeroExtend, a, b)
            .or_else(|| self.narrowed(Op::SignExtend, a, b))
        {
            return Some(self.eq(a, b));
        }
        if let Some([high, low]) = self.matches(a, Op::Concat)
            && matches!(self.op(b), Op::Concat | Op::Constant)
        {
            let (other_high, other_low) = (
                self.extract(b, self.width(low), self.width(high)),
                self.extract(b, 0, self.width(low)),
            );
            let (high, low) = (self.eq(high, other_high), self.eq(low, other_low));
            return Some(self.and(high, low));
        }
        self.equate_with_constant(a, self.as_bits(b)?)
    }

    fn equate_with_constant(&mut self, term: Term, value: u128) -> Option<Term> {
        if let Some([x, y]) = self.matches(term, Op::BitXor) {
            if let Some(flipped) = self.as_bits(y) {
                return Some(self.equals(x, value ^ flipped));
            } else if value == 0 {
                return Some(self.eq(x, y));
            }
        }

        let range = self.range(term);
        (range.span() == 1 && value == range.start()).then(|| {
            let other = self.equals(term, value.wrapping_add(1));
            self.not(other)
        })
    }

    /// Whether `sum` is 0.
    fn solve_linear(&mut self, mut sum: Linear) -> Option<Term> {
        let (width, alignment) = (sum.width, sum.alignment());
        if sum.addends.is_empty() || sum.constant.trailing_zeros() < alignment {
            return Some(self.bool(sum.constant == 0));
        }
        if let Some(all) = self.at_an_extreme(&sum) {
            return Some(all);
        } else if alignment > 0 {
            let halved = sum
                .map(|k| (to_signed(k, width) >> alignment) as u128)
                .build(self);
            let significant = self.extract(halved, 0, width - alignment);
            return Some(self.equals(significant, 0));
        }
        match sum.addends[..] {
            [
                Addend {
                    atom, coefficient, ..
                },
            ] => {
                let value = sum
                    .constant
                    .wrapping_neg()
                    .wrapping_mul(odd_inverse(coefficient));
                let value = self.bits(width, value);
                let atom = self.as_number(atom, width);
                Some(self.eq(atom, value))
            }
            [x, y]
                if sum.constant == 0
                    && x.coefficient.wrapping_add(y.coefficient) & mask(width) == 0 =>
            {
                let (x, y) = (self.as_number(x.atom, width), self.as_number(y.atom, width));
                Some(self.eq(x, y))
            }
            _ => {
                let negative = |k: u128| k > sign_bit(width);
                let leading = sum
                    .addends
                    .iter()
                    .find(|addend| addend.coefficient != sign_bit(width));
                if leading.is_some_and(|addend| negative(addend.coefficient)) {
                    sum = sum.map(u128::wrapping_neg);
                }
                let value = self.bits(width, std::mem::take(&mut sum.constant).wrapping_neg());
                let varying = sum.build(self);
                Some(self.verbatim(Op::Eq, Sort::Bool, &[varying, value]))
            }
        }
    }

    /// A sum that is 0 only at one end of its range has every addend at that end. So `count == n`
    /// of `n` truth values is their conjunction.
    fn at_an_extreme(&mut self, sum: &Linear) -> Option<Term> {
        let (mut least, mut span, mut ends) = (sum.constant, 0u128, Vec::new());
        for addend in sum.addends.iter().filter(|_| sum.addends.len() > 1) {
            let (range, factor) = (
                self.range(addend.atom),
                to_signed(addend.coefficient, sum.width),
            );
            span = span
                .checked_add(range.span().checked_mul(factor.unsigned_abs())?)
                .filter(|&span| span < mask(sum.width))?;
            let (first, last) = (range.start(), range.start().wrapping_add(range.span()));
            let (low, high) = if factor > 0 {
                (first, last)
            } else {
                (last, first)
            };
            least = least.wrapping_add(low.wrapping_mul(addend.coefficient));
            ends.push((addend.atom, [low, high]));
        }
        let end = [0, span]
            .iter()
            .position(|&step| least.wrapping_add(step) & mask(sum.width) == 0)
            .filter(|_| span > 0)?;
        self.nested(5, |terms| {
            let each: Vec<_> = ends
                .into_iter()
                .map(|(atom, ends)| terms.equals(atom, ends[end]))
                .collect();
            Some(terms.and_all(each))
        })
    }

    /// An atom of a sum as a machine integer.
    pub fn as_number(&mut self, atom: Term, width: u32) -> Term {
        match self.sort(atom) {
            Sort::Bool => self.bool_to_bits(atom, width),
            _ => atom,
        }
    }

    /// Strips from both operands the high bits that `extension` added. Ranges have already
    /// settled any comparison with a constant that the extension cannot produce.
    fn narrowed(&mut self, extension: Op, a: Term, b: Term) -> Option<(Term, Term)> {
        let needed = |term| match (self.matches(term, extension), self.as_bits(term)) {
            (Some([inner]), _) => Some(self.width(inner)),
            (_, Some(value)) if extension == Op::ZeroExtend => Some(128 - value.leading_zeros()),
            (_, Some(value)) => {
                let value = to_signed(value, self.width(term));
                Some(129 - (value ^ value >> 127).leading_zeros())
            }
            _ => None,
        };
        let width = needed(a)?.max(needed(b)?);
        (0 < width && width < self.width(a))
            .then(|| (self.extract(a, 0, width), self.extract(b, 0, width)))
    }

    fn reorder(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        if let Some(bound) = self.as_bits(a) {
            // The ranges left this open, so the bound is not the greatest value.
            let next = self.constant_like(a, bound.wrapping_add(1));
            let at_most = self.order(op, b, next);
            return Some(self.not(at_most));
        }
        if let Some((a, b)) = self.narrowed(Op::ZeroExtend, a, b) {
            return Some(self.ult(a, b));
        }
        if let Some((a, b)) = self.narrowed(Op::SignExtend, a, b) {
            return Some(self.order(op, a, b));
        }
        match self.as_bits(b) {
            Some(bound) => self.bound(op, a, bound),
            None => self.cancel(op, a, b),
        }
    }

    /// Whether `term` is below a constant.
    fn bound(&mut self, op: Op, term: Term, bound: u128) -> Option<Term> {
        let (width, range, signed) = (self.width(term), self.range(term), op == Op::Slt);
        let (least, greatest) = match signed {
            true => (range.signed().0 as u128, range.signed().1 as u128),
            false => range.unsigned(),
        };
        if least.wrapping_add(1) & mask(width) == bound {
            return Some(self.equals(term, least));
        } else if greatest & mask(width) == bound {
            let at_top = self.equals(term, greatest);
            return Some(self.not(at_top));
        }
        let sum = self.integer_sum(term, signed).filter(|_| width <= 64)?;
        let [(atom, atom_signed, coefficient)] = sum.addends[..] else {
            return None;
        };
        let room = if signed {
            to_signed(bound, width)
        } else {
            bound as i128
        } - sum.constant;
        let limit = match coefficient > 0 {
            true => Integer::div_ceil(&room, &coefficient),
            false => Integer::div_floor(&room, &coefficient) + 1,
        };
        let (atom, limit) = (self.as_number(atom, width), self.bits(width, limit as u128));
        let below = self.order(if atom_signed { Op::Slt } else { Op::Ult }, atom, limit);
        Some(self.literal(below, coefficient > 0))
    }

    /// Compares two sums that share addends by the sign of their difference.
    fn cancel(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        if width > 64 || (self.op(a) != Op::Add && self.op(b) != Op::Add) {
            return None;
        }
        let ends = |term| match (op, self.range(term)) {
            (Op::Slt, range) => range.signed(),
            (_, range) => (range.unsigned().0 as i128, range.unsigned().1 as i128),
        };
        let ((least_a, greatest_a), (least_b, greatest_b)) = (ends(a), ends(b));
        let half = sign_bit(width) as i128;
        let difference = Linear::difference(self, a, b);
        let fits = least_a - greatest_b >= -half && greatest_a - least_b < half;
        (fits && difference.addends.len() <= 1).then(|| {
            let (difference, zero) = (difference.build(self), self.bits(width, 0));
            self.slt(difference, zero)
        })
    }
}
