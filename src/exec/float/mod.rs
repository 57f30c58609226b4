//! Floating point. Terms know nothing of it: a float is its bits, and only concrete floats are ever
//! computed with. A symbolic result is put together from concrete ones.

mod curve;
mod formats;
mod math;
mod steps;

use std::rc::Rc;

use self::curve::Curve;
use self::formats::{Scalar, Trouble};
use self::steps::Steps;
use super::machine::{Flow, Machine};
use super::state::State;
use super::stops::{Fault, unsupported, unsupported_because};
use super::value::Value;
use crate::ir::{Cast, FloatComparison, FloatOp, Math};
use crate::term::{Op, Term, TermMap};

/// The most values that one symbolic operand may have.
const MAX_VALUES: usize = 1 << 12;
/// The most combinations of values that one operation may be computed for.
const MAX_COMBINATIONS: usize = 1 << 17;
/// How many choices deep to look for curves.
const MAX_CHOICES: usize = 64;

/// An operation that takes or gives floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Binary(FloatOp),
    Compare(FloatComparison),
    Cast(Cast),
    Math(Math),
}

/// What is known about the symbolic floats that have been computed.
#[derive(Default)]
pub struct Floats {
    steps: TermMap<Rc<Steps>>,
    /// Each stands behind an undefined term, which is an error if it reaches a result as it is.
    curves: TermMap<Rc<Curve>>,
}

/// One symbolic operation under way.
struct Lift<'s> {
    state: &'s State,
    function: Function,
    width: u32,
    combinations_left: usize,
    /// The result wherever a conversion is out of range.
    poison: Option<Value>,
}

impl Machine<'_> {
    #[inline]
    pub fn compute(
        &mut self,
        state: &mut State,
        function: Function,
        operands: &[Value],
        width: u32,
    ) -> Flow<Value> {
        let mut lift = Lift {
            state,
            function,
            width,
            combinations_left: MAX_COMBINATIONS,
            poison: None,
        };
        match self.lift(&mut lift, operands, 0) {
            Ok(value) => Ok(value),
            Err(Trouble::Unsupported(what)) => Err(self.stop(state, unsupported(what))),
            Err(Trouble::OutOfRange | Trouble::TooManyValues) => {
                Ok(self.unknown_float(operands, width))
            }
        }
    }

    fn lift(
        &mut self,
        lift: &mut Lift,
        operands: &[Value],
        depth: usize,
    ) -> Result<Value, Trouble> {
        lift.combinations_left = lift
            .combinations_left
            .checked_sub(1)
            .ok_or(Trouble::TooManyValues)?;
        if let Some(scalars) = Scalar::all(operands) {
            let result = formats::evaluate(lift.function, &scalars, lift.width);
            return self.float_result(lift, result);
        }
        let symbolic = (0..operands.len()).filter_map(|place| match operands[place] {
            Value::Symbolic(term) => Some((place, term)),
            _ => None,
        });
        let symbolic: Vec<_> = symbolic.collect();
        if let Some(steps) = symbolic
            .iter()
            .find_map(|&(_, term)| self.steps_of(lift.state, term))
        {
            return self.lift_over_steps(lift, operands, &steps, depth);
        }
        let choice =
            |&(place, term): &(usize, Term)| Some((place, self.terms.matches(term, Op::Ite)?));
        let hides_curve = |&&(_, term): &&(usize, Term)| self.terms.depends_on_undefined(term);
        if let Some((place, [condition, then, otherwise])) =
            symbolic.iter().filter(hides_curve).find_map(choice)
            && depth < MAX_CHOICES
        {
            let [then, otherwise] = [then, otherwise].map(|side| {
                let mut operands = operands.to_vec();
                operands[place] = Value::of(self.terms, side);
                self.lift_or_give_up(lift, &operands, depth + 1)
            });
            return Ok(Value::Symbolic(condition).select(self.terms, then?, otherwise?));
        }
        if let [(place, term)] = symbolic[..]
            && let Some(value) = self.follow_curve(lift, operands, place, term)
        {
            return Ok(value);
        }
        let flattened = symbolic
            .iter()
            .find_map(|&(place, term)| Some((place, self.flatten_curve(term)?)));
        let (place, value) = flattened.ok_or(Trouble::TooManyValues)?;
        let mut operands = operands.to_vec();
        operands[place] = value;
        self.lift(lift, &operands, depth)
    }

    /// One side of a choice may be hopeless, and yet never matter.
    fn lift_or_give_up(
        &mut self,
        lift: &mut Lift,
        operands: &[Value],
        depth: usize,
    ) -> Result<Value, Trouble> {
        match self.lift(lift, operands, depth) {
            Err(Trouble::TooManyValues) if lift.combinations_left > 0 => {
                Ok(self.unknown_float(operands, lift.width))
            }
            result => result,
        }
    }

    #[inline]
    fn float_result(
        &mut self,
        lift: &mut Lift,
        result: Result<u128, Trouble>,
    ) -> Result<Value, Trouble> {
        let cause = || {
            Fault::InvalidConversion
                .with("a float is converted to an integer type that cannot hold it")
        };
        match result {
            Err(Trouble::OutOfRange) => Ok(*lift
                .poison
                .get_or_insert_with(|| self.poison(lift.width, cause()))),
            result => result.map(|bits| Value::new(lift.width, bits)),
        }
    }

    /// A result that cannot be computed, which does no harm if it is only printed.
    fn unknown_float(&mut self, operands: &[Value], width: u32) -> Value {
        let origin = |operand: &Value| match operand {
            Value::Symbolic(term) if !self.floats.curves.contains_key(term) => {
                self.execution.undefined.get(term).cloned()
            }
            _ => None,
        };
        let inherited = operands.iter().find_map(origin);
        let message = format!(
            "cannot model floating point on inputs or draws that have more than {MAX_VALUES} values, \
             beyond scaling one of them and comparing or rounding it"
        );
        let value = self.poison(
            width,
            unsupported_because(message, "narrow their range, or compute with integers"),
        );
        if let (Value::Symbolic(term), Some(origin)) = (value, inherited) {
            self.execution.undefined.insert(term, origin);
        }
        value
    }
}
