//! What the operators compute on constants. A machine integer is a `u128` with zeros above its width.

use super::Op;

pub fn mask(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

pub fn sign_bit(width: u32) -> u128 {
    1 << (width - 1)
}

pub fn to_signed(bits: u128, width: u32) -> i128 {
    ((bits << (128 - width)) as i128) >> (128 - width)
}

/// The width of the narrowest unsigned integer that holds `value`.
pub fn bits_needed(value: u128) -> u32 {
    (128 - value.leading_zeros()).max(1)
}

/// The inverse of an odd number modulo 2^128, and so modulo every smaller power of two.
pub fn odd_inverse(odd: u128) -> u128 {
    // Newton's iteration doubles the number of correct bits, starting from three.
    (0..6).fold(odd, |x, _| {
        x.wrapping_mul(2u128.wrapping_sub(odd.wrapping_mul(x)))
    })
}

/// Applies an operator whose operands share one width. Comparisons give 0 or 1.
pub fn binary(op: Op, width: u32, a: u128, b: u128) -> u128 {
    let (signed_a, signed_b) = (to_signed(a, width), to_signed(b, width));
    let shift = b.min(u128::from(width)) as u32;
    let result = match op {
        Op::Eq => u128::from(a == b),
        Op::Ult => u128::from(a < b),
        Op::Slt => u128::from(signed_a < signed_b),
        Op::Add => a.wrapping_add(b),
        Op::Mul => a.wrapping_mul(b),
        Op::UDiv => a.checked_div(b).unwrap_or(u128::MAX),
        Op::URem => a.checked_rem(b).unwrap_or(a),
        Op::SDiv if b == 0 && signed_a < 0 => 1,
        Op::SDiv if b == 0 => u128::MAX,
        Op::SDiv => signed_a.wrapping_div(signed_b) as u128,
        Op::SRem if b == 0 => a,
        Op::SRem => signed_a.wrapping_rem(signed_b) as u128,
        Op::Shl => a.checked_shl(shift).unwrap_or(0),
        Op::LShr => a.checked_shr(shift).unwrap_or(0),
        Op::AShr => (signed_a >> shift.min(127)) as u128,
        Op::BitAnd | Op::And => a & b,
        Op::BitOr => a | b,
        Op::BitXor => a ^ b,
        _ => unreachable!("{op:?} is not a binary operator on machine integers"),
    };
    result & mask(width)
}
