//! Floats with many values that only rise, or only fall, with one integer term, such as
//! `rand() / (double)RAND_MAX`. Rounding keeps an order, so wherever such a float is compared or
//! truncated, binary search finds exactly the integers at which the outcome changes.

use std::rc::Rc;

use smallvec::SmallVec;

use super::formats::{self, Scalar, Trouble};
use super::steps::Steps;
use super::{Function, Lift, MAX_COMBINATIONS, MAX_VALUES};
use crate::exec::machine::Machine;
use crate::exec::value::Value;
use crate::ir::{Cast, FloatComparison, FloatOp, Math};
use crate::term::{Term, mask};

/// A longer chain of operations is not followed.
const MAX_STAGES: usize = 64;

/// Finite from `least` to `greatest`, which are the ends of `source`, read as signed.
#[derive(Clone)]
pub struct Curve {
    source: Term,
    source_width: u32,
    least: i128,
    greatest: i128,
    stages: Vec<Stage>,
}

/// An operation with one open operand.
#[derive(Clone)]
struct Stage {
    function: Function,
    operands: SmallVec<[Scalar; 3]>,
    open: usize,
    width: u32,
}

impl Stage {
    fn apply(&self, input: Scalar) -> Result<Scalar, Trouble> {
        let mut operands = self.operands.clone();
        operands[self.open] = input;
        let bits = formats::evaluate(self.function, &operands, self.width)?;
        Ok(Scalar {
            bits,
            width: self.width,
        })
    }

    /// Library functions such as `log` are left out: nothing promises that they keep an order.
    fn is_monotone(&self, [first, last]: [Scalar; 2]) -> bool {
        use Math::{Ceil, Floor, Fma, Fmax, Fmin, Ldexp, MulAdd, Rint, Round, Sqrt, Trunc};
        let keeps_sign = first.is_negative() == last.is_negative();
        match self.function {
            Function::Binary(FloatOp::Div) if self.open == 1 => keeps_sign,
            Function::Binary(op) => op != FloatOp::Rem,
            Function::Cast(cast) => matches!(cast, Cast::FloatToFloat | Cast::NegateFloat),
            Function::Math(Math::Fabs) => keeps_sign,
            Function::Math(math) => {
                matches!(
                    math,
                    Floor | Ceil | Trunc | Round | Rint | Sqrt | Fmin | Fmax | Fma | MulAdd
                ) || (math == Ldexp && self.open == 0)
            }
            Function::Compare(_) => false,
        }
    }

    fn rounds_to_integer(&self) -> bool {
        use Math::{Lrint, Lround, SaturateToSigned, SaturateToUnsigned};
        matches!(
            self.function,
            Function::Cast(Cast::FloatToSigned | Cast::FloatToUnsigned)
                | Function::Math(Lround | Lrint | SaturateToSigned | SaturateToUnsigned)
        )
    }
}

impl Curve {
    fn at(&self, key: i128) -> Result<Scalar, Trouble> {
        let source = Scalar {
            bits: key as u128 & mask(self.source_width),
            width: self.source_width,
        };
        self.stages
            .iter()
            .try_fold(source, |value, stage| stage.apply(value))
    }

    fn ends(&self) -> Option<[Scalar; 2]> {
        Some([self.at(self.least).ok()?, self.at(self.greatest).ok()?])
    }

    /// The keys at which `class` changes. It must never return to an earlier value.
    fn breaks<T: PartialEq>(&self, limit: usize, class: impl Fn(Scalar) -> T) -> Option<Vec<i128>> {
        let class = |key| self.at(key).ok().map(&class);
        let (mut keys, last) = (vec![self.least], class(self.greatest));
        while let Some(&start) = keys.last().filter(|_| keys.len() <= limit) {
            let (current, mut same, mut other) = (class(start), start, self.greatest);
            if current == last {
                return Some(keys);
            }
            while same + 1 < other {
                let middle = same.midpoint(other);
                *(if class(middle) == current {
                    &mut same
                } else {
                    &mut other
                }) = middle;
            }
            keys.push(other);
        }
        None
    }
}

impl Machine<'_> {
    /// The result of an operation whose one symbolic operand, `term`, is a curve or starts one.
    pub(super) fn follow_curve(
        &mut self,
        lift: &mut Lift,
        operands: &[Value],
        open: usize,
        term: Term,
    ) -> Option<Value> {
        let scalar = |value: &Value| Scalar {
            bits: value.bits().unwrap_or(0),
            width: value.width(self.terms),
        };
        let (function, width) = (lift.function, lift.width);
        let stage = Stage {
            function,
            operands: operands.iter().map(scalar).collect(),
            open,
            width,
        };
        let mut curve = match function {
            Function::Cast(cast @ (Cast::SignedToFloat | Cast::UnsignedToFloat)) => {
                self.start_curve(lift, term, cast)?
            }
            _ => Curve::clone(self.floats.curves.get(&term)?),
        };
        if let Some(keys) = outcome_breaks(&curve, &stage) {
            let mut row = |key| {
                let outcome = curve.at(key).and_then(|value| stage.apply(value));
                Some((
                    key,
                    self.float_result(lift, outcome.map(|it| it.bits)).ok()?,
                ))
            };
            let rows = keys.into_iter().map(&mut row).collect::<Option<_>>()?;
            return Some(self.value_of_steps(Steps {
                selector: curve.source,
                rows,
            }));
        }
        if !curve.stages.is_empty()
            && (curve.stages.len() >= MAX_STAGES || !stage.is_monotone(curve.ends()?))
        {
            return None;
        }
        curve.stages.push(stage);
        if !curve.ends()?.into_iter().all(Scalar::is_finite) {
            return None;
        }
        let value = self.unknown_float(&[], width);
        self.floats
            .curves
            .insert(value.term(self.terms), Rc::new(curve));
        Some(value)
    }

    /// The same float with its values listed, if `term` is a curve that has few.
    pub(super) fn flatten_curve(&mut self, term: Term) -> Option<Value> {
        let curve = self.floats.curves.get(&term)?.clone();
        let keys = curve.breaks(MAX_VALUES, |value| value.bits)?;
        let row = |key| {
            curve
                .at(key)
                .ok()
                .map(|it| (key, Value::new(it.width, it.bits)))
        };
        let rows = keys.into_iter().map(row).collect::<Option<_>>()?;
        Some(self.value_of_steps(Steps {
            selector: curve.source,
            rows,
        }))
    }

    fn start_curve(&mut self, lift: &Lift, term: Term, cast: Cast) -> Option<Curve> {
        let source_width = Some(self.terms.width(term)).filter(|&width| width < 128)?;
        let range = self.range(lift.state, Value::Symbolic(term));
        let (source, (least, greatest)) = match (cast, range.unsigned()) {
            (Cast::SignedToFloat, _) => (term, range.signed()),
            (_, (least, greatest)) => (
                self.terms.zero_extend(term, source_width + 1),
                (least as i128, greatest as i128),
            ),
        };
        Some(Curve {
            source,
            source_width,
            least,
            greatest,
            stages: Vec::new(),
        })
    }
}

/// Where the outcome of a comparison or of a conversion to an integer can change.
fn outcome_breaks(curve: &Curve, stage: &Stage) -> Option<Vec<i128>> {
    if let Function::Compare(_) = stage.function {
        let holds = |less, equal, value| {
            let function = Function::Compare(FloatComparison {
                less,
                equal,
                greater: false,
                unordered: false,
            });
            Stage {
                function,
                ..stage.clone()
            }
            .apply(value)
            .ok()
        };
        return curve.breaks(3, |value| {
            (holds(true, false, value), holds(false, true, value))
        });
    }
    let outcome = |value| stage.apply(value).ok();
    let [first, last] = curve
        .ends()
        .filter(|_| stage.rounds_to_integer())?
        .map(outcome);
    // Out of range at both ends is the one outcome that comes back.
    first.or(last)?;
    curve.breaks(MAX_COMBINATIONS / 2, outcome)
}
