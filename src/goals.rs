//! Memoised recursion without the call stack.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;

/// The results of a function that is defined in terms of itself.
pub struct Goals<G, V> {
    solved: FxHashMap<G, V>,
    pending: Vec<G>,
}

impl<G, V> Default for Goals<G, V> {
    fn default() -> Self {
        Self {
            solved: FxHashMap::default(),
            pending: Vec::new(),
        }
    }
}

impl<G: Copy + Eq + Hash, V: Clone> Goals<G, V> {
    /// Solves `root` by `step`, which gives `None` only when something it needs is not solved yet,
    /// and is then tried again once that is.
    pub fn solve(
        &mut self,
        root: G,
        budget: &Budget,
        mut step: impl FnMut(&mut Self, G) -> Option<V>,
    ) -> Result<V> {
        self.pending = vec![root];
        while let Some(&goal) = self.pending.last() {
            budget.check()?;
            if self.solved.contains_key(&goal) {
                self.pending.pop();
            } else if let Some(value) = step(self, goal) {
                self.solved.insert(goal, value);
            }
        }
        Ok(self.solved[&root].clone())
    }

    pub fn need(&mut self, goal: G) -> Option<V> {
        let known = self.solved.get(&goal).cloned();
        self.pending.extend(known.is_none().then_some(goal));
        known
    }

    /// Asks for all of `goals` in one attempt.
    pub fn need_all(&mut self, goals: impl IntoIterator<Item = G>) -> Option<Vec<V>> {
        let before = self.pending.len();
        let known = goals
            .into_iter()
            .filter_map(|goal| self.need(goal))
            .collect();
        self.pending[before..].reverse();
        (self.pending.len() == before).then_some(known)
    }
}
