//! Recognises tests of single bits.

use crate::term::{Op, Sort, Term, Terms};

/// Bit positions are terms of this width.
const POSITION: u32 = 8;

/// Whether the bit of `word` at `position`, which is within its width, is `set`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BitTest {
    pub word: Term,
    pub position: Term,
    pub set: bool,
}

impl Terms {
    /// `literal` as a test of one bit, however it is masked or shifted out.
    pub fn as_bit_test(&mut self, literal: Term) -> Option<BitTest> {
        let (atom, holds) = self.polarity(literal);
        let [a, b] = self.matches(atom, Op::Eq)?;
        if self.sort(a) == Sort::Bits(1) && !self.op(a).is_variable() {
            let set = (self.as_bits(b)? == 1) == holds;
            let lowest = self.bits(POSITION, 0);
            return Some(self.stripped(BitTest {
                word: a,
                position: lowest,
                set,
            }));
        }
        let (masked, expected) = if self.op(a) == Op::BitAnd {
            (a, b)
        } else {
            (b, a)
        };
        let [x, y] = self.matches(masked, Op::BitAnd)?;
        let test = [(x, y), (y, x)].into_iter().find_map(|(word, mask)| {
            let position = self.sole_bit(mask)?;
            let set = (expected == mask) == holds;
            (expected == mask || self.as_bits(expected) == Some(0)).then_some(BitTest {
                word,
                position,
                set,
            })
        })?;
        Some(self.stripped(test))
    }

    /// The same test on what its word was extended, sliced or shifted from.
    pub fn stripped(&mut self, mut test: BitTest) -> BitTest {
        loop {
            let highest = self.range(test.position).unsigned().1;
            let width = u128::from(self.width(test.word));
            (test.word, test.position) = match (self.op(test.word), self.operands(test.word)) {
                (Op::ZeroExtend | Op::SignExtend, &[inner])
                    if highest < self.width(inner).into() =>
                {
                    (inner, test.position)
                }
                (Op::Extract { low }, &[whole]) => (whole, self.offset(test.position, low.into())),
                (Op::LShr | Op::AShr, &[whole, amount])
                    if self.is_constant(test.position)
                        && self.range(amount).unsigned().1 < width - highest =>
                {
                    let amount = self.resize(amount, POSITION);
                    (whole, self.add(test.position, amount))
                }
                _ => return test,
            };
        }
    }

    /// The position of the one bit that `mask` has set.
    pub fn sole_bit(&mut self, mask: Term) -> Option<Term> {
        if let Some(value) = self.as_bits(mask) {
            return value
                .is_power_of_two()
                .then(|| self.bits(POSITION, value.trailing_zeros().into()));
        }
        let (mut shift, mut width) = (mask, self.width(mask));
        while let (Op::ZeroExtend | Op::Extract { low: 0 }, &[inner]) =
            (self.op(shift), self.operands(shift))
        {
            (shift, width) = (inner, width.min(self.width(inner)));
        }
        let [one, amount] = self.matches(shift, Op::Shl)?;
        (self.as_bits(one) == Some(1) && self.range(amount).unsigned().1 < width.into())
            .then(|| self.resize(amount, POSITION))
    }

    /// Setting a bit only if it is clear is setting it.
    pub(super) fn test_and_set(
        &mut self,
        condition: Term,
        then: Term,
        otherwise: Term,
    ) -> Option<Term> {
        for (marked, word, set) in [(then, otherwise, false), (otherwise, then, true)] {
            let Some([a, b]) = self
                .matches(marked, Op::BitOr)
                .filter(|operands| operands.contains(&word))
            else {
                continue;
            };
            let position = self.sole_bit(if a == word { b } else { a })?;
            let expected = self.stripped(BitTest {
                word,
                position,
                set,
            });
            return (self.as_bit_test(condition)? == expected).then_some(marked);
        }
        None
    }
}
