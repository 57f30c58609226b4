//! Proves or refutes claims about the probabilities of randomized programs.

mod budget;
mod error;
mod ir;
mod process;

pub use error::{Diagnostic, Error, Location, Resource, Result};
