//! What a register holds, and the operations that cannot fail.
//!
//! Concrete values never touch the term store. A term of one bit is a Bool, and never a constant.

use crate::ir::{BinaryOp, Comparison};
use crate::term::{self, Op, Sort, Term, Terms, mask, to_signed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Concrete {
        bits: u128,
        width: u32,
    },
    Symbolic(Term),
    /// Becomes a term only when it is used, since most are only moved about.
    Undefined {
        width: u32,
    },
}

impl Value {
    /// The low `width` bits of `bits`.
    #[inline]
    pub fn new(width: u32, bits: u128) -> Self {
        Self::Concrete {
            bits: bits & mask(width),
            width,
        }
    }

    pub fn truth(holds: bool) -> Self {
        Self::new(1, holds.into())
    }

    pub fn word(bits: u64) -> Self {
        Self::new(64, bits.into())
    }

    pub fn of(terms: &mut Terms, term: Term) -> Self {
        let width = terms.width(term);
        match terms.range(term).single() {
            Some(bits) => Self::new(width, bits),
            None if terms.sort(term) == Sort::Bits(1) => Self::Symbolic(terms.bits_to_bool(term)),
            None => Self::Symbolic(term),
        }
    }

    #[inline]
    pub fn bits(self) -> Option<u128> {
        match self {
            Self::Concrete { bits, .. } => Some(bits),
            Self::Symbolic(_) | Self::Undefined { .. } => None,
        }
    }

    #[inline]
    pub fn width(self, terms: &Terms) -> u32 {
        match self {
            Self::Concrete { width, .. } | Self::Undefined { width } => width,
            Self::Symbolic(term) => terms.width(term),
        }
    }

    /// A constant of the same width.
    pub fn constant(self, terms: &Terms, bits: u128) -> Self {
        Self::new(self.width(terms), bits)
    }

    pub fn term(self, terms: &mut Terms) -> Term {
        match self {
            Self::Concrete { bits, width: 1 } => terms.bool(bits == 1),
            Self::Concrete { bits, width } => terms.bits(width, bits),
            Self::Symbolic(term) => term,
            Self::Undefined { width: 1 } => terms.undefined(Sort::Bool),
            Self::Undefined { width } => terms.undefined(Sort::Bits(width)),
        }
    }

    /// As a machine integer, even if it has one bit.
    pub fn number(self, terms: &mut Terms) -> Term {
        let term = self.term(terms);
        terms.as_number(term, 1)
    }

    /// Whether the value is other than 0.
    pub fn is_set(self, terms: &mut Terms) -> Self {
        self.compare(terms, Comparison::Ne, self.constant(terms, 0))
    }

    pub fn not(self, terms: &mut Terms) -> Self {
        self.binary(terms, BinaryOp::Xor, self.constant(terms, u128::MAX))
    }

    /// Division by zero and oversized shifts give what SMT-LIB says.
    #[inline]
    pub fn binary(self, terms: &mut Terms, op: BinaryOp, other: Self) -> Self {
        match (self, other, operator(op)) {
            (Self::Concrete { bits: a, width }, Self::Concrete { bits: b, .. }, op) => Self::new(
                width,
                op.map_or(a.wrapping_sub(b), |op| term::binary(op, width, a, b)),
            ),
            _ => self.symbolic_binary(terms, op, other),
        }
    }

    fn symbolic_binary(self, terms: &mut Terms, op: BinaryOp, other: Self) -> Self {
        let logical: Option<fn(&mut Terms, Term, Term) -> Term> = match op {
            BinaryOp::And => Some(|terms, a, b| terms.and(a, b)),
            BinaryOp::Or => Some(|terms, a, b| terms.or(a, b)),
            BinaryOp::Xor => Some(|terms, a, b| terms.xor(a, b)),
            _ => None,
        };
        let result = if let Some(connect) = logical.filter(|_| self.width(terms) == 1) {
            let (a, b) = (self.term(terms), other.term(terms));
            connect(terms, a, b)
        } else {
            let (a, b) = (self.number(terms), other.number(terms));
            match operator(op) {
                Some(op) => terms.binary(op, a, b),
                None => terms.sub(a, b),
            }
        };
        Self::of(terms, result)
    }

    #[inline]
    pub fn compare(self, terms: &mut Terms, comparison: Comparison, other: Self) -> Self {
        let (op, a, b, holds) = match comparison {
            Comparison::Eq => (Op::Eq, self, other, true),
            Comparison::Ne => (Op::Eq, self, other, false),
            Comparison::Ult => (Op::Ult, self, other, true),
            Comparison::Ule => (Op::Ult, other, self, false),
            Comparison::Slt => (Op::Slt, self, other, true),
            Comparison::Sle => (Op::Slt, other, self, false),
        };
        if let (Self::Concrete { bits: a, width }, Some(b)) = (a, b.bits()) {
            return Self::truth((term::binary(op, width, a, b) == 1) == holds);
        }
        let (a, b) = (a.number(terms), b.number(terms));
        let atom = terms.binary(op, a, b);
        let literal = terms.literal(atom, holds);
        Self::of(terms, literal)
    }

    /// `then` if this truth holds, else `otherwise`.
    pub fn select(self, terms: &mut Terms, then: Self, otherwise: Self) -> Self {
        match self.bits() {
            Some(0) => otherwise,
            None if then != otherwise => {
                let [condition, then, otherwise] = [self, then, otherwise].map(|it| it.term(terms));
                let chosen = terms.ite(condition, then, otherwise);
                Self::of(terms, chosen)
            }
            _ => then,
        }
    }

    /// Truncates, or extends with zeros.
    #[inline]
    pub fn resize(self, terms: &mut Terms, width: u32) -> Self {
        match self {
            Self::Concrete { bits, .. } => Self::new(width, bits),
            _ if self.width(terms) == width => self,
            Self::Undefined { width: from } if width <= from => Self::Undefined { width },
            _ => {
                let number = self.number(terms);
                let resized = terms.resize(number, width);
                Self::of(terms, resized)
            }
        }
    }

    /// Truncates, or extends with the sign.
    #[inline]
    pub fn sign_extend(self, terms: &mut Terms, width: u32) -> Self {
        match self {
            Self::Concrete { bits, width: from } => Self::new(width, to_signed(bits, from) as u128),
            _ if width <= self.width(terms) => self.resize(terms, width),
            _ => {
                let number = self.number(terms);
                let extended = terms.sign_extend(number, width);
                Self::of(terms, extended)
            }
        }
    }

    /// The `width` bits from bit `low` upwards.
    pub fn extract(self, terms: &mut Terms, low: u32, width: u32) -> Self {
        let shift = self.constant(terms, low.into());
        self.binary(terms, BinaryOp::LShr, shift)
            .resize(terms, width)
    }

    /// This value above `low`.
    pub fn concat(self, terms: &mut Terms, low: Self) -> Self {
        let seam = low.width(terms);
        if let (Self::Concrete { bits, width }, Some(low)) = (self, low.bits()) {
            return Self::new(width + seam, bits << seam | low);
        }
        let (high, low) = (self.number(terms), low.number(terms));
        let joined = terms.concat(high, low);
        Self::of(terms, joined)
    }
}

/// Terms have an operator for everything but subtraction.
#[inline]
fn operator(op: BinaryOp) -> Option<Op> {
    Some(match op {
        BinaryOp::Sub => return None,
        BinaryOp::Add => Op::Add,
        BinaryOp::Mul => Op::Mul,
        BinaryOp::UDiv => Op::UDiv,
        BinaryOp::SDiv => Op::SDiv,
        BinaryOp::URem => Op::URem,
        BinaryOp::SRem => Op::SRem,
        BinaryOp::Shl => Op::Shl,
        BinaryOp::LShr => Op::LShr,
        BinaryOp::AShr => Op::AShr,
        BinaryOp::And => Op::BitAnd,
        BinaryOp::Or => Op::BitOr,
        BinaryOp::Xor => Op::BitXor,
    })
}
