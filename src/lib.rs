//! Proves or refutes claims about the probabilities of randomized programs.

mod budget;
mod error;

pub use error::{Diagnostic, Error, Location, Resource, Result};
