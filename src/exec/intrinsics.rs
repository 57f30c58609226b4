//! LLVM's integer intrinsics, written once for concrete and symbolic values.

use smallvec::{SmallVec, smallvec};

use super::machine::Machine;
use super::state::State;
use super::value::Value;
use crate::ir::{Arithmetic, BinaryOp, Comparison, Intrinsic, Signedness};
use crate::term::{Range, Terms, mask};

pub type Results = SmallVec<[Value; 2]>;

impl Machine<'_> {
    /// `None` if there are too few arguments. `width` is that of the first result.
    pub fn intrinsic(
        &mut self,
        state: &State,
        intrinsic: Intrinsic,
        arguments: &[Value],
        width: u32,
    ) -> Option<Results> {
        let argument = |index: usize| arguments.get(index).copied();
        let (a, terms) = (argument(0)?, &mut *self.terms);
        let result = match intrinsic {
            Intrinsic::WithOverflow(op, sign) => {
                let (b, wrapped) = (argument(1)?, a.binary(terms, operator(op), argument(1)?));
                return Some(smallvec![wrapped, self.overflows(state, op, sign, a, b)]);
            }
            Intrinsic::Saturating(op, sign) => self.saturate(state, op, sign, a, argument(1)?),
            Intrinsic::Min(sign) => {
                less(terms, sign, argument(1)?, a).select(terms, argument(1)?, a)
            }
            Intrinsic::Max(sign) => {
                less(terms, sign, a, argument(1)?).select(terms, argument(1)?, a)
            }
            Intrinsic::ThreeWayCompare(sign) => {
                let above = less(terms, sign, argument(1)?, a).resize(terms, width);
                less(terms, sign, a, argument(1)?).select(
                    terms,
                    Value::new(width, u128::MAX),
                    above,
                )
            }
            Intrinsic::Abs => {
                let negated = a.constant(terms, 0).binary(terms, BinaryOp::Sub, a);
                is_negative(terms, a).select(terms, negated, a)
            }
            Intrinsic::CountOnes => count_ones(terms, a),
            Intrinsic::LeadingZeros => zeros_before(terms, a, |place, width| width - 1 - place),
            Intrinsic::TrailingZeros => zeros_before(terms, a, |place, _| place),
            Intrinsic::SwapBytes => reverse(terms, a, 8),
            Intrinsic::ReverseBits => reverse(terms, a, 1),
            Intrinsic::FunnelLeft => funnel(
                terms,
                [(a, BinaryOp::Shl), (argument(1)?, BinaryOp::LShr)],
                argument(2)?,
            ),
            Intrinsic::FunnelRight => funnel(
                terms,
                [(argument(1)?, BinaryOp::LShr), (a, BinaryOp::Shl)],
                argument(2)?,
            ),
            Intrinsic::MaskPointer => a.binary(terms, BinaryOp::And, argument(1)?),
        };
        Some(smallvec![result])
    }

    pub fn overflows(
        &mut self,
        state: &State,
        op: Arithmetic,
        sign: Signedness,
        a: Value,
        b: Value,
    ) -> Value {
        let width = a.width(self.terms);
        let fits = always_fits(op, sign, self.range(state, a), self.range(state, b), width);
        if fits || a.bits().and(b.bits()).is_some() {
            return Value::truth(!fits);
        }
        let terms = &mut *self.terms;
        let wrapped = a.binary(terms, operator(op), b);
        match (op, sign) {
            (Arithmetic::Add, Signedness::Unsigned) => less(terms, sign, wrapped, a),
            (Arithmetic::Sub, Signedness::Unsigned) => less(terms, sign, a, b),
            (Arithmetic::Add | Arithmetic::Sub, Signedness::Signed) => {
                let (low, high) = if op == Arithmetic::Add {
                    (wrapped, a)
                } else {
                    (a, wrapped)
                };
                let against_sign = less(terms, sign, low, high);
                is_negative(terms, b).binary(terms, BinaryOp::Xor, against_sign)
            }
            (Arithmetic::Mul, _) => product_overflows(terms, sign, a, b, wrapped),
        }
    }

    fn saturate(
        &mut self,
        state: &State,
        op: Arithmetic,
        sign: Signedness,
        a: Value,
        b: Value,
    ) -> Value {
        let overflows = self.overflows(state, op, sign, a, b);
        let (terms, greatest) = (&mut *self.terms, u128::MAX);
        let limit = match (op, sign) {
            (Arithmetic::Sub, Signedness::Unsigned) => a.constant(terms, 0),
            (_, Signedness::Unsigned) => a.constant(terms, greatest),
            (_, Signedness::Signed) => {
                let greatest = mask(a.width(terms)) >> 1;
                is_negative(terms, a).select(
                    terms,
                    a.constant(terms, !greatest),
                    a.constant(terms, greatest),
                )
            }
        };
        let wrapped = a.binary(terms, operator(op), b);
        overflows.select(terms, limit, wrapped)
    }
}

fn operator(op: Arithmetic) -> BinaryOp {
    match op {
        Arithmetic::Add => BinaryOp::Add,
        Arithmetic::Sub => BinaryOp::Sub,
        Arithmetic::Mul => BinaryOp::Mul,
    }
}

/// The extremes of a sum, a difference or a product are at the ends of the operands' ranges.
fn always_fits(op: Arithmetic, sign: Signedness, a: Range, b: Range, width: u32) -> bool {
    use num_traits::{CheckedAdd, CheckedMul, CheckedSub};
    fn at_ends<T>(op: Arithmetic, a: (T, T), b: (T, T), allowed: (T, T)) -> bool
    where
        T: Copy + Ord + CheckedAdd + CheckedSub + CheckedMul,
    {
        [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)]
            .iter()
            .all(|(a, b)| {
                let exact = match op {
                    Arithmetic::Add => a.checked_add(b),
                    Arithmetic::Sub => a.checked_sub(b),
                    Arithmetic::Mul => a.checked_mul(b),
                };
                exact.is_some_and(|exact| allowed.0 <= exact && exact <= allowed.1)
            })
    }
    let all = Range::full(width);
    match sign {
        Signedness::Signed => at_ends(op, a.signed(), b.signed(), all.signed()),
        Signedness::Unsigned => at_ends(op, a.unsigned(), b.unsigned(), all.unsigned()),
    }
}

fn product_overflows(
    terms: &mut Terms,
    sign: Signedness,
    a: Value,
    b: Value,
    wrapped: Value,
) -> Value {
    let width = a.width(terms);
    if width <= 64 {
        let [a, b, wrapped] = [a, b, wrapped].map(|value| match sign {
            Signedness::Signed => value.sign_extend(terms, 2 * width),
            Signedness::Unsigned => value.resize(terms, 2 * width),
        });
        return a
            .binary(terms, BinaryOp::Mul, b)
            .compare(terms, Comparison::Ne, wrapped);
    }
    // Dividing by one factor gives the other back. Signed division wraps for -1, so both are tried.
    let division = if sign == Signedness::Signed {
        BinaryOp::SDiv
    } else {
        BinaryOp::UDiv
    };
    let [by_a, by_b] = [(a, b), (b, a)].map(|(factor, other)| {
        let differs = wrapped
            .binary(terms, division, factor)
            .compare(terms, Comparison::Ne, other);
        factor.is_set(terms).binary(terms, BinaryOp::And, differs)
    });
    by_a.binary(terms, BinaryOp::Or, by_b)
}

fn less(terms: &mut Terms, sign: Signedness, a: Value, b: Value) -> Value {
    let comparison = if sign == Signedness::Signed {
        Comparison::Slt
    } else {
        Comparison::Ult
    };
    a.compare(terms, comparison, b)
}

fn is_negative(terms: &mut Terms, value: Value) -> Value {
    less(terms, Signedness::Signed, value, value.constant(terms, 0))
}

fn count_ones(terms: &mut Terms, value: Value) -> Value {
    let width = value.width(terms);
    if let Some(bits) = value.bits() {
        return Value::new(width, bits.count_ones().into());
    }
    (0..width).fold(Value::new(width, 0), |count, place| {
        value
            .extract(terms, place, 1)
            .resize(terms, width)
            .binary(terms, BinaryOp::Add, count)
    })
}

/// The number of zeros before the first one, where `bit` gives the position of each in turn.
fn zeros_before(terms: &mut Terms, value: Value, bit: fn(u32, u32) -> u32) -> Value {
    let width = value.width(terms);
    if let Some(bits) = value.bits() {
        let zeros = (0..width).take_while(|&place| bits >> bit(place, width) & 1 == 0);
        return Value::new(width, zeros.count() as u128);
    }
    (0..width)
        .rev()
        .fold(Value::new(width, width.into()), |later, place| {
            value.extract(terms, bit(place, width), 1).select(
                terms,
                Value::new(width, place.into()),
                later,
            )
        })
}

fn reverse(terms: &mut Terms, value: Value, unit: u32) -> Value {
    let first = value.extract(terms, 0, unit);
    (1..value.width(terms) / unit).fold(first, |high, place| {
        let next = value.extract(terms, place * unit, unit);
        high.concat(terms, next)
    })
}

/// Shifts the first value by `amount` modulo the width, and fills the room from the second.
fn funnel(terms: &mut Terms, [main, filler]: [(Value, BinaryOp); 2], amount: Value) -> Value {
    let width = amount.constant(terms, amount.width(terms).into());
    let amount = amount.binary(terms, BinaryOp::URem, width);
    let rest = width.binary(terms, BinaryOp::Sub, amount);
    let (main, filler) = (
        main.0.binary(terms, main.1, amount),
        filler.0.binary(terms, filler.1, rest),
    );
    main.binary(terms, BinaryOp::Or, filler)
}
