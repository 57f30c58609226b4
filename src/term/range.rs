//! Intervals of machine integers that may wrap around, so that one serves both signs.

use super::Op;
use super::semantics::{binary, bits_needed, mask, sign_bit, to_signed};

/// The values `start, start + 1, ..., start + span`, modulo 2^width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    start: u128,
    span: u128,
    width: u32,
}

impl Range {
    pub fn new(width: u32, start: u128, span: u128) -> Self {
        let all = mask(width);
        let (start, span) = if span >= all {
            (0, all)
        } else {
            (start & all, span)
        };
        Self { start, span, width }
    }

    pub fn full(width: u32) -> Self {
        Self::new(width, 0, u128::MAX)
    }

    pub fn exactly(width: u32, value: u128) -> Self {
        Self::new(width, value, 0)
    }

    /// From `first` upwards to `last`, wrapping if need be.
    pub fn between(width: u32, first: u128, last: u128) -> Self {
        Self::new(width, first, last.wrapping_sub(first) & mask(width))
    }

    fn of_integers(width: u32, least: i128, greatest: i128) -> Self {
        Self::new(width, least as u128, greatest.abs_diff(least))
    }

    pub fn width(self) -> u32 {
        self.width
    }

    pub fn start(self) -> u128 {
        self.start
    }

    /// The number of values, less one.
    pub fn span(self) -> u128 {
        self.span
    }

    pub fn single(self) -> Option<u128> {
        (self.span == 0).then_some(self.start)
    }

    pub fn values(self) -> impl Iterator<Item = u128> {
        (0..=self.span).map(move |step| self.start.wrapping_add(step) & mask(self.width))
    }

    pub fn contains(self, value: u128) -> bool {
        self.distance_to(value) <= self.span
    }

    /// The least and the greatest value, read as unsigned.
    pub fn unsigned(self) -> (u128, u128) {
        match self.start.checked_add(self.span) {
            Some(last) if last <= mask(self.width) => (self.start, last),
            _ => (0, mask(self.width)),
        }
    }

    /// The least and the greatest value, read as signed.
    pub fn signed(self) -> (i128, i128) {
        let sign = sign_bit(self.width);
        let (least, greatest) = self.shifted(sign).unsigned();
        (
            to_signed(least ^ sign, self.width),
            to_signed(greatest ^ sign, self.width),
        )
    }

    pub fn is_non_negative(self) -> bool {
        self.signed().0 >= 0
    }

    pub fn shifted(self, by: u128) -> Self {
        Self::new(self.width, self.start.wrapping_add(by), self.span)
    }

    /// Every other value; `None` if there is none.
    pub fn complement(self) -> Option<Self> {
        let span = (mask(self.width) - self.span).checked_sub(1)?;
        Some(Self::new(
            self.width,
            self.start.wrapping_add(self.span + 1),
            span,
        ))
    }

    pub fn union(self, other: Self) -> Self {
        let covering = |from: Self, to: Self| {
            let reach = from.distance_to(to.start).saturating_add(to.span);
            Self::new(self.width, from.start, from.span.max(reach))
        };
        covering(self, other).narrower(covering(other, self))
    }

    /// A range that holds all common values; `None` if there is none.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let overlap = |outer: Self, inner: Self| {
            let room = outer.span.checked_sub(outer.distance_to(inner.start))?;
            Some(Self::new(self.width, inner.start, inner.span.min(room)))
        };
        match (overlap(self, other), overlap(other, self)) {
            (Some(_), Some(_)) => Some(self.narrower(other)),
            (first, second) => first.or(second),
        }
    }

    fn narrower(self, other: Self) -> Self {
        if other.span < self.span { other } else { self }
    }

    fn distance_to(self, value: u128) -> u128 {
        value.wrapping_sub(self.start) & mask(self.width)
    }

    /// The values that `op` can give at `width`, on machine integers and truth values.
    pub fn of(op: Op, width: u32, mut operands: impl Iterator<Item = Self>) -> Self {
        let Some(first) = operands.next() else {
            return Self::full(width);
        };
        match op {
            Op::Add | Op::Mul | Op::And => operands.fold(first, |a, b| a.combine(op, b)),
            Op::Table => operands.fold(first, Self::union),
            Op::Not => first.shifted(1),
            Op::Select => first,
            Op::Draw(_) => Self::between(width, 0, first.unsigned().1),
            Op::ZeroExtend => Self::between(width, first.unsigned().0, first.unsigned().1),
            Op::SignExtend => Self::of_integers(width, first.signed().0, first.signed().1),
            Op::Extract { low } => first.extract(low, width),
            _ => match (op, operands.next(), operands.next()) {
                (Op::Ite, Some(then), Some(otherwise)) => match first.single() {
                    Some(0) => otherwise,
                    Some(_) => then,
                    None => then.union(otherwise),
                },
                (Op::Update, _, Some(element)) => first.union(element),
                (Op::Concat, Some(low), _) => {
                    let join = |high: u128, rest| high << low.width | rest;
                    let (high, rest) = (first.unsigned(), low.unsigned());
                    Self::between(width, join(high.0, rest.0), join(high.1, rest.1))
                }
                (Op::Eq | Op::Ult | Op::Slt, Some(second), _) => first
                    .compare(op, second)
                    .map_or(Self::full(1), |holds| Self::exactly(1, holds.into())),
                (Op::Coin(_), ..) | (_, None, _) => Self::full(width),
                (_, Some(second), _) => first.combine(op, second),
            },
        }
    }

    /// The outcome of a comparison, if it is the same for all values.
    pub fn compare(self, op: Op, other: Self) -> Option<bool> {
        fn less<T: Ord>(a: (T, T), b: (T, T)) -> Option<bool> {
            (a.1 < b.0 || a.0 >= b.1).then_some(a.1 < b.0)
        }
        match op {
            Op::Ult => less(self.unsigned(), other.unsigned()),
            Op::Slt => less(self.signed(), other.signed()),
            _ if self.intersection(other).is_none() => Some(false),
            _ => (self.span == 0 && other.span == 0).then_some(true),
        }
    }

    fn extract(self, low: u32, width: u32) -> Self {
        let below = self.start & ((1 << low) - 1);
        let span = self.span.checked_add(below).map(|reach| reach >> low);
        Self::new(width, self.start >> low, span.unwrap_or(u128::MAX))
    }

    fn combine(self, op: Op, other: Self) -> Self {
        let width = self.width;
        if let (Some(a), Some(b)) = (self.single(), other.single()) {
            return Self::exactly(width, binary(op, width, a, b));
        }
        let ((least, greatest), (other_least, other_greatest)) =
            (self.unsigned(), other.unsigned());
        let up_to = |last| Self::between(width, 0, last);
        let filled = mask(bits_needed(greatest | other_greatest));
        match op {
            Op::Add => {
                let start = self.start.wrapping_add(other.start);
                Self::new(width, start, self.span.saturating_add(other.span))
            }
            Op::Mul => self.product(other),
            Op::UDiv if other_least > 0 => {
                Self::between(width, least / other_greatest, greatest / other_least)
            }
            Op::URem if other_least > 0 => self.remainder(other),
            Op::URem | Op::LShr => up_to(greatest),
            Op::SDiv | Op::SRem | Op::AShr => self.signed_quotient(op, other),
            Op::Shl if other_greatest <= u128::from(width - bits_needed(greatest)) => {
                Self::between(width, least << other_least, greatest << other_greatest)
            }
            Op::And | Op::BitAnd => up_to(greatest.min(other_greatest)),
            Op::BitOr => Self::between(width, least.max(other_least), filled),
            Op::BitXor => up_to(filled),
            _ => Self::full(width),
        }
    }

    fn product(self, other: Self) -> Self {
        let ((a, b), (c, d)) = (self.unsigned(), other.unsigned());
        let full = Self::full(self.width);
        let unsigned = b.checked_mul(d).map_or(full, |greatest| {
            Self::new(self.width, a * c, greatest - a * c)
        });
        let ((a, b), (c, d)) = (self.signed(), other.signed());
        let signed = || {
            let (p, q) = (a.checked_mul(c)?, a.checked_mul(d)?);
            let (r, s) = (b.checked_mul(c)?, b.checked_mul(d)?);
            let (least, greatest) = (p.min(q).min(r).min(s), p.max(q).max(r).max(s));
            Some(Self::of_integers(self.width, least, greatest))
        };
        unsigned.narrower(signed().unwrap_or(full))
    }

    fn remainder(self, divisor: Self) -> Self {
        let (least, greatest) = self.unsigned();
        match divisor.single() {
            Some(by) if least / by == greatest / by => {
                Self::between(self.width, least % by, greatest % by)
            }
            _ => Self::between(self.width, 0, greatest.min(divisor.unsigned().1 - 1)),
        }
    }

    fn signed_quotient(self, op: Op, divisor: Self) -> Self {
        let ((least, greatest), (least_by, greatest_by)) = (self.signed(), divisor.signed());
        let (least, greatest) = match op {
            Op::SDiv if least_by > 0 => (
                (least / least_by).min(least / greatest_by),
                (greatest / least_by).max(greatest / greatest_by),
            ),
            Op::SRem if least_by > 0 => (
                least.clamp(1 - greatest_by, 0),
                greatest.clamp(0, greatest_by - 1),
            ),
            Op::SDiv => return Self::full(self.width),
            _ => (least.min(0), greatest.max(0)),
        };
        Self::of_integers(self.width, least, greatest)
    }
}
