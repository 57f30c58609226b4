//! What a term is made of.

use rustc_hash::{FxHashMap, FxHashSet};

/// An exact number.
pub type Rational = num_rational::BigRational;
pub type TermMap<V> = FxHashMap<Term, V>;
pub type TermSet = FxHashSet<Term>;

/// A handle on a node of one [`Terms`](super::Terms) store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) u32);

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The type of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    /// A machine integer of 1 to 128 bits.
    Bits(u32),
    Real,
    /// Machine integers of this width, indexed by `Bits(64)`.
    Array(u32),
}

impl Sort {
    /// The width of the sort's [`Range`](super::Range). A real's range says nothing.
    pub fn width(self) -> u32 {
        match self {
            Self::Bits(width) | Self::Array(width) => width,
            Self::Bool | Self::Real => 1,
        }
    }
}

/// Operators on machine integers mean what they mean in SMT-LIB, division by zero included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// See [`Terms::value`](super::Terms::value).
    Constant,
    Input(u32),
    /// A value that the program has no right to rely on, such as uninitialised memory.
    Undefined(u32),
    /// Uniform on `0..=operand`.
    Draw(u32),
    /// True with probability `first / second`; false if that is no probability.
    Coin(u32),
    Not,
    /// Any number of operands. There is no `Or`.
    And,
    Ite,
    Eq,
    Ult,
    Slt,
    /// Of reals.
    Less,
    /// Any number of machine integers or reals; a constant comes first.
    Add,
    /// As `Add`.
    Mul,
    /// Of reals, with `x / 0 = 0`.
    Div,
    UDiv,
    URem,
    SDiv,
    SRem,
    Shl,
    LShr,
    AShr,
    BitAnd,
    BitOr,
    BitXor,
    ZeroExtend,
    SignExtend,
    Extract {
        low: u32,
    },
    /// The high part, then the low.
    Concat,
    /// The unsigned value of a machine integer.
    ToReal,
    /// An array of its operands. The last one repeats for ever.
    Table,
    /// Array, index, new element.
    Update,
    /// Array, index.
    Select,
}

impl Op {
    pub fn is_draw(self) -> bool {
        matches!(self, Self::Draw(_) | Self::Coin(_))
    }

    pub fn is_variable(self) -> bool {
        self.serial().is_some()
    }

    /// A variable's number. Those of one kind are numbered in order of creation.
    pub fn serial(self) -> Option<u32> {
        match self {
            Self::Input(id) | Self::Undefined(id) | Self::Draw(id) | Self::Coin(id) => Some(id),
            _ => None,
        }
    }
}

/// What a term evaluates to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Bits(u128),
    Real(Rational),
}

impl Value {
    /// The value of `sort` that the low bits of `bits` stand for.
    pub fn of(sort: Sort, bits: u128) -> Self {
        match sort {
            Sort::Bool => Self::Bool(bits & 1 == 1),
            Sort::Bits(width) | Sort::Array(width) => Self::Bits(bits & super::mask(width)),
            Sort::Real => Self::Real(Rational::from_integer(bits.into())),
        }
    }

    /// A machine integer, or a truth value as 0 or 1.
    pub fn bits(&self) -> u128 {
        match self {
            Self::Bool(holds) => u128::from(*holds),
            Self::Bits(bits) => *bits,
            Self::Real(_) => unreachable!("a real where a machine integer belongs"),
        }
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Bool(true))
    }

    pub fn real(&self) -> &Rational {
        match self {
            Self::Real(real) => real,
            _ => unreachable!("a machine integer where a real belongs"),
        }
    }
}
