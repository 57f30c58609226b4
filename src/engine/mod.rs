//! Answers questions about a program: runs it, sums out the draws, and searches the inputs.

mod options;
mod outcome;

pub use crate::sum::PaperOptimisations;
pub use options::{Encoding, Options, Sampling};
pub use outcome::*;
