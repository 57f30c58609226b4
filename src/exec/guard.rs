//! The conditions that lead to a state, as a path in a tree that all states share.
//!
//! The guards of the states, ended ones included, exclude one another, and together they cover
//! every run that is possible and meets no stop. So a state that alone descends from a node owns
//! all of that node's runs, whatever conditions lie between. This is how guards shrink again after
//! a join, with no reasoning about terms: it takes only the count of references to the node.
//!
//! The hazard is a merge that takes some of a node's runs to a place higher up, and leaves the
//! others below. Such a node is marked, and nobody owns it again.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::execution::Branch;
use super::knowledge::Knowledge;
use crate::term::{Term, Terms};

/// Only states, and the nodes below it, may keep a guard.
#[derive(Clone)]
pub struct Guard(Rc<Node>);

struct Node {
    above: Option<(Guard, Choice)>,
    depth: usize,
    serial: u64,
    term: OnceCell<Term>,
    known_feasible: Cell<bool>,
    /// Some of its runs belong to a state that no longer descends from it.
    diminished: Cell<bool>,
}

/// One side of a fork.
#[derive(Clone)]
pub struct Choice {
    pub branch: Branch,
    /// Choices with the same number exclude one another.
    pub fork: u64,
    /// What was known just before the fork.
    pub knowledge: Knowledge,
}

impl Guard {
    pub fn root() -> Self {
        Self(Rc::new(Node {
            above: None,
            depth: 0,
            serial: 0,
            term: OnceCell::from(Term::TRUE),
            known_feasible: Cell::new(true),
            diminished: Cell::new(false),
        }))
    }

    /// `serial` must be above 0, and new.
    pub fn narrowed(&self, choice: Choice, serial: u64) -> Self {
        Self(Rc::new(Node {
            above: Some((self.clone(), choice)),
            depth: self.0.depth + 1,
            serial,
            term: OnceCell::new(),
            known_feasible: Cell::new(false),
            diminished: Cell::new(false),
        }))
    }

    /// Identifies the node, and orders it after those above it.
    pub fn position(&self) -> (usize, u64) {
        (self.0.depth, self.0.serial)
    }

    /// Whether so many states, or nodes, that hang directly from this node have all of its runs.
    pub fn is_owned_by(&self, holders: usize) -> bool {
        Rc::strong_count(&self.0) == holders && !self.0.diminished.get()
    }

    pub fn known_feasible(&self) -> &Cell<bool> {
        &self.0.known_feasible
    }

    /// Moves one node up, and returns the choice that is left behind.
    pub fn ascend(&mut self) -> Option<Choice> {
        let (parent, choice) = self.0.above.clone()?;
        self.0.diminished.set(true);
        *self = parent;
        Some(choice)
    }

    /// Drops the last conditions, for as long as their alternatives have all ended in a stop.
    pub fn shed_redundant(&mut self) {
        while self
            .0
            .above
            .as_ref()
            .is_some_and(|(parent, _)| parent.is_owned_by(1))
        {
            self.ascend();
        }
    }

    /// Outermost first.
    pub fn branches(&self) -> Vec<&Branch> {
        let mut branches: Vec<_> = self.nodes().filter_map(Node::branch).collect();
        branches.reverse();
        branches
    }

    pub fn conditions(&self) -> impl Iterator<Item = Term> {
        self.branches().into_iter().map(|branch| branch.condition)
    }

    pub fn term(&self, terms: &mut Terms) -> Term {
        let unbuilt: Vec<_> = self
            .nodes()
            .take_while(|node| node.term.get().is_none())
            .collect();
        let built = self.nodes().find_map(|node| node.term.get().copied());
        unbuilt
            .into_iter()
            .rev()
            .fold(built.unwrap_or(Term::TRUE), |above, node| {
                let condition = node.branch().map_or(Term::TRUE, |branch| branch.condition);
                *node.term.get_or_init(|| terms.and(above, condition))
            })
    }

    fn nodes(&self) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(&*self.0), |node| Some(&*node.above.as_ref()?.0.0))
    }
}

impl Node {
    fn branch(&self) -> Option<&Branch> {
        self.above.as_ref().map(|(_, choice)| &choice.branch)
    }
}

impl Drop for Node {
    /// The derived drop would recurse on the length of the guard.
    fn drop(&mut self) {
        let mut above = self.above.take();
        while let Some(mut node) = above.and_then(|(parent, _)| Rc::into_inner(parent.0)) {
            above = node.above.take();
        }
    }
}
