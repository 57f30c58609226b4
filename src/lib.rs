//! Proves or refutes claims about the probabilities of randomized C, C++ and Rust programs.
//!
//! This is the library behind the `plinko-smt` command. It needs clang and an SMT solver at run
//! time, as the command does.
//!
//! # Verifying a program
//!
//! A [`Harness`] is a compiled program. It decides claims, or writes them as SMT-LIB.
//!
//! ```
#![doc = include_str!("../examples/verify.rs")]
//! ```
//!
//! # Compiling formulas
//!
//! A [`Dag`] gives the term store and the SMT-LIB compiler without any program.
//!
//! ```
#![doc = include_str!("../examples/dag.rs")]
//! ```

#![warn(missing_docs)]

mod api;
mod batch;
mod budget;
mod claim;
mod cli;
mod encode;
mod engine;
mod error;
mod exec;
mod files;
mod frontend;
mod goals;
mod ir;
mod normal;
mod plot;
mod portfolio;
mod process;
mod replay;
mod report;
mod search;
mod smt;
mod stored;
mod sum;
mod supervisor;
mod term;
mod tree;

pub use api::{Counterexample, Dag, Fault, Harness, Node, Operation, Settings, Type, Verdict};
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Diagnostic, Error, Location, Resource, Result};
pub use frontend::Sources;
