//! Sums and products of exact numbers with thousands of digits.
//!
//! The operators of `num-rational` spend nearly all their time in a gcd that gains one bit for each
//! pass over the operands. These take smaller gcds, and gain thirty.

use std::hash::{Hash, Hasher};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::Rational;

pub fn sum(a: &Rational, b: &Rational) -> Rational {
    let (total, shared) = over_common_denominator(a, b);
    let (numerator, denominator) = total.into_raw();
    // Only what the denominators share can cancel.
    let common = if numerator.is_zero() {
        denominator.clone()
    } else {
        gcd(&numerator, &shared)
    };
    Rational::new_raw(numerator / &common, denominator / common)
}

pub fn product(a: &Rational, b: &Rational) -> Rational {
    let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
    Rational::new_raw(
        a.numer() / &first * (b.numer() / &second),
        a.denom() / second * (b.denom() / first),
    )
}

/// `a + b`, not in lowest terms, and the gcd of the denominators.
pub fn over_common_denominator(a: &Rational, b: &Rational) -> (Rational, BigInt) {
    if a.denom() == b.denom() {
        return (
            Rational::new_raw(a.numer() + b.numer(), a.denom().clone()),
            a.denom().clone(),
        );
    }
    let shared = gcd(a.denom(), b.denom());
    let (for_a, for_b) = (b.denom() / &shared, a.denom() / &shared);
    (
        Rational::new_raw(a.numer() * &for_a + b.numer() * for_b, a.denom() * for_a),
        shared,
    )
}

/// The denominator must be positive.
pub fn in_lowest_terms(numerator: BigInt, denominator: BigInt) -> Rational {
    let common = gcd(&numerator, &denominator);
    Rational::new_raw(numerator / &common, denominator / common)
}

/// Lehmer's algorithm: Euclid's steps are worked out on the leading words, and applied together.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    let (mut larger, mut smaller) = (
        a.magnitude().max(b.magnitude()).clone(),
        a.magnitude().min(b.magnitude()).clone(),
    );
    while !smaller.is_zero() {
        if let Some((larger, smaller)) = larger.to_u64().zip(smaller.to_u64()) {
            return larger.gcd(&smaller).into();
        }
        let shift = larger.bits() - 62;
        let head = |whole: &BigUint| (whole >> shift).to_i64().unwrap_or_default();
        (larger, smaller) = match cofactors(head(&larger), head(&smaller)) {
            [[_, 0], _] => (smaller.clone(), larger % smaller),
            rows => rows.map(|row| combination(row, &larger, &smaller)).into(),
        };
    }
    larger.into()
}

/// The matrix of as many of Euclid's steps as the leading words `x` and `y` determine.
fn cofactors(mut x: i64, mut y: i64) -> [[i64; 2]; 2] {
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while let Some(quotient) = (x + a)
        .checked_div(y + c)
        .filter(|&quotient| Some(quotient) == (x + b).checked_div(y + d))
    {
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    [[a, b], [c, d]]
}

/// `j * x + k * y`, which is not negative, for factors of opposite signs.
fn combination([j, k]: [i64; 2], x: &BigUint, y: &BigUint) -> BigUint {
    let (of_x, of_y) = (x * j.unsigned_abs(), y * k.unsigned_abs());
    if k <= 0 { of_x - of_y } else { of_y - of_x }
}

/// A number in lowest terms, as a key. A `Rational` is hashed by its continued fraction.
#[derive(Debug)]
pub struct Reduced(pub Rational);

impl PartialEq for Reduced {
    fn eq(&self, other: &Self) -> bool {
        self.0.numer() == other.0.numer() && self.0.denom() == other.0.denom()
    }
}

impl Eq for Reduced {}

impl Hash for Reduced {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.numer(), self.0.denom()).hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_those_of_num_rational() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut number = || {
            (0..rng.usize(..6))
                .map(|_| BigInt::from(rng.u128(1..) >> rng.u32(..128) | 1) << rng.u32(..2))
                .product::<BigInt>()
        };
        for round in 0..2000 {
            let shared = number();
            let a = Rational::new(number() * (round % 5 - 2), number() * &shared);
            let b = if round % 7 == 0 {
                -&a
            } else {
                Rational::new(number(), number() * &shared)
            };
            assert_eq!(Reduced(sum(&a, &b)), Reduced(&a + &b));
            assert_eq!(Reduced(product(&a, &b)), Reduced(&a * &b));
            assert_eq!(
                Reduced(in_lowest_terms(a.numer() * &shared, a.denom() * &shared)),
                Reduced(a)
            );
        }
    }
}
