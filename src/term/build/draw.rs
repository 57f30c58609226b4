//! Random draws. Each has an id of its own, so two draws are never one node.

use crate::term::{Op, Sort, Term, Terms, bits_needed};

impl Terms {
    /// A new draw, uniform on `0..=greatest`.
    pub fn draw(&mut self, greatest: Term) -> Term {
        let width = self.width(greatest);
        if self.as_bits(greatest) == Some(1) {
            let (one, two) = (self.bits(2, 1), self.bits(2, 2));
            let heads = self.coin(one, two);
            return self.bool_to_bits(heads, width);
        }
        let needed = bits_needed(self.range(greatest).unsigned().1);
        let (id, greatest) = (self.fresh_id(), self.extract(greatest, 0, needed));
        let draw = self.verbatim(Op::Draw(id), Sort::Bits(needed), &[greatest]);
        self.zero_extend(draw, width)
    }

    /// A new draw that is true with probability `numerator / denominator`.
    pub fn coin(&mut self, numerator: Term, denominator: Term) -> Term {
        let id = self.fresh_id();
        self.coin_with_id(id, numerator, denominator)
    }

    pub(super) fn coin_with_id(&mut self, id: u32, numerator: Term, denominator: Term) -> Term {
        match (self.as_bits(numerator), self.as_bits(denominator)) {
            (Some(0), _) | (_, Some(0)) => Term::FALSE,
            (Some(num), Some(den)) if num >= den => self.bool(num == den),
            _ if numerator == denominator => self.bits_to_bool(numerator),
            _ => self.verbatim(Op::Coin(id), Sort::Bool, &[numerator, denominator]),
        }
    }

    /// The value of a draw with these operands, as a function of `choice`, a variable of the
    /// same sort: it takes exactly the values that have a probability above 0.
    pub fn possible_outcome(&mut self, operands: &[Term], choice: Term) -> Term {
        match *operands {
            [numerator, denominator] => {
                let (possible, valid) = (
                    self.bits_to_bool(numerator),
                    self.ule(numerator, denominator),
                );
                let certain = self.eq(numerator, denominator);
                let chosen = self.or(certain, choice);
                self.and_all([possible, valid, chosen])
            }
            _ => {
                let within = self.ule(choice, operands[0]);
                self.ite(within, choice, operands[0])
            }
        }
    }
}
