//! Arithmetic on concrete floats. `float` and `double` use the processor where that is quicker, and
//! everything else goes through LLVM's own software floats.

use std::cmp::Ordering;

use rustc_apfloat::ieee::{Double, Half, Quad, Single, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert, Round, Status};
use smallvec::SmallVec;

use super::{Function, math};
use crate::exec::value::Value;
use crate::ir::{Cast, FloatComparison, FloatOp};
use crate::term::to_signed;

/// A concrete float or integer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scalar {
    pub bits: u128,
    pub width: u32,
}

/// Why an operation has no result.
pub enum Trouble {
    OutOfRange,
    TooManyValues,
    /// With a noun phrase.
    Unsupported(String),
}

/// Evaluates `$body` with `$format` as the software float of `$width` bits.
macro_rules! in_format {
    ($width:expr, $format:ident => $body:expr) => {
        in_format!($width, $format => $body; 16 Half, 32 Single, 64 Double, 80 X87DoubleExtended, 128 Quad)
    };
    ($width:expr, $format:ident => $body:expr; $($bits:literal $type:ty),*) => {
        match $width {
            $($bits => {
                type $format = $type;
                $body
            })*
            width => Err(Trouble::Unsupported(format!("a float of {width} bits"))),
        }
    };
}

impl Scalar {
    #[inline]
    pub fn all(values: &[Value]) -> Option<SmallVec<[Self; 3]>> {
        let scalar = |value: &Value| match *value {
            Value::Concrete { bits, width } => Some(Self { bits, width }),
            _ => None,
        };
        values.iter().map(scalar).collect()
    }

    pub fn is_negative(self) -> bool {
        self.bits >> (self.width - 1) == 1
    }

    pub fn is_finite(self) -> bool {
        in_format!(self.width, F => Ok(F::from_bits(self.bits).is_finite())).unwrap_or(false)
    }

    pub fn signed(self) -> i128 {
        to_signed(self.bits, self.width)
    }

    pub fn single(self) -> f32 {
        f32::from_bits(self.bits as u32)
    }

    pub fn double(self) -> f64 {
        f64::from_bits(self.bits as u64)
    }
}

/// The bits of the result, which has `width`.
#[inline]
pub fn evaluate(function: Function, operands: &[Scalar], width: u32) -> Result<u128, Trouble> {
    match (function, operands) {
        (Function::Binary(op), &[a, b]) => arithmetic(op, a, b),
        (Function::Compare(comparison), &[a, b]) => Ok(holds(comparison, order(a, b)?).into()),
        (Function::Cast(cast), &[value]) => convert(cast, value, width),
        (Function::Math(function), [first, ..]) => math::native(function, operands).map_or_else(
            || in_format!(first.width, F => math::exact::<F>(function, operands, width)),
            Ok,
        ),
        _ => Err(Trouble::Unsupported(
            "a function of floats with too few arguments".to_owned(),
        )),
    }
}

fn arithmetic(op: FloatOp, a: Scalar, b: Scalar) -> Result<u128, Trouble> {
    fn native<F: num_traits::Float>(op: FloatOp, a: F, b: F) -> F {
        match op {
            FloatOp::Add => a + b,
            FloatOp::Sub => a - b,
            FloatOp::Mul => a * b,
            FloatOp::Div => a / b,
            FloatOp::Rem => a % b,
        }
    }
    fn soft<F: Float>(op: FloatOp, a: F, b: F) -> F {
        let outcome = match op {
            FloatOp::Add => a + b,
            FloatOp::Sub => a - b,
            FloatOp::Mul => a * b,
            FloatOp::Div => a / b,
            FloatOp::Rem => a % b,
        };
        outcome.value
    }
    match a.width {
        32 => Ok(native(op, a.single(), b.single()).to_bits().into()),
        64 => Ok(native(op, a.double(), b.double()).to_bits().into()),
        width => {
            in_format!(width, F => Ok(soft(op, F::from_bits(a.bits), F::from_bits(b.bits)).to_bits()))
        }
    }
}

fn order(a: Scalar, b: Scalar) -> Result<Option<Ordering>, Trouble> {
    match a.width {
        64 => Ok(a.double().partial_cmp(&b.double())),
        width => {
            in_format!(width, F => Ok(F::from_bits(a.bits).partial_cmp(&F::from_bits(b.bits))))
        }
    }
}

fn holds(comparison: FloatComparison, order: Option<Ordering>) -> bool {
    match order {
        Some(Ordering::Less) => comparison.less,
        Some(Ordering::Equal) => comparison.equal,
        Some(Ordering::Greater) => comparison.greater,
        None => comparison.unordered,
    }
}

fn convert(cast: Cast, value: Scalar, width: u32) -> Result<u128, Trouble> {
    match cast {
        Cast::NegateFloat => Ok(value.bits ^ 1 << (width - 1)),
        Cast::SignedToFloat if width == 64 => Ok((value.signed() as f64).to_bits().into()),
        Cast::UnsignedToFloat if width == 64 => Ok((value.bits as f64).to_bits().into()),
        Cast::SignedToFloat => {
            in_format!(width, F => Ok(F::from_i128(value.signed()).value.to_bits()))
        }
        Cast::UnsignedToFloat => {
            in_format!(width, F => Ok(F::from_u128(value.bits).value.to_bits()))
        }
        Cast::FloatToSigned | Cast::FloatToUnsigned => in_format!(value.width, F => {
            let (bits, exact) = to_integer(F::from_bits(value.bits), Round::TowardZero, cast == Cast::FloatToSigned, width);
            exact.then_some(bits).ok_or(Trouble::OutOfRange)
        }),
        _ => {
            // Every other format fits in this one.
            let wide: Quad = in_format!(value.width, F => Ok(F::from_bits(value.bits).convert(&mut false).value))?;
            in_format!(width, F => Ok(FloatConvert::<F>::convert(wide, &mut false).value.to_bits()))
        }
    }
}

/// The nearest integer of `width` bits, and whether the rounded value is in range.
pub fn to_integer<F: Float>(value: F, round: Round, signed: bool, width: u32) -> (u128, bool) {
    let whole = value.round_to_integral(round).value;
    let outcome = match signed {
        true => whole.to_i128(width as usize).map(|integer| integer as u128),
        false => whole.to_u128(width as usize),
    };
    (outcome.value, !outcome.status.contains(Status::INVALID_OP))
}
