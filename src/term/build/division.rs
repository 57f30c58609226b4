//! Quotients and remainders of machine integers.

use super::Linear;
use crate::term::{Op, Term, Terms, bits_needed};

impl Terms {
    pub(super) fn division(&mut self, op: Op, a: Term, b: Term) -> Term {
        let positive = self.range(a).is_non_negative() && self.range(b).is_non_negative();
        let op = match op {
            Op::SDiv if positive => Op::UDiv,
            Op::SRem if positive => Op::URem,
            _ => op,
        };
        let sort = self.sort(a);
        let by_constant = |terms: &mut Self| terms.divide_by(op, a, terms.as_bits(b)?);
        self.fold(op, sort, a, b)
            .or_else(|| self.nested(2, by_constant))
            .unwrap_or_else(|| self.verbatim(op, sort, &[a, b]))
    }

    fn divide_by(&mut self, op: Op, term: Term, divisor: u128) -> Option<Term> {
        let width = self.width(term);
        let (least, greatest) = self.range(term).unsigned();
        match op {
            _ if divisor == 0 => None,
            Op::SDiv | Op::SRem => None,
            Op::UDiv if divisor.is_power_of_two() => {
                let amount = self.bits(width, divisor.trailing_zeros().into());
                Some(self.shift(Op::LShr, term, amount))
            }
            Op::URem if divisor.is_power_of_two() => {
                let low_bits = self.bits(width, divisor - 1);
                Some(self.bitwise(Op::BitAnd, term, low_bits))
            }
            Op::URem if least / divisor == greatest / divisor => {
                Some(self.offset(term, (least - least % divisor).wrapping_neg()))
            }
            _ => self
                .divide_narrow(op, term, divisor)
                .or_else(|| self.divide_sum(op, term, divisor)),
        }
    }

    fn divide_narrow(&mut self, op: Op, term: Term, divisor: u128) -> Option<Term> {
        let [inner] = self.matches(term, Op::ZeroExtend)?;
        (bits_needed(divisor) <= self.width(inner)).then(|| {
            let divisor = self.constant_like(inner, divisor);
            let narrow = self.division(op, inner, divisor);
            self.zero_extend(narrow, self.width(term))
        })
    }

    /// Divides a sum that never wraps, and whose coefficients are multiples of the divisor.
    fn divide_sum(&mut self, op: Op, term: Term, divisor: u128) -> Option<Term> {
        let (sum, width) = (self.integer_sum(term, false)?, self.width(term));
        let divisor = i128::try_from(divisor).ok()?;
        if sum
            .addends
            .iter()
            .any(|&(_, _, coefficient)| coefficient % divisor != 0)
        {
            return None;
        } else if op == Op::URem {
            return Some(self.bits(width, sum.constant.rem_euclid(divisor) as u128));
        }
        let mut quotient = Linear::zero(width);
        let whole = self.bits(width, sum.constant.div_euclid(divisor) as u128);
        quotient.add(self, whole, 1);
        for (atom, _, coefficient) in sum.addends {
            quotient.add(self, atom, (coefficient / divisor) as u128);
        }
        Some(quotient.build(self))
    }
}
