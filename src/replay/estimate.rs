//! Numbers with error bars. Those of an exact number have no length.

use std::cmp::Ordering;

use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::claim::{Operator, Relation};
use crate::engine::Interval;
use crate::term::Rational;

/// How sure each `P`, `E` and `Var` is to lie within its interval, and the matching normal quantile.
pub const CONFIDENCE: &str = "99.9%";
const QUANTILE: f64 = 3.2906;

const MAX_EXPONENT: i32 = 100_000;

#[derive(Clone, Debug)]
pub struct Estimate {
    pub best: Rational,
    pub interval: Interval,
}

impl Estimate {
    pub fn exact(value: Rational) -> Self {
        Self::spanning(value, [])
    }

    /// The least interval that holds `best` and the `others`.
    fn spanning(best: Rational, others: impl IntoIterator<Item = Rational>) -> Self {
        let (mut lower, mut upper) = (best.clone(), best.clone());
        for other in others {
            (lower, upper) = (lower.min(other.clone()), upper.max(other));
        }
        let interval = Interval { lower, upper };
        Self { best, interval }
    }

    /// Wilson's score interval, which stays honest when no sample or every sample was a hit.
    pub fn proportion(share: Rational, samples: &Rational) -> Self {
        let (p, spread) = (float(&share), QUANTILE * QUANTILE / float(samples));
        let centre = (p + spread / 2.0) / (1.0 + spread);
        let radius = (spread * p * (1.0 - p) + spread * spread / 4.0).sqrt() / (1.0 + spread);
        let ends = [(centre - radius).max(0.0), (centre + radius).min(1.0)];
        Self::spanning(share, ends.into_iter().filter_map(Rational::from_float))
    }

    /// By the central limit theorem.
    pub fn mean(mean: Rational, variance: &Rational, samples: &Rational) -> Self {
        let radius = QUANTILE * float(&(variance / samples)).sqrt();
        let radius = Rational::from_float(radius).unwrap_or_default();
        let ends = [&mean - &radius, &mean + &radius];
        Self::spanning(mean, ends)
    }

    pub fn combine(&self, operator: Operator, other: &Self) -> Result<Self, &'static str> {
        let apply: fn(&Rational, &Rational) -> Rational = match operator {
            Operator::Add => |a, b| a + b,
            Operator::Subtract => |a, b| a - b,
            Operator::Multiply => |a, b| a * b,
            Operator::Divide if other.may_be_zero() => return Err("the divisor may be 0"),
            Operator::Divide => |a, b| a / b,
            Operator::Power => return self.power(other),
        };
        let corners = self.ends().map(|a| other.ends().map(|b| apply(a, b)));
        Ok(Self::spanning(
            apply(&self.best, &other.best),
            corners.concat(),
        ))
    }

    fn power(&self, exponent: &Self) -> Result<Self, &'static str> {
        let whole = exponent.interval.exact().filter(|value| value.is_integer());
        let whole = whole.ok_or("the exponent is not a whole number")?.to_i32();
        let exponent = whole.filter(|whole| (-MAX_EXPONENT..=MAX_EXPONENT).contains(whole));
        let exponent = exponent.ok_or("the exponent is too large")?;
        if exponent < 0 {
            let reciprocal = Self::exact(Rational::one()).combine(Operator::Divide, self)?;
            return reciprocal.power(&Self::exact(Rational::from_integer((-exponent).into())));
        }
        let turning_point = (self.may_be_zero() && exponent > 0).then(Rational::zero);
        let ends = self.ends().map(|end| end.pow(exponent));
        Ok(Self::spanning(
            self.best.pow(exponent),
            ends.into_iter().chain(turning_point),
        ))
    }

    /// `None` if the intervals leave it open.
    pub fn satisfies(&self, relation: Relation, other: &Self) -> Option<bool> {
        let holds = |order: Ordering| match relation {
            Relation::Less => order.is_lt(),
            Relation::AtMost => order.is_le(),
            Relation::Equal => order.is_eq(),
            Relation::Different => order.is_ne(),
            Relation::AtLeast => order.is_ge(),
            Relation::Greater => order.is_gt(),
        };
        let ([low, high], [other_low, other_high]) = (self.ends(), other.ends());
        let possible = low.cmp(other_high)..=high.cmp(other_low);
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
        let mut answers = orders.filter(|order| possible.contains(order)).map(holds);
        answers
            .next()
            .filter(|&first| answers.all(|answer| answer == first))
    }

    fn ends(&self) -> [&Rational; 2] {
        [&self.interval.lower, &self.interval.upper]
    }

    fn may_be_zero(&self) -> bool {
        !self.interval.lower.is_positive() && !self.interval.upper.is_negative()
    }
}

fn float(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(value: i32) -> Rational {
        Rational::from_integer(value.into())
    }

    fn between(lower: i32, upper: i32) -> Estimate {
        Estimate::spanning(number(lower), [number(upper)])
    }

    #[test]
    fn no_hit_in_a_sample_still_leaves_room() {
        // Wilson's upper end at 0 hits is z² / (n + z²).
        let upper = float(
            &Estimate::proportion(number(0), &number(1000))
                .interval
                .upper,
        );
        assert!((upper - 10.828 / 1010.828).abs() < 1e-6, "{upper}");
    }

    #[test]
    fn an_even_power_reaches_zero() {
        let square = between(-2, 3)
            .combine(Operator::Power, &between(2, 2))
            .unwrap();
        assert_eq!(square.ends(), [&number(0), &number(9)]);
        assert!(
            between(1, 1)
                .combine(Operator::Divide, &between(-1, 1))
                .is_err()
        );
    }

    #[test]
    fn a_relation_is_open_while_the_intervals_overlap() {
        let (low, high) = (between(0, 2), between(2, 4));
        assert_eq!(low.satisfies(Relation::AtMost, &high), Some(true));
        assert_eq!(low.satisfies(Relation::Greater, &high), Some(false));
        assert_eq!(low.satisfies(Relation::Less, &high), None);
        assert_eq!(low.satisfies(Relation::Equal, &low), None);
    }
}
