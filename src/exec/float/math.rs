//! The functions of `<math.h>`.

use rustc_apfloat::{Category, Float, Round};

use super::formats::{Scalar, Trouble, to_integer};
use crate::ir::Math;

/// The functions whose last digit depends on the library, on `float` and `double`. They come from
/// this machine's libm, as they would in a native run, except where Rust has no way to call it.
pub fn native(function: Math, operands: &[Scalar]) -> Option<u128> {
    macro_rules! in_type {
        ($type:ty, $read:path) => {{
            type Portable = libm::Libm<$type>;
            let (x, second) = ($read(operands[0]), operands.get(1).copied());
            let result = match function {
                Math::Sqrt => x.sqrt(),
                Math::Cbrt => x.cbrt(),
                Math::Hypot => x.hypot($read(second?)),
                Math::Pow => x.powf($read(second?)),
                Math::Powi => x.powi(second?.signed() as i32),
                Math::Exp => x.exp(),
                Math::Exp2 => x.exp2(),
                Math::Exp10 => <$type>::powf(10.0, x),
                Math::Expm1 => x.exp_m1(),
                Math::Log => x.ln(),
                Math::Log2 => x.log2(),
                Math::Log10 => x.log10(),
                Math::Log1p => x.ln_1p(),
                Math::Sin => x.sin(),
                Math::Cos => x.cos(),
                Math::Tan => x.tan(),
                Math::Asin => x.asin(),
                Math::Acos => x.acos(),
                Math::Atan => x.atan(),
                Math::Atan2 => x.atan2($read(second?)),
                Math::Sinh => x.sinh(),
                Math::Cosh => x.cosh(),
                Math::Tanh => x.tanh(),
                Math::Asinh => Portable::asinh(x),
                Math::Acosh => Portable::acosh(x),
                Math::Atanh => Portable::atanh(x),
                Math::Erf => Portable::erf(x),
                Math::Erfc => Portable::erfc(x),
                Math::Tgamma => Portable::tgamma(x),
                Math::Lgamma => Portable::lgamma(x),
                _ => return None,
            };
            Some(result.to_bits().into())
        }};
    }
    match operands[0].width {
        32 => in_type!(f32, Scalar::single),
        64 => in_type!(f64, Scalar::double),
        _ => None,
    }
}

/// The functions whose result IEEE 754 fixes, in any format. `width` is that of the result.
pub fn exact<F: Float>(function: Math, operands: &[Scalar], width: u32) -> Result<u128, Trouble> {
    let name = || format!("{function:?}").to_lowercase();
    let operand = |place: usize| {
        let missing =
            || Trouble::Unsupported(format!("a call of `{}` with too few arguments", name()));
        operands.get(place).copied().ok_or_else(missing)
    };
    let float = |place| operand(place).map(|it| F::from_bits(it.bits));
    let x = float(0)?;
    let checked =
        |(bits, in_range): (u128, bool)| in_range.then_some(bits).ok_or(Trouble::OutOfRange);
    let result = match function {
        Math::Lround => return checked(to_integer(x, Round::NearestTiesToAway, true, width)),
        Math::Lrint => return checked(to_integer(x, Round::NearestTiesToEven, true, width)),
        Math::SaturateToSigned => return Ok(to_integer(x, Round::TowardZero, true, width).0),
        Math::SaturateToUnsigned => return Ok(to_integer(x, Round::TowardZero, false, width).0),
        Math::Classify => return Ok(operand(1)?.bits >> class(x) & 1),
        Math::Fabs => x.abs(),
        Math::Copysign => x.copy_sign(float(1)?),
        Math::Floor => x.round_to_integral(Round::TowardNegative).value,
        Math::Ceil => x.round_to_integral(Round::TowardPositive).value,
        Math::Trunc => x.round_to_integral(Round::TowardZero).value,
        Math::Round => x.round_to_integral(Round::NearestTiesToAway).value,
        Math::Rint => x.round_to_integral(Round::NearestTiesToEven).value,
        Math::Fmin => x.min(float(1)?),
        Math::Fmax => x.max(float(1)?),
        Math::Minimum => x.minimum(float(1)?),
        Math::Maximum => x.maximum(float(1)?),
        Math::Fmod => x.c_fmod(float(1)?).value,
        Math::Remainder => x.ieee_rem(float(1)?).value,
        Math::Fma => x.mul_add(float(1)?, float(2)?).value,
        Math::MulAdd => ((x * float(1)?).value + float(2)?).value,
        Math::Ldexp => x.scalbn(operand(1)?.signed().clamp(-(1 << 20), 1 << 20) as i32),
        Math::Nextafter => next_towards(x, float(1)?),
        _ => {
            return Err(Trouble::Unsupported(format!(
                "`{}` on a float of {} bits",
                name(),
                F::BITS
            )));
        }
    };
    Ok(result.to_bits())
}

fn next_towards<F: Float>(from: F, to: F) -> F {
    match from.partial_cmp(&to) {
        Some(std::cmp::Ordering::Less) => from.next_up().value,
        Some(std::cmp::Ordering::Greater) => from.next_down().value,
        Some(std::cmp::Ordering::Equal) => to,
        None => F::NAN,
    }
}

/// The bit that stands for the class of `x` in the mask of `llvm.is.fpclass`.
fn class<F: Float>(x: F) -> u32 {
    let distance_from_zero = match x.category() {
        Category::NaN => return u32::from(!x.is_signaling()),
        Category::Zero => 0,
        Category::Normal if x.is_denormal() => 1,
        Category::Normal => 2,
        Category::Infinity => 3,
    };
    if x.is_negative() {
        5 - distance_from_zero
    } else {
        6 + distance_from_zero
    }
}
