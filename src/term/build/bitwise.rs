//! Bitwise operators and shifts.

use crate::term::{Op, Sort, Term, Terms, bits_needed, mask, semantics};

impl Terms {
    pub(super) fn bitwise(&mut self, op: Op, a: Term, b: Term) -> Term {
        let ((a, b), sort) = (self.ordered(a, b), self.sort(a));
        if a == b {
            return if op == Op::BitXor {
                self.constant_like(a, 0)
            } else {
                a
            };
        }
        let simplify = |terms: &mut Self| match terms.as_bits(b) {
            Some(constant) => terms.bitwise_with_constant(op, a, constant),
            None => terms.bitwise_on_truths(op, a, b),
        };
        self.fold(op, sort, a, b)
            .or_else(|| self.nested(2, simplify))
            .unwrap_or_else(|| self.verbatim(op, sort, &[a, b]))
    }

    fn bitwise_with_constant(&mut self, op: Op, term: Term, constant: u128) -> Option<Term> {
        let width = self.width(term);
        let in_use = mask(bits_needed(self.range(term).unsigned().1));
        match op {
            Op::BitAnd if constant & in_use == 0 => Some(self.bits(width, 0)),
            Op::BitAnd if constant & in_use == in_use => Some(term),
            Op::BitAnd if constant == mask(bits_needed(constant)) => {
                let low = self.extract(term, 0, bits_needed(constant));
                Some(self.zero_extend(low, width))
            }
            Op::BitOr | Op::BitXor if constant == 0 => Some(term),
            Op::BitOr if constant & in_use == in_use => Some(self.bits(width, constant)),
            _ => {
                let [inner, earlier] = self.matches(term, op)?;
                let both = semantics::binary(op, width, self.as_bits(earlier)?, constant);
                let both = self.bits(width, both);
                Some(self.bitwise(op, inner, both))
            }
        }
    }

    /// On values that are 0 or 1, the bitwise operators are the logical ones.
    fn bitwise_on_truths(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        if self.range(a).unsigned().1 > 1 || self.range(b).unsigned().1 > 1 {
            return None;
        }
        let (p, q) = (self.bits_to_bool(a), self.bits_to_bool(b));
        let truth = match op {
            Op::BitAnd => self.and(p, q),
            Op::BitOr => self.or(p, q),
            _ => self.xor(p, q),
        };
        Some(self.bool_to_bits(truth, self.width(a)))
    }

    pub(super) fn shift(&mut self, op: Op, term: Term, amount: Term) -> Term {
        let width = self.width(term);
        let op = if op == Op::AShr && self.range(term).is_non_negative() {
            Op::LShr
        } else {
            op
        };
        if let Some(folded) = self.fold(op, Sort::Bits(width), term, amount) {
            return folded;
        }
        let Some(amount) = self.as_bits(amount) else {
            return self.verbatim(op, Sort::Bits(width), &[term, amount]);
        };
        let amount = amount.min(width.into()) as u32;
        match op {
            Op::AShr => {
                let amount = amount.min(width - 1);
                let kept = self.extract(term, amount, width - amount);
                self.sign_extend(kept, width)
            }
            _ if amount == width => self.bits(width, 0),
            Op::LShr => {
                let kept = self.extract(term, amount, width - amount);
                self.zero_extend(kept, width)
            }
            _ => {
                let power = self.bits(width, 1 << amount);
                self.mul(term, power)
            }
        }
    }
}
