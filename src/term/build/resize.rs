//! Changes of width: extensions, slices and concatenation.

use super::Linear;
use crate::term::{Op, Sort, Term, Terms, mask, to_signed};

impl Terms {
    /// Truncates or zero-extends.
    pub fn resize(&mut self, term: Term, width: u32) -> Term {
        match width < self.width(term) {
            true => self.extract(term, 0, width),
            false => self.zero_extend(term, width),
        }
    }

    pub fn zero_extend(&mut self, term: Term, width: u32) -> Term {
        self.extend(Op::ZeroExtend, term, width)
    }

    pub fn sign_extend(&mut self, term: Term, width: u32) -> Term {
        match self.range(term).is_non_negative() {
            true => self.zero_extend(term, width),
            false => self.extend(Op::SignExtend, term, width),
        }
    }

    fn extend(&mut self, op: Op, term: Term, width: u32) -> Term {
        let (from, sort, signed) = (self.width(term), Sort::Bits(width), op == Op::SignExtend);
        if from == width {
            return term;
        }
        let widen = |value| {
            if signed {
                to_signed(value, from) as u128
            } else {
                value
            }
        };
        self.map_constants(term, sort, widen)
            .or_else(|| self.nested(2, |terms| terms.extend_within(op, term, width)))
            .unwrap_or_else(|| self.verbatim(op, sort, &[term]))
    }

    fn extend_within(&mut self, op: Op, term: Term, width: u32) -> Option<Term> {
        let signed = op == Op::SignExtend;
        if let Some([inner]) = self.matches(term, op) {
            return Some(self.extend(op, inner, width));
        }
        if let Some([whole]) = self.matches(term, Op::Extract { low: 0 }) {
            let (range, kept) = (self.range(whole), mask(self.width(term)));
            let half = (kept >> 1) as i128;
            let nothing_lost = match signed {
                true => -half - 1 <= range.signed().0 && range.signed().1 <= half,
                false => range.unsigned().1 <= kept,
            };
            return nothing_lost.then(|| match width < self.width(whole) {
                true => self.extract(whole, 0, width),
                false => self.extend(op, whole, width),
            });
        }
        let sum = self.integer_sum(term, signed)?;
        let mut wide = Linear::zero(width);
        wide.constant = sum.constant as u128 & mask(width);
        for (atom, atom_signed, coefficient) in sum.addends {
            let atom = match self.sort(atom) {
                Sort::Bool => atom,
                _ if atom_signed => self.sign_extend(atom, width),
                _ => self.zero_extend(atom, width),
            };
            wide.add(self, atom, coefficient as u128);
        }
        Some(wide.build(self))
    }

    /// The `width` bits of `term` from bit `low` upwards.
    pub fn extract(&mut self, term: Term, low: u32, width: u32) -> Term {
        if width == self.width(term) {
            return term;
        }
        let sort = Sort::Bits(width);
        self.map_constants(term, sort, |value| value >> low)
            .or_else(|| self.nested(1, |terms| terms.extract_within(term, low, width)))
            .unwrap_or_else(|| self.verbatim(Op::Extract { low }, sort, &[term]))
    }

    fn extract_within(&mut self, term: Term, low: u32, width: u32) -> Option<Term> {
        match (self.op(term), self.operands(term)) {
            (Op::Extract { low: earlier }, &[whole]) => {
                Some(self.extract(whole, earlier + low, width))
            }
            (op @ (Op::ZeroExtend | Op::SignExtend), &[inner]) => {
                let inner_width = self.width(inner);
                if op == Op::ZeroExtend && low >= inner_width {
                    return Some(self.bits(width, 0));
                }
                let low = low.min(inner_width - 1);
                let part = self.extract(inner, low, width.min(inner_width - low));
                Some(self.apply(op, Sort::Bits(width), &[part]))
            }
            (Op::Concat, &[high, rest]) => {
                let seam = self.width(rest);
                Some(if low >= seam {
                    self.extract(high, low - seam, width)
                } else if low + width <= seam {
                    self.extract(rest, low, width)
                } else {
                    let high = self.extract(high, 0, low + width - seam);
                    let rest = self.extract(rest, low, seam - low);
                    self.concat(high, rest)
                })
            }
            (op @ (Op::BitAnd | Op::BitOr | Op::BitXor), &[a, b]) => self.nested(5, |terms| {
                let (a, b) = (terms.extract(a, low, width), terms.extract(b, low, width));
                Some(terms.binary(op, a, b))
            }),
            _ if self.is_linear_combination(term) => {
                self.nested(5, |terms| terms.extract_from_sum(term, low, width))
            }
            (Op::Mul, &[a, b]) if low == 0 => self.nested(5, |terms| {
                let (a, b) = (terms.extract(a, 0, width), terms.extract(b, 0, width));
                Some(terms.mul(a, b))
            }),
            _ => None,
        }
    }

    /// No carry enters a slice that starts no higher than every addend's lowest bit.
    fn extract_from_sum(&mut self, term: Term, low: u32, width: u32) -> Option<Term> {
        let sum = Linear::of(self, term);
        if sum.alignment() < low || sum.addends.iter().any(|addend| addend.atom == term) {
            return None;
        }
        let mut narrow = Linear::zero(width);
        narrow.constant = sum.constant >> low & mask(width);
        for addend in sum.addends {
            let atom = match self.sort(addend.atom) {
                Sort::Bool => addend.atom,
                _ => self.extract(addend.atom, 0, width),
            };
            narrow.add(self, atom, addend.coefficient >> low);
        }
        Some(narrow.build(self))
    }

    pub fn concat(&mut self, high: Term, low: Term) -> Term {
        let seam = self.width(low);
        let width = self.width(high) + seam;
        match (self.as_bits(high), self.as_bits(low)) {
            (Some(high), Some(low)) => self.bits(width, high << seam | low),
            (Some(0), _) => self.zero_extend(low, width),
            _ => self
                .nested(2, |terms| terms.rejoin(high, low))
                .unwrap_or_else(|| self.verbatim(Op::Concat, Sort::Bits(width), &[high, low])),
        }
    }

    /// Puts neighbouring slices of one value together again.
    fn rejoin(&mut self, high: Term, low: Term) -> Option<Term> {
        let seam = self.width(low);
        let width = self.width(high) + seam;
        if let (Some((p, a, b)), Some((q, c, d))) =
            (self.as_constant_choice(high), self.as_constant_choice(low))
            && p == q
        {
            let (then, otherwise) = (
                self.bits(width, a << seam | c),
                self.bits(width, b << seam | d),
            );
            return Some(self.ite(p, then, otherwise));
        }
        let Op::Extract { low: from } = self.op(high) else {
            return None;
        };
        let (whole, from) = (self.operands(high)[0], from.checked_sub(seam)?);
        (self.extract(whole, from, seam) == low).then(|| self.extract(whole, from, width))
    }
}
