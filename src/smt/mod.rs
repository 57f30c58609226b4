//! SMT-LIB 2 text: scripts printed from terms, scripts that others wrote, and solvers' replies.
//!
//! Printing is deterministic and linear in the size of the DAG. The hazard is users' text: it
//! reaches a script only through `escape`. Nothing here knows of processes.

mod escape;
mod foreign;
mod logic;
mod nodes;
mod printer;
mod reply;
mod script;
mod stack;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use foreign::ForeignScript;
pub use logic::Logic;
pub use reply::{BadReply, quote, read_status, read_values};
pub use script::{Header, Script, Status};
pub use stack::AssertionStack;

use crate::term::Sort;

/// What a running solver is asked.
#[derive(Clone, Debug)]
pub struct Query {
    pub logic: String,
    /// Whether reals are multiplied, which the logic `ALL` does not tell.
    pub nonlinear: bool,
    /// Everything between `set-logic` and `check-sat`.
    pub commands: Arc<str>,
    /// The constants whose values make up a model.
    pub wanted: Arc<[Constant]>,
}

/// A symbol that a script declares.
#[derive(Clone, Debug)]
pub struct Constant {
    pub symbol: String,
    pub sort: Sort,
}

impl Constant {
    fn declaration(&self) -> String {
        let symbol = &self.symbol;
        match self.sort {
            Sort::Bool => format!("(declare-fun {symbol} () Bool)\n"),
            Sort::Bits(width) => format!("(declare-fun {symbol} () (_ BitVec {width}))\n"),
            Sort::Real => format!("(declare-fun {symbol} () Real)\n"),
            Sort::Array(_) => unreachable!("arrays are resolved before printing"),
        }
    }
}
