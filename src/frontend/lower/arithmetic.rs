//! Operations that work lane by lane: arithmetic, comparisons, conversions and `select`.

use llvm_ir::instruction::{self as parsed, Instruction as Parsed};
use llvm_ir::{FPPredicate, IntPredicate};

use super::function::Lowering;
use super::{Lowered, unsupported};
use crate::ir::{BinaryOp, Cast, Comparison, FloatComparison, FloatOp, Operand, Operation};

impl Lowering<'_> {
    pub fn arithmetic(&mut self, instruction: &Parsed) -> Lowered {
        match instruction {
            Parsed::Add(add) => self.integer(add, BinaryOp::Add, add.nsw),
            Parsed::Sub(sub) => self.integer(sub, BinaryOp::Sub, sub.nsw),
            Parsed::Mul(mul) => self.integer(mul, BinaryOp::Mul, mul.nsw),
            Parsed::UDiv(it) => self.integer(it, BinaryOp::UDiv, false),
            Parsed::SDiv(it) => self.integer(it, BinaryOp::SDiv, false),
            Parsed::URem(it) => self.integer(it, BinaryOp::URem, false),
            Parsed::SRem(it) => self.integer(it, BinaryOp::SRem, false),
            Parsed::Shl(it) => self.integer(it, BinaryOp::Shl, false),
            Parsed::LShr(it) => self.integer(it, BinaryOp::LShr, false),
            Parsed::AShr(it) => self.integer(it, BinaryOp::AShr, false),
            Parsed::And(it) => self.integer(it, BinaryOp::And, false),
            Parsed::Or(it) => self.integer(it, BinaryOp::Or, false),
            Parsed::Xor(it) => self.integer(it, BinaryOp::Xor, false),
            Parsed::FAdd(it) => self.float(it, FloatOp::Add),
            Parsed::FSub(it) => self.float(it, FloatOp::Sub),
            Parsed::FMul(it) => self.float(it, FloatOp::Mul),
            Parsed::FDiv(it) => self.float(it, FloatOp::Div),
            Parsed::FRem(it) => self.float(it, FloatOp::Rem),
            Parsed::FNeg(it) => self.convert(it, Cast::NegateFloat),
            Parsed::Trunc(it) => self.convert(it, Cast::Resize),
            Parsed::ZExt(it) => self.convert(it, Cast::Resize),
            Parsed::PtrToInt(it) => self.convert(it, Cast::Resize),
            Parsed::IntToPtr(it) => self.convert(it, Cast::Resize),
            Parsed::SExt(it) => self.convert(it, Cast::SignExtend),
            Parsed::FPTrunc(it) => self.convert(it, Cast::FloatToFloat),
            Parsed::FPExt(it) => self.convert(it, Cast::FloatToFloat),
            Parsed::FPToUI(it) => self.convert(it, Cast::FloatToUnsigned),
            Parsed::FPToSI(it) => self.convert(it, Cast::FloatToSigned),
            Parsed::UIToFP(it) => self.convert(it, Cast::UnsignedToFloat),
            Parsed::SIToFP(it) => self.convert(it, Cast::SignedToFloat),
            Parsed::ICmp(it) => self.compare_integers(it),
            Parsed::FCmp(it) => self.compare_floats(it),
            Parsed::Select(it) => self.choose(it),
            _ => unsupported("a pointer into another address space"),
        }
    }

    fn integer(&mut self, it: &impl parsed::BinaryOp, op: BinaryOp, no_wrap: bool) -> Lowered {
        let checked = no_wrap && self.checks_overflow;
        let operands = [it.get_operand0(), it.get_operand1()];
        self.for_each_lane(it.get_result(), operands, |result, [left, right]| {
            Operation::Binary {
                result,
                op,
                left,
                right,
                checked,
            }
        })
    }

    fn float(&mut self, it: &impl parsed::BinaryOp, op: FloatOp) -> Lowered {
        let operands = [it.get_operand0(), it.get_operand1()];
        self.for_each_lane(it.get_result(), operands, |result, [left, right]| {
            Operation::Float {
                result,
                op,
                left,
                right,
            }
        })
    }

    fn convert(&mut self, it: &impl parsed::UnaryOp, cast: Cast) -> Lowered {
        self.for_each_lane(it.get_result(), [it.get_operand()], |result, [value]| {
            Operation::Cast {
                result,
                cast,
                value,
            }
        })
    }

    fn compare_integers(&mut self, it: &parsed::ICmp) -> Lowered {
        let (forward, swapped) = ([&it.operand0, &it.operand1], [&it.operand1, &it.operand0]);
        let (comparison, operands) = match it.predicate {
            IntPredicate::EQ => (Comparison::Eq, forward),
            IntPredicate::NE => (Comparison::Ne, forward),
            IntPredicate::ULT => (Comparison::Ult, forward),
            IntPredicate::ULE => (Comparison::Ule, forward),
            IntPredicate::SLT => (Comparison::Slt, forward),
            IntPredicate::SLE => (Comparison::Sle, forward),
            IntPredicate::UGT => (Comparison::Ult, swapped),
            IntPredicate::UGE => (Comparison::Ule, swapped),
            IntPredicate::SGT => (Comparison::Slt, swapped),
            IntPredicate::SGE => (Comparison::Sle, swapped),
        };
        self.for_each_lane(&it.dest, operands, |result, [left, right]| {
            Operation::Compare {
                result,
                comparison,
                left,
                right,
            }
        })
    }

    fn compare_floats(&mut self, it: &parsed::FCmp) -> Lowered {
        use FPPredicate::*;
        let is = |predicates: [FPPredicate; 8]| predicates.contains(&it.predicate);
        let comparison = FloatComparison {
            less: is([OLT, OLE, ONE, ORD, ULT, ULE, UNE, True]),
            equal: is([OEQ, OLE, OGE, ORD, UEQ, ULE, UGE, True]),
            greater: is([OGT, OGE, ONE, ORD, UGT, UGE, UNE, True]),
            unordered: is([UNO, UEQ, UGT, UGE, ULT, ULE, UNE, True]),
        };
        self.for_each_lane(
            &it.dest,
            [&it.operand0, &it.operand1],
            |result, [left, right]| Operation::CompareFloats {
                result,
                comparison,
                left,
                right,
            },
        )
    }

    fn choose(&mut self, it: &parsed::Select) -> Lowered {
        let operands = [&it.condition, &it.true_value, &it.false_value];
        self.for_each_lane(
            &it.dest,
            operands,
            |result, [condition, if_true, if_false]| Operation::Select {
                result,
                condition,
                if_true,
                if_false,
            },
        )
    }
}

/// Steps towards an operation that has no single counterpart.
impl Lowering<'_> {
    pub fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        let checked = false;
        self.compute(self.width(left), |result| Operation::Binary {
            result,
            op,
            left,
            right,
            checked,
        })
    }

    pub fn compare(&mut self, comparison: Comparison, left: Operand, right: Operand) -> Operand {
        self.compute(1, |result| Operation::Compare {
            result,
            comparison,
            left,
            right,
        })
    }

    pub fn select(&mut self, condition: Operand, if_true: Operand, if_false: Operand) -> Operand {
        self.compute(self.width(if_true), |result| Operation::Select {
            result,
            condition,
            if_true,
            if_false,
        })
    }

    pub fn cast(&mut self, cast: Cast, value: Operand, width: u32) -> Operand {
        match self.width(value) == width {
            true => value,
            false => self.compute(width, |result| Operation::Cast {
                result,
                cast,
                value,
            }),
        }
    }

    /// The larger or the smaller of two operands. `order` is `Ult` or `Slt`.
    pub fn extreme(&mut self, order: Comparison, largest: bool, a: Operand, b: Operand) -> Operand {
        let (if_less, otherwise) = if largest { (b, a) } else { (a, b) };
        let less = self.compare(order, a, b);
        self.select(less, if_less, otherwise)
    }
}
