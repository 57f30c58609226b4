//! Calls, and the intrinsics that are not primitives of the executor.

use llvm_ir::function::ParameterAttribute;
use llvm_ir::instruction as parsed;

use super::function::{Leaves, Lowering, Registers, constant, lane};
use super::{Lowered, unsupported};
use crate::frontend::prepare::RELATIVE_UNIT;
use crate::ir::{Argument, BinaryOp, Call, Cast, Comparison, FloatOp, Operand, Operation};

type Arguments = [(llvm_ir::Operand, Vec<ParameterAttribute>)];

impl Lowering<'_> {
    pub fn call(&mut self, it: &parsed::Call) -> Lowered {
        let callee = self.callee(it.function.as_ref().right())?;
        let results = match &it.dest {
            Some(name) => self.results(name)?,
            None => Registers::new(),
        };
        let intrinsic = self.symbol(callee).and_then(|s| s.strip_prefix("llvm."));
        if let Some(name) = intrinsic.map(str::to_owned) {
            let arguments = it.arguments.iter().map(|(value, _)| self.leaves(value));
            let arguments = arguments.collect::<Lowered<Vec<_>>>()?;
            if let (Some(dest), Some(value)) = (&it.dest, self.expand(&name, &arguments)?) {
                return self.assign(dest, [value]);
            }
            if arguments.first().is_some_and(|first| first.len() > 1) {
                self.call_for_each_lane(callee, &arguments, &results);
                return Ok(());
            }
        }
        let call = self.plain_call(callee, &it.arguments, results)?;
        self.emit(Operation::Call(call));
        Ok(())
    }

    /// `operand` is `None` for inline assembly.
    pub fn callee(&self, operand: Option<&llvm_ir::Operand>) -> Lowered<Operand> {
        operand.map_or_else(
            || unsupported("inline assembly"),
            |callee| self.scalar(callee),
        )
    }

    pub fn plain_call(
        &self,
        callee: Operand,
        given: &Arguments,
        results: Registers,
    ) -> Lowered<Call> {
        let mut arguments = Vec::new();
        for (operand, attributes) in given {
            let copied = attributes.iter().find_map(|attribute| match attribute {
                ParameterAttribute::ByVal(copied) => Some(self.shapes.size(copied)),
                _ => None,
            });
            let copied_bytes = copied.transpose()?;
            let leaves = self.leaves(operand)?.into_iter();
            arguments.extend(leaves.map(|value| Argument {
                value,
                copied_bytes,
            }));
        }
        let results = results.into_vec();
        Ok(Call {
            callee,
            arguments,
            results,
        })
    }

    /// An intrinsic that returns two vectors has the lanes of the first ahead of the second's.
    fn call_for_each_lane(&mut self, callee: Operand, arguments: &[Leaves], results: &Registers) {
        let lanes = arguments[0].len();
        for index in 0..lanes {
            let arguments = arguments.iter().filter(|leaves| !leaves.is_empty());
            let arguments = arguments.map(|leaves| Argument {
                value: lane(leaves, index % leaves.len()),
                copied_bytes: None,
            });
            self.emit(Operation::Call(Call {
                callee,
                arguments: arguments.collect(),
                results: results.iter().copied().skip(index).step_by(lanes).collect(),
            }));
        }
    }

    /// The value of an intrinsic that is spelt out here. `name` has lost its `llvm.`.
    fn expand(&mut self, name: &str, arguments: &[Leaves]) -> Lowered<Option<Operand>> {
        let parts: Vec<_> = name.split('.').collect();
        Ok(Some(
            match (parts.as_slice(), arguments.concat().as_slice()) {
                (["vector", "reduce", operation, ..], &[mut total, ref rest @ ..]) => {
                    for &next in rest {
                        total = self.reduce(operation, total, next)?;
                    }
                    total
                }
                (["load", "relative", ..], &[table, offset]) => {
                    let entry = self.indexed(table, 0, vec![(offset, 1)]);
                    let distance = self.read(entry, 32);
                    // Not an `Address`, which is never meant to lead to another object.
                    let distance = self.cast(Cast::SignExtend, distance, 64);
                    let bytes =
                        self.binary(BinaryOp::Mul, distance, constant(RELATIVE_UNIT.into(), 64));
                    self.binary(BinaryOp::Add, table, bytes)
                }
                // "Unknown" is 0 when a lower bound is asked for, and otherwise the largest size.
                (["objectsize", "i64", ..], &[_, Operand::Constant { bits, .. }, ..]) => {
                    constant(bits.wrapping_sub(1), 64)
                }
                _ => return Ok(None),
            },
        ))
    }

    fn reduce(&mut self, operation: &str, left: Operand, right: Operand) -> Lowered<Operand> {
        let width = self.width(left);
        let float = |op| {
            move |result| Operation::Float {
                result,
                op,
                left,
                right,
            }
        };
        Ok(match operation {
            "add" => self.binary(BinaryOp::Add, left, right),
            "mul" => self.binary(BinaryOp::Mul, left, right),
            "and" => self.binary(BinaryOp::And, left, right),
            "or" => self.binary(BinaryOp::Or, left, right),
            "xor" => self.binary(BinaryOp::Xor, left, right),
            "smax" => self.extreme(Comparison::Slt, true, left, right),
            "smin" => self.extreme(Comparison::Slt, false, left, right),
            "umax" => self.extreme(Comparison::Ult, true, left, right),
            "umin" => self.extreme(Comparison::Ult, false, left, right),
            "fadd" => self.compute(width, float(FloatOp::Add)),
            "fmul" => self.compute(width, float(FloatOp::Mul)),
            _ => return unsupported(&format!("`llvm.vector.reduce.{operation}`")),
        })
    }
}
