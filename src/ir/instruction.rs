//! Instructions. Their meaning is LLVM's; the width of a result is that of its register.
//!
//! A float's format follows from its width: IEEE half, single, double and quad, and x87 at 80 bits.

use super::{BlockId, Register, SiteId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    /// The bits above `width` are zero.
    Constant {
        bits: u128,
        width: u32,
    },
    /// `undef` or `poison`: a fault if a result depends on it.
    Undefined {
        width: u32,
    },
}

#[derive(Clone, Debug)]
pub struct Phi {
    pub result: Register,
    pub incoming: Vec<(BlockId, Operand)>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub operation: Operation,
    pub site: SiteId,
}

#[derive(Clone, Debug)]
pub enum Operation {
    /// Also `bitcast`, `freeze` and the moves that take aggregates apart.
    Copy {
        result: Register,
        value: Operand,
    },
    Binary {
        result: Register,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        /// Signed overflow of this addition, subtraction or multiplication is a fault.
        checked: bool,
    },
    Compare {
        result: Register,
        comparison: Comparison,
        left: Operand,
        right: Operand,
    },

    Float {
        result: Register,
        op: FloatOp,
        left: Operand,
        right: Operand,
    },
    CompareFloats {
        result: Register,
        comparison: FloatComparison,
        left: Operand,
        right: Operand,
    },
    Cast {
        result: Register,
        cast: Cast,
        value: Operand,
    },
    Select {
        result: Register,
        condition: Operand,
        if_true: Operand,
        if_false: Operand,
    },
    /// `base + offset + Σ index × stride`, each index sign-extended to 64 bits.
    Address {
        result: Register,
        base: Operand,
        offset: i64,
        indices: Vec<(Operand, i64)>,
    },
    /// Room on the stack for `count` (unsigned) times `size` bytes, until the function returns.
    Allocate {
        result: Register,
        size: u64,
        count: Operand,
    },
    /// Reads the result's width, rounded up to whole bytes.
    Load {
        result: Register,
        address: Operand,
    },
    /// Writes the value's width, rounded up to whole bytes with zeros.
    Store {
        address: Operand,
        value: Operand,
    },
    Call(Call),
    /// An error once a run reaches it. `what` is a noun phrase, such as "inline assembly".
    Unsupported {
        what: String,
    },
}

#[derive(Clone, Debug)]
pub struct Call {
    /// The function's address, which is a constant in a direct call.
    pub callee: Operand,
    pub arguments: Vec<Argument>,
    /// One register for each leaf of the returned value.
    pub results: Vec<Register>,
}

#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub value: Operand,
    /// `byval`: the value points to this many bytes, of which the callee gets its own copy.
    pub copied_bytes: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Terminator {
    pub exit: Exit,
    pub site: SiteId,
}

#[derive(Clone, Debug)]
pub enum Exit {
    Jump(BlockId),
    Branch {
        condition: Operand,
        if_true: BlockId,
        if_false: BlockId,
    },
    Switch {
        value: Operand,
        cases: Vec<(u128, BlockId)>,
        default: BlockId,
    },
    /// A call that goes on at `unwind` when [`Primitive::Unwind`](super::Primitive) runs inside it.
    Invoke {
        call: Call,
        normal: BlockId,
        unwind: BlockId,
    },
    Return(Vec<Operand>),
    /// A fault.
    Unreachable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    UDiv,
    SDiv,
    URem,
    SRem,
    Shl,
    LShr,
    AShr,
    And,
    Or,
    Xor,
}

/// "Greater" is written by swapping the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Ult,
    Ule,
    Slt,
    Sle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
}

/// The result of the comparison in each of the four ways that two floats can relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FloatComparison {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
    pub unordered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cast {
    /// Truncates or extends with zeros; also `ptrtoint` and `inttoptr`.
    Resize,
    SignExtend,
    /// Flips the sign bit.
    NegateFloat,
    FloatToFloat,
    FloatToSigned,
    FloatToUnsigned,
    SignedToFloat,
    UnsignedToFloat,
}

impl Operation {
    /// The registers that this operation assigns.
    pub fn results(&self) -> &[Register] {
        match self {
            Self::Copy { result, .. }
            | Self::Binary { result, .. }
            | Self::Compare { result, .. }
            | Self::Float { result, .. }
            | Self::CompareFloats { result, .. }
            | Self::Cast { result, .. }
            | Self::Select { result, .. }
            | Self::Address { result, .. }
            | Self::Allocate { result, .. }
            | Self::Load { result, .. } => std::slice::from_ref(result),
            Self::Call(call) => &call.results,
            Self::Store { .. } | Self::Unsupported { .. } => &[],
        }
    }

    pub fn operands(&self) -> Vec<Operand> {
        match self {
            Self::Copy { value, .. } | Self::Cast { value, .. } => vec![*value],
            Self::Binary { left, right, .. }
            | Self::Compare { left, right, .. }
            | Self::Float { left, right, .. }
            | Self::CompareFloats { left, right, .. } => vec![*left, *right],
            Self::Select {
                condition,
                if_true,
                if_false,
                ..
            } => vec![*condition, *if_true, *if_false],
            Self::Address { base, indices, .. } => {
                let indices = indices.iter().map(|&(index, _)| index);
                indices.chain([*base]).collect()
            }
            Self::Allocate { count, .. } => vec![*count],
            Self::Load { address, .. } => vec![*address],
            Self::Store { address, value } => vec![*address, *value],
            Self::Call(call) => call.operands(),
            Self::Unsupported { .. } => Vec::new(),
        }
    }
}

impl Call {
    pub fn operands(&self) -> Vec<Operand> {
        let arguments = self.arguments.iter().map(|argument| argument.value);
        arguments.chain([self.callee]).collect()
    }
}

impl Exit {
    pub fn operands(&self) -> Vec<Operand> {
        match self {
            Self::Jump(_) | Self::Unreachable => Vec::new(),
            Self::Branch { condition, .. } => vec![*condition],
            Self::Switch { value, .. } => vec![*value],
            Self::Invoke { call, .. } => call.operands(),
            Self::Return(values) => values.clone(),
        }
    }

    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(target) => vec![*target],
            Self::Branch {
                if_true, if_false, ..
            } => vec![*if_true, *if_false],
            Self::Switch { cases, default, .. } => {
                let targets = cases.iter().map(|&(_, target)| target);
                targets.chain([*default]).collect()
            }
            Self::Invoke { normal, unwind, .. } => vec![*normal, *unwind],
            Self::Return(_) | Self::Unreachable => Vec::new(),
        }
    }
}

impl Operand {
    pub fn register(self) -> Option<Register> {
        match self {
            Self::Register(register) => Some(register),
            Self::Constant { .. } | Self::Undefined { .. } => None,
        }
    }
}
