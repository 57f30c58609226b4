//! Answers questions about a program: runs it, sums out the draws, and searches the inputs.

mod options;
mod outcome;

pub use options::{Encoding, Options, PaperOptimisations, Sampling};
pub use outcome::*;
