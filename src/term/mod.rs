//! Terms: a hash-consed DAG over inputs and random draws.
//!
//! Equal structure means equal id, and an operand's id is smaller than its parent's. The
//! constructors in `build` simplify as they go, without regard to context, so a term means the
//! same wherever it is used. Context lives in [`Facts`].
//!
//! Terms can be millions of levels deep. Traversals keep their own stack, and constructors look
//! only a bounded distance into their operands.

mod build;
mod eval;
mod facts;
mod groups;
mod node;
mod orders;
mod range;
pub mod rational;
mod rewrite;
mod semantics;
mod store;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod values;

pub use build::{BitTest, Linear};
pub use eval::{Evaluator, on_bits};
pub use facts::Facts;
pub use node::{Op, Rational, Sort, Term, TermMap, TermSet, Value};
pub use orders::WeakOrders;
pub use range::Range;
pub use rewrite::Rewrite;
pub use semantics::{binary, bits_needed, mask, odd_inverse, to_signed};
pub use store::Terms;
