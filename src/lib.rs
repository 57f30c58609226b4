//! Proves or refutes claims about the probabilities of randomized programs.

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
mod term;

#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Diagnostic, Error, Location, Resource, Result};
pub use smt::{Logic, Script};
pub use term::{Op, Sort, Term, Terms};
