//! The program form that the front end produces and the executor runs: SSA over numbered registers.
//!
//! Every register holds one scalar of 1 to 128 bits, and its width is its only type. A pointer is a
//! 64-bit integer (see [`address`]), a float is its bit pattern, and a struct, array or vector value
//! is one register per leaf. Sizes and offsets are already resolved, and memory is little-endian.

pub mod address;
mod instruction;
mod primitive;

use std::ops::Index;
use std::sync::Arc;

use crate::error::Location;

pub use instruction::{
    Argument, BinaryOp, Call, Cast, Comparison, Exit, FloatComparison, FloatOp, Instruction,
    Operand, Operation, Phi, Terminator,
};
pub use primitive::{Arithmetic, Harness, Intrinsic, Math, Primitive, Signedness};

macro_rules! typed_ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

typed_ids! {
    /// A position in [`Program::functions`].
    FunctionId,
    /// A position in [`Program::globals`].
    GlobalId,
    /// A position in [`Program::sites`].
    SiteId,
    /// A position in [`Code::blocks`].
    BlockId,
    /// A position in [`Code::widths`].
    Register,
}

/// A whole linked program.
#[derive(Clone, Debug)]
pub struct Program {
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    pub sites: Vec<Site>,
    /// Run in this order, before the entry.
    pub constructors: Vec<FunctionId>,
    /// Takes no parameters, or those of `main`.
    pub entry: FunctionId,
    pub architecture: Architecture,
}

/// The target, which decides the layout of `va_list`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86_64,
    AArch64,
}

/// A place in the source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The function that the line belongs to, as a person would write its name.
    pub function: Arc<str>,
    pub location: Option<Location>,
    /// False in system headers, standard libraries and our own runtime.
    pub is_user_code: bool,
    /// The call that this code was inlined into.
    pub inlined_at: Option<SiteId>,
}

/// A variable that lives for the whole run, at [`address::of_global`].
#[derive(Clone, Debug)]
pub struct Global {
    pub name: String,
    pub size: u64,
    /// The first bytes, pointers included; the rest is zero. `None` when the program only declares
    /// the variable, so that an access to it is unsupported.
    pub initial: Option<Vec<u8>>,
    pub read_only: bool,
}

/// Anything that can be called, at [`address::of_function`].
#[derive(Clone, Debug)]
pub struct Function {
    /// Demangled, for messages.
    pub name: String,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub enum Body {
    Code(Code),
    Primitive(Primitive),
    /// Declared and never defined: an error once a run calls it.
    Missing,
}

#[derive(Clone, Debug)]
pub struct Code {
    /// The width of each register in bits.
    pub widths: Vec<u32>,
    /// The first registers are the parameters; this is how many.
    pub parameters: usize,
    pub variadic: bool,
    /// An optimiser may have moved a shift ahead of the test that protects it. An oversized shift
    /// then yields poison, which is a fault only if a result depends on it.
    pub optimised: bool,
    /// Execution starts in the first.
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub phis: Vec<Phi>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }
}

impl Index<GlobalId> for Program {
    type Output = Global;

    fn index(&self, id: GlobalId) -> &Global {
        &self.globals[id.index()]
    }
}

impl Index<SiteId> for Program {
    type Output = Site;

    fn index(&self, id: SiteId) -> &Site {
        &self.sites[id.index()]
    }
}

impl Index<BlockId> for Code {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id.index()]
    }
}

impl Program {
    /// The function that `call` names, unless it goes through a pointer.
    pub fn direct_callee(&self, call: &Call) -> Option<FunctionId> {
        match call.callee {
            Operand::Constant { bits, .. } => self.function_at(bits as u64),
            Operand::Register(_) | Operand::Undefined { .. } => None,
        }
    }
}

impl Block {
    pub fn operations(&self) -> impl Iterator<Item = &Operation> {
        self.instructions
            .iter()
            .map(|instruction| &instruction.operation)
    }

    /// Its calls, an invoke included.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        let invoked = match &self.terminator.exit {
            Exit::Invoke { call, .. } => Some(call),
            _ => None,
        };
        let called = self.operations().filter_map(|operation| match operation {
            Operation::Call(call) => Some(call),
            _ => None,
        });
        called.chain(invoked)
    }
}
