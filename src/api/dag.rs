//! Building a term DAG by hand, and compiling it to SMT-LIB.
//!
//! The inner constructors trust their operands, so every type is checked here first.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use num_rational::BigRational;

use crate::error::{Error, Result};
use crate::smt::Script;
use crate::term::{Op, Sort, Term, Terms};

const MAX_WIDTH: u32 = 128;

/// Formulas that share their common parts, and are simplified as they are built.
pub struct Dag {
    terms: Terms,
    id: u32,
}

/// A formula in one [`Dag`]. Formulas of the same structure are equal nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    dag: u32,
    term: Term,
}

/// The type of a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// True or false.
    Bool,
    /// A machine integer of 1 to 128 bits.
    Bits(u32),
    /// An exact number.
    Real,
}

/// What [`Dag::apply`] can do. On machine integers each means what it means in SMT-LIB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Of one Boolean.
    Not,
    /// Of any number of Booleans.
    And,
    /// Of any number of Booleans.
    Or,
    /// Of a Boolean and two nodes of one type.
    IfThenElse,
    /// Of two nodes of one type.
    Equal,
    /// Of two reals, or two machine integers read as unsigned.
    Less,
    /// Of two machine integers read as signed.
    SignedLess,
    /// Of two reals or two machine integers.
    Add,
    /// Of two reals or two machine integers.
    Multiply,
    /// Of two reals, with `x / 0 = 0`, or two machine integers read as unsigned.
    Divide,
    /// Of two machine integers.
    BitAnd,
    /// Of two machine integers.
    BitOr,
    /// Of two machine integers.
    BitXor,
    /// The unsigned value of one machine integer, as a real.
    ToReal,
}

/// The operations on two nodes of one type, with their operators on machine integers and on reals.
const BINARY: &[(Operation, Op, Option<Op>)] = &[
    (Operation::Less, Op::Ult, Some(Op::Less)),
    (Operation::SignedLess, Op::Slt, None),
    (Operation::Add, Op::Add, Some(Op::Add)),
    (Operation::Multiply, Op::Mul, Some(Op::Mul)),
    (Operation::Divide, Op::UDiv, Some(Op::Div)),
    (Operation::BitAnd, Op::BitAnd, None),
    (Operation::BitOr, Op::BitOr, None),
    (Operation::BitXor, Op::BitXor, None),
];

impl Default for Dag {
    fn default() -> Self {
        static CREATED: AtomicU32 = AtomicU32::new(0);
        Self {
            terms: Terms::new(),
            id: CREATED.fetch_add(1, Relaxed),
        }
    }
}

impl Dag {
    /// A new variable. Its name only labels it in the script.
    ///
    /// # Errors
    /// If a width is out of range.
    pub fn variable(&mut self, name: &str, of_type: Type) -> Result<Node> {
        let sort = match of_type {
            Type::Bool => Sort::Bool,
            Type::Bits(width) => Sort::Bits(checked(width)?),
            Type::Real => Sort::Real,
        };
        Ok(Node {
            dag: self.id,
            term: self.terms.input(name, sort),
        })
    }

    /// The machine integer with the low `width` bits of `value`.
    ///
    /// # Errors
    /// If the width is out of range.
    pub fn bits(&mut self, width: u32, value: u128) -> Result<Node> {
        Ok(Node {
            dag: self.id,
            term: self.terms.bits(checked(width)?, value),
        })
    }

    /// An exact number.
    pub fn real(&mut self, value: BigRational) -> Node {
        Node {
            dag: self.id,
            term: self.terms.real(value),
        }
    }

    /// The result of `operation` on `operands`.
    ///
    /// # Errors
    /// If they are not the operands that it takes, or belong to another DAG.
    pub fn apply(&mut self, operation: Operation, operands: &[Node]) -> Result<Node> {
        let operands = self.own(operands)?;
        let sorts = Vec::from_iter(operands.iter().map(|&term| self.terms.sort(term)));
        let term = self.build(operation, &operands, &sorts);
        let term =
            term.ok_or_else(|| Error::input(format!("{operation:?} does not take {sorts:?}")))?;
        Ok(Node { dag: self.id, term })
    }

    /// A script that is `sat` if all of `assertions` can hold at once. Its length is linear in the
    /// number of distinct nodes.
    ///
    /// # Errors
    /// If they are not Booleans of this DAG.
    pub fn to_smtlib(&self, assertions: &[Node]) -> Result<String> {
        let assertions = self.own(assertions)?;
        if assertions
            .iter()
            .any(|&term| self.terms.sort(term) != Sort::Bool)
        {
            return Err(Error::input("only Booleans can be asserted"));
        }
        Ok(Script::compile(&self.terms, &assertions).standalone(&[]))
    }

    fn own(&self, nodes: &[Node]) -> Result<Vec<Term>> {
        let terms = nodes
            .iter()
            .map(|node| (node.dag == self.id).then_some(node.term));
        terms
            .collect::<Option<_>>()
            .ok_or_else(|| Error::input("a node belongs to another DAG"))
    }

    fn build(&mut self, operation: Operation, operands: &[Term], sorts: &[Sort]) -> Option<Term> {
        let (terms, all_boolean) = (
            &mut self.terms,
            sorts.iter().all(|&sort| sort == Sort::Bool),
        );
        Some(match (operation, operands, sorts) {
            (Operation::Not, &[a], [Sort::Bool]) => terms.not(a),
            (Operation::And, ..) if all_boolean => terms.and_all(operands.iter().copied()),
            (Operation::Or, ..) if all_boolean => terms.or_all(operands.iter().copied()),
            (Operation::IfThenElse, &[c, a, b], [Sort::Bool, x, y]) if x == y => terms.ite(c, a, b),
            (Operation::ToReal, &[a], [Sort::Bits(_)]) => terms.unsigned_real(a),
            (Operation::Equal, &[a, b], [x, y]) if x == y => terms.eq(a, b),
            (_, &[a, b], [x, y]) if x == y && !all_boolean => {
                let &(_, on_bits, on_reals) = BINARY.iter().find(|row| row.0 == operation)?;
                terms.binary(if *x == Sort::Real { on_reals? } else { on_bits }, a, b)
            }
            _ => return None,
        })
    }
}

fn checked(width: u32) -> Result<u32> {
    match width {
        1..=MAX_WIDTH => Ok(width),
        _ => Err(Error::input(format!(
            "a width of {width} bits is not from 1 to {MAX_WIDTH}"
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_binary_operation_computes_its_value() -> Result<()> {
        use Operation::*;
        let mut dag = Dag::default();
        let operands = [dag.bits(8, 200)?, dag.bits(8, 60)?];
        for (operation, value) in [
            (Add, 4),
            (Multiply, 224),
            (Divide, 3),
            (BitAnd, 8),
            (BitOr, 252),
            (BitXor, 244),
        ] {
            assert_eq!(
                dag.apply(operation, &operands)?,
                dag.bits(8, value)?,
                "{operation:?}"
            );
        }
        assert_eq!(dag.apply(Less, &operands)?, dag.apply(Or, &[])?);
        assert_eq!(dag.apply(SignedLess, &operands)?, dag.apply(And, &[])?);
        Ok(())
    }

    #[test]
    fn misuse_is_an_error() -> Result<()> {
        let mut dag = Dag::default();
        let (byte, word) = (
            dag.variable("b", Type::Bits(8))?,
            dag.variable("w", Type::Bits(32))?,
        );
        let (real, foreign) = (dag.variable("r", Type::Real)?, Dag::default().bits(8, 1)?);
        assert!(dag.apply(Operation::Add, &[byte, word]).is_err());
        assert!(dag.apply(Operation::Add, &[byte]).is_err());
        assert!(dag.apply(Operation::BitXor, &[real, real]).is_err());
        assert!(dag.apply(Operation::Add, &[byte, foreign]).is_err());
        assert!(dag.variable("wide", Type::Bits(129)).is_err());
        assert!(dag.to_smtlib(&[byte]).is_err());
        Ok(())
    }
}
