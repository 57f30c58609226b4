//! [`Facts`] that put off learning their latest condition, since many a side of a branch reaches
//! the join without asking anything.

use std::cell::OnceCell;

use crate::term::{Facts, Term, Terms};

#[derive(Clone, Default)]
pub struct Knowledge {
    earlier: Facts,
    latest: Option<Term>,
    all: OnceCell<Box<Facts>>,
}

impl Knowledge {
    pub fn facts(&self, terms: &mut Terms) -> &Facts {
        let Some(latest) = self.latest else {
            return &self.earlier;
        };
        self.all.get_or_init(|| {
            let mut all = Box::new(self.earlier.clone());
            all.assume(terms, latest);
            all
        })
    }

    pub fn assume(&mut self, terms: &mut Terms, condition: Term) {
        self.catch_up(terms);
        self.latest = Some(condition);
    }

    /// Does what was put off, so that clones need not each do it.
    pub fn catch_up(&mut self, terms: &mut Terms) {
        match (self.latest.take(), self.all.take()) {
            (_, Some(all)) => self.earlier = *all,
            (Some(latest), None) => self.earlier.assume(terms, latest),
            (None, None) => {}
        }
    }
}
