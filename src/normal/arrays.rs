//! Resolves every read from an array.

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Term, Terms};

/// Remembers its results, so that a draw looks the same in all of them.
#[derive(Default)]
pub struct Arrays(Goals<Term, Term>);

impl Arrays {
    /// `root` without arrays.
    pub fn resolve(&mut self, terms: &mut Terms, root: Term, budget: &Budget) -> Result<Term> {
        self.0.solve(root, budget, |goals, term| {
            if !terms.depends_on_arrays(term) {
                return Some(term);
            }
            // From the top down, so that a read still sees which writes modify the element they replace.
            if let Some([array, index]) = terms.matches(term, Op::Select) {
                return goals.need(terms.read(array, index));
            }
            let operands = goals.need_all(terms.operands(term).iter().copied())?;
            Some(terms.rebuild(term, &operands))
        })
    }
}
