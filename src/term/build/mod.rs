//! The simplifying constructors. Their canonical forms:
//!
//! - Operands of commutative operators are ordered by id. A constant comes first in a sum or a
//!   product, and last anywhere else.
//! - `or` is a negated `and` of negations. No `ite` tests a negation or has a Boolean constant
//!   as a branch, and what its branches share (addends, conjuncts) stands outside it.
//! - Sums are linear combinations with like terms collected. A choice between two constants
//!   counts as a multiple of its condition.
//! - Shifts, masks and divisions by powers of two are products and bit slices.
//! - A count that equals its least or its greatest value is a conjunction, and a bit that is set
//!   only when it is clear is simply set.
//! - Comparisons and slices are as narrow as their operands allow, and unsigned when no operand
//!   can be negative. Whatever the ranges decide is a constant.
//! - A draw is no wider than its greatest value, and a draw with two values is a coin.
//!
//! Long sums and conjunctions that grow one operand at a time nest rather than flatten, since
//! copying them at each step would take quadratic time.

mod array;
mod bitwise;
mod boolean;
mod choice;
mod compare;
mod division;
mod draw;
mod linear;
mod masks;
mod real;
mod resize;

use linear::Addend;
pub use linear::Linear;
pub use masks::BitTest;

use super::{Op, Sort, Term, Terms, semantics};

impl Terms {
    /// Builds any node that is not a constant, through its simplifying constructor.
    pub fn apply(&mut self, op: Op, sort: Sort, operands: &[Term]) -> Term {
        match (op, operands) {
            (Op::And, _) => self.and_all(operands.iter().copied()),
            (Op::Add, _) => self.sum(operands),
            (Op::Mul, _) => self.product(operands),
            (Op::Table, _) => self.table(operands),
            (Op::Not, &[a]) => self.not(a),
            (Op::ZeroExtend, &[a]) => self.zero_extend(a, sort.width()),
            (Op::SignExtend, &[a]) => self.sign_extend(a, sort.width()),
            (Op::Extract { low }, &[a]) => self.extract(a, low, sort.width()),
            (Op::ToReal, &[a]) => self.unsigned_real(a),
            (Op::Coin(id), &[num, den]) => self.coin_with_id(id, num, den),
            (Op::Ite, &[condition, a, b]) => self.ite(condition, a, b),
            (Op::Update, &[array, index, element]) => self.update(array, index, element),
            (_, &[a, b]) => self.binary(op, a, b),
            _ => self.verbatim(op, sort, operands),
        }
    }

    /// `term` with other operands.
    pub fn rebuild(&mut self, term: Term, operands: &[Term]) -> Term {
        if operands == self.operands(term) {
            return term;
        }
        self.apply(self.op(term), self.sort(term), operands)
    }

    pub fn binary(&mut self, op: Op, a: Term, b: Term) -> Term {
        match op {
            Op::And => self.and(a, b),
            Op::Eq => self.eq(a, b),
            Op::Ult | Op::Slt => self.order(op, a, b),
            Op::Less => self.less(a, b),
            Op::Add => self.add(a, b),
            Op::Mul => self.mul(a, b),
            Op::Div => self.div(a, b),
            Op::Concat => self.concat(a, b),
            Op::Select => self.select(a, b),
            Op::UDiv | Op::URem | Op::SDiv | Op::SRem => self.division(op, a, b),
            Op::Shl | Op::LShr | Op::AShr => self.shift(op, a, b),
            Op::BitAnd | Op::BitOr | Op::BitXor => self.bitwise(op, a, b),
            _ => unreachable!("{op:?} does not take two operands"),
        }
    }

    /// The condition and both values of a choice between two machine constants.
    pub fn as_constant_choice(&self, term: Term) -> Option<(Term, u128, u128)> {
        let [condition, then, otherwise] = self.matches(term, Op::Ite)?;
        Some((condition, self.as_bits(then)?, self.as_bits(otherwise)?))
    }

    /// Applies `f` to a constant, or to both sides of a choice between constants.
    fn map_constants(&mut self, term: Term, sort: Sort, f: impl Fn(u128) -> u128) -> Option<Term> {
        let image =
            |terms: &mut Self, value| terms.constant(sort, super::Value::of(sort, f(value)));
        if let Some(value) = self.as_bits(term) {
            return Some(image(self, value));
        }
        let (condition, then, otherwise) = self.as_constant_choice(term)?;
        let (then, otherwise) = (image(self, then), image(self, otherwise));
        Some(self.ite(condition, then, otherwise))
    }

    /// Computes a binary operator on a constant and a constant, or a choice between two.
    fn fold(&mut self, op: Op, sort: Sort, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        match (self.as_bits(a), self.as_bits(b)) {
            (_, Some(b)) => self.map_constants(a, sort, |a| semantics::binary(op, width, a, b)),
            (Some(a), _) => self.map_constants(b, sort, |b| semantics::binary(op, width, a, b)),
            _ => None,
        }
    }

    /// Orders the operands of a commutative operator.
    fn ordered(&self, a: Term, b: Term) -> (Term, Term) {
        let key = |term| (self.is_constant(term), term);
        if key(a) <= key(b) { (a, b) } else { (b, a) }
    }
}
