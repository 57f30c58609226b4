//! The public interface: thin, checked wrappers that keep the inner types free to change.

mod dag;
mod harness;

pub use dag::{Dag, Node, Operation, Type};
pub use harness::{Counterexample, Fault, Harness, Settings, Verdict};
