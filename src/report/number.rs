//! Exact numbers and intervals, as fractions and as decimals. No float is involved.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use serde_json::{Value, json};

use crate::engine::Interval;
use crate::term::Rational;

pub const USUAL_DIGITS: usize = 6;
const MOST_DIGITS: usize = 40;
/// A longer fraction says nothing to a reader that its decimal does not.
const LONGEST_READABLE_FRACTION: usize = 60;

/// A string for an exact number, and an object for an interval.
pub fn json(value: &Interval) -> Value {
    match value.exact() {
        Some(exact) => json!(exact.to_string()),
        None => json!({ "lower": value.lower.to_string(), "upper": value.upper.to_string() }),
    }
}

/// Values by their names, as one JSON object.
pub fn named_json(values: &[(String, Interval)]) -> Value {
    values
        .iter()
        .map(|(name, value)| (name, json(value)))
        .collect()
}

/// The fraction, however long, and its decimal: `2/3 ≈ 0.666667`.
pub fn in_full(value: &Rational, digits: usize) -> String {
    if value.is_integer() {
        return value.to_string();
    }
    let decimal = Decimal::new(value, digits, Rational::round);
    format!(
        "{value} {} {decimal}",
        if decimal.is_exact { '=' } else { '≈' }
    )
}

/// What follows a quantity's name: `= 2/3 ≈ 0.666667`, or `is between 0.16 and 0.17`.
pub fn predicate(value: &Interval, digits: usize) -> String {
    match value.exact() {
        Some(exact) if is_readable(exact) => format!("= {}", in_full(exact, digits)),
        Some(exact) => format!("≈ {}", Decimal::new(exact, digits, Rational::round)),
        None => format!("is between {}", ends(value, "and")),
    }
}

/// The ends of an interval, rounded outwards, to enough digits to tell them apart.
pub fn ends(value: &Interval, joiner: &str) -> String {
    let digits = digits_to_tell_apart(&value.lower, &value.upper);
    let lower = Decimal::new(&value.lower, digits, Rational::floor);
    let upper = Decimal::new(&value.upper, digits, Rational::ceil);
    format!("{lower} {joiner} {upper}")
}

/// A decimal that is no smaller than `value`.
pub fn at_most(value: &Rational) -> String {
    Decimal::new(value, 3, Rational::ceil).to_string()
}

/// The fraction if it has at most `length` characters, and a decimal otherwise.
pub fn brief(value: &Rational, length: usize) -> String {
    let fraction = value.to_string();
    if fraction.len() <= length {
        return fraction;
    }
    format!("≈{}", Decimal::new(value, 4, Rational::round))
}

pub fn digits_to_tell_apart(a: &Rational, b: &Rational) -> usize {
    let shown = |value, digits| Decimal::new(value, digits, Rational::round).to_string();
    let enough = (USUAL_DIGITS..=MOST_DIGITS).find(|&digits| shown(a, digits) != shown(b, digits));
    enough.unwrap_or(USUAL_DIGITS)
}

fn is_readable(value: &Rational) -> bool {
    value.to_string().len() <= LONGEST_READABLE_FRACTION
}

/// `significand * 10^exponent`.
struct Decimal {
    significand: BigInt,
    exponent: i32,
    is_exact: bool,
}

impl Decimal {
    fn new(value: &Rational, digits: usize, round: fn(&Rational) -> Rational) -> Self {
        let power = |exponent| Rational::from_integer(10.into()).pow(exponent);
        let length = |integer: &BigInt| integer.magnitude().to_string().len() as i32;
        let estimate = length(value.numer()) - length(value.denom());
        let leading = estimate - i32::from(value.abs() < power(estimate));
        let exponent = leading + 1 - digits as i32;
        let scaled = value / power(exponent);
        Self {
            significand: round(&scaled).to_integer(),
            exponent,
            is_exact: scaled.is_integer(),
        }
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.significand.is_zero() {
            return f.write_str("0");
        }
        let digits = self.significand.magnitude().to_string();
        let whole_digits = digits.len() as i32 + self.exponent;
        let with_point = |digits: &str, whole| {
            let (whole, fraction) = digits.split_at(whole);
            format!("{whole}.{fraction}")
                .trim_end_matches('0')
                .trim_end_matches('.')
                .to_owned()
        };
        let text = match whole_digits {
            -3..=0 => with_point(&("0".repeat((1 - whole_digits) as usize) + &digits), 1),
            1.. if self.exponent <= 0 => with_point(&digits, whole_digits as usize),
            _ => format!("{}e{}", with_point(&digits, 1), whole_digits - 1),
        };
        let sign = if self.significand.is_negative() {
            "-"
        } else {
            ""
        };
        write!(f, "{sign}{text}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Rational {
        text.parse().unwrap()
    }

    #[test]
    fn decimals_say_whether_they_are_exact() {
        for shown in [
            "0",
            "-7",
            "1/4 = 0.25",
            "-2/3 ≈ -0.666667",
            "472/35 ≈ 13.4857",
            "1/1000 = 0.001",
            "1/46656 ≈ 2.14335e-5",
            "9999999/10000000 ≈ 1",
            "1000000000/3 ≈ 3.33333e8",
            "300001/3 ≈ 100000",
        ] {
            let value = number(shown.split(' ').next().unwrap());
            assert_eq!(in_full(&value, USUAL_DIGITS), shown);
        }
    }

    #[test]
    fn intervals_are_rounded_outwards() {
        let between = |lower, upper| {
            ends(
                &Interval {
                    lower: number(lower),
                    upper: number(upper),
                },
                "and",
            )
        };
        assert_eq!(between("-1/3", "1/3"), "-0.333334 and 0.333334");
        assert_eq!(
            between("1/3", "715827883/2147483648"),
            "0.3333333333 and 0.3333333335"
        );
    }
}
