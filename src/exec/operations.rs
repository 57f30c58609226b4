//! The instructions within a block.

use super::float::Function;
use super::machine::{Flow, Machine};
use super::state::State;
use super::stops::{Fault, unsupported};
use super::value::Value;
use crate::ir::{
    Arithmetic, BinaryOp, Cast, Code, Comparison, Operand, Operation, Register, Signedness,
};

impl State {
    /// An operand that is only passed on, and so may well be undefined.
    #[inline]
    pub fn moved(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.registers[register.index()],
            Operand::Constant { bits, width } => Value::Concrete { bits, width },
            Operand::Undefined { width } => Value::Undefined { width },
        }
    }
}

impl Machine<'_> {
    #[inline]
    pub fn operand(&mut self, state: &State, operand: Operand) -> Value {
        self.used(state.moved(operand))
    }

    #[inline]
    pub fn perform(&mut self, state: &mut State, operation: &Operation, code: &Code) -> Flow {
        let width = |result: Register| code.widths[result.index()];
        let (result, value) = match *operation {
            Operation::Copy { result, value } => (result, state.moved(value)),
            Operation::Binary {
                result,
                op,
                left,
                right,
                checked,
            } => {
                let (left, right) = (self.operand(state, left), self.operand(state, right));
                if checked {
                    self.check_overflow(state, op, left, right)?;
                }
                (result, self.binary(state, op, left, right, code.optimised)?)
            }
            Operation::Compare {
                result,
                comparison,
                left,
                right,
            } => {
                let (left, right) = (self.operand(state, left), self.operand(state, right));
                self.compared = Some((comparison, left, right));
                (result, left.compare(self.terms, comparison, right))
            }
            Operation::Float {
                result,
                op,
                left,
                right,
            } => {
                let operands = [left, right].map(|it| self.operand(state, it));
                (
                    result,
                    self.compute(state, Function::Binary(op), &operands, width(result))?,
                )
            }
            Operation::CompareFloats {
                result,
                comparison,
                left,
                right,
            } => {
                let operands = [left, right].map(|it| self.operand(state, it));
                (
                    result,
                    self.compute(state, Function::Compare(comparison), &operands, 1)?,
                )
            }
            Operation::Cast {
                result,
                cast,
                value,
            } => {
                let value = self.operand(state, value);
                (result, self.cast(state, cast, value, width(result))?)
            }
            Operation::Select {
                result,
                condition,
                if_true,
                if_false,
            } => {
                let condition = self.operand(state, condition);
                let condition = self.known(state, condition);
                (
                    result,
                    condition.select(self.terms, state.moved(if_true), state.moved(if_false)),
                )
            }
            Operation::Address {
                result,
                base,
                offset,
                ref indices,
            } => (result, self.address(state, base, offset, indices)),
            Operation::Allocate {
                result,
                size,
                count,
            } => {
                let count = self.concrete(state, state.moved(count), "the length of an array")?;
                let local = self.allocate_on_stack(state, count.saturating_mul(size.into()))?;
                self.top().locals.push(local);
                (result, Value::word(local.start()))
            }
            Operation::Load { result, address } => (
                result,
                self.load(state, state.moved(address), width(result))?,
            ),
            Operation::Store { address, value } => {
                return self.store(state, state.moved(address), state.moved(value));
            }
            Operation::Call(ref call) => return self.call(state, call),
            Operation::Unsupported { ref what } => return Err(self.stop(state, unsupported(what))),
        };
        state.registers[result.index()] = value;
        Ok(())
    }

    #[inline]
    fn cast(&mut self, state: &mut State, cast: Cast, value: Value, width: u32) -> Flow<Value> {
        match cast {
            Cast::Resize => Ok(value.resize(self.terms, width)),
            Cast::SignExtend => Ok(value.sign_extend(self.terms, width)),
            _ => self.compute(state, Function::Cast(cast), &[value], width),
        }
    }

    #[inline]
    fn address(
        &mut self,
        state: &State,
        base: Operand,
        offset: i64,
        indices: &[(Operand, i64)],
    ) -> Value {
        let mut address = self.operand(state, base);
        if offset != 0 {
            address = self.displace(state, address, Value::word(offset as u64), 1);
        }
        for &(index, stride) in indices {
            let index = self.operand(state, index);
            address = self.displace(state, address, index, stride);
        }
        address
    }

    #[inline]
    fn binary(
        &mut self,
        state: &mut State,
        op: BinaryOp,
        left: Value,
        right: Value,
        optimised: bool,
    ) -> Flow<Value> {
        match op {
            BinaryOp::UDiv | BinaryOp::URem | BinaryOp::SDiv | BinaryOp::SRem => {
                self.divide(state, op, left, right)
            }
            BinaryOp::Shl | BinaryOp::LShr | BinaryOp::AShr => {
                self.shift(state, op, left, right, optimised)
            }
            _ => Ok(left.binary(self.terms, op, right)),
        }
    }

    fn divide(
        &mut self,
        state: &mut State,
        op: BinaryOp,
        dividend: Value,
        divisor: Value,
    ) -> Flow<Value> {
        let divisor = self.known(state, divisor);
        let width = divisor.width(self.terms);
        let is = |machine: &mut Self, value: Value, bits| {
            value.compare(machine.terms, Comparison::Eq, Value::new(width, bits))
        };
        let by_zero = is(self, divisor, 0);
        self.fail_if(state, by_zero, |_| {
            Fault::DivisionByZero.with("division by zero")
        })?;
        if matches!(op, BinaryOp::SDiv | BinaryOp::SRem)
            && let by_minus_one = is(self, divisor, u128::MAX)
            && by_minus_one.bits() != Some(0)
        {
            let overflows = is(self, dividend, 1 << (width - 1)).binary(
                self.terms,
                BinaryOp::And,
                by_minus_one,
            );
            self.fail_if(state, overflows, |_| {
                Fault::DivisionOverflow.with("the least integer divided by -1")
            })?;
        }
        Ok(dividend.binary(self.terms, op, divisor))
    }

    fn shift(
        &mut self,
        state: &mut State,
        op: BinaryOp,
        value: Value,
        by: Value,
        optimised: bool,
    ) -> Flow<Value> {
        let by = self.known(state, by);
        let width = value.width(self.terms);
        let oversized = Value::new(width, width.into()).compare(self.terms, Comparison::Ule, by);
        let cause = || {
            Fault::OversizedShift.with(format!(
                "a {width}-bit value shifted by {width} bits or more"
            ))
        };
        let shifted = value.binary(self.terms, op, by);
        if !optimised {
            return self
                .fail_if(state, oversized, |_| cause())
                .map(|()| shifted);
        }
        match self.known(state, oversized) {
            Value::Concrete { bits: 0, .. } => Ok(shifted),
            oversized => {
                let poison = self.poison(width, cause());
                Ok(oversized.select(self.terms, poison, shifted))
            }
        }
    }

    fn check_overflow(
        &mut self,
        state: &mut State,
        op: BinaryOp,
        left: Value,
        right: Value,
    ) -> Flow {
        let (arithmetic, name) = match op {
            BinaryOp::Add => (Arithmetic::Add, "addition"),
            BinaryOp::Sub => (Arithmetic::Sub, "subtraction"),
            BinaryOp::Mul => (Arithmetic::Mul, "multiplication"),
            _ => return Ok(()),
        };
        let overflows = self.overflows(state, arithmetic, Signedness::Signed, left, right);
        self.fail_if(state, overflows, |_| {
            Fault::SignedOverflow.with(format!("a signed {name} overflows"))
        })
    }
}
