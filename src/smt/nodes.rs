//! What the printer knows of each node.
//!
//! The table is paged: a small formula in a large store costs little, and in a large formula
//! neighbouring ids, which mostly refer to each other, share cache lines.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::term::Term;

const PAGE: usize = 64;

#[derive(Clone, Copy)]
pub struct Node {
    pub uses: u32,
    pub needs_symbol: bool,
    pub place: Place,
    /// How many `let`s must be open around a reference to this node.
    pub level: u32,
    /// How deep a reference to this node nests.
    pub depth: u32,
}

#[derive(Clone, Copy)]
pub enum Place {
    Inline,
    Bound(u32),
    Declared(u32),
}

impl Node {
    const UNUSED: Self = Self {
        uses: 0,
        needs_symbol: false,
        place: Place::Inline,
        level: 0,
        depth: 0,
    };

    pub fn is_printed(&self) -> bool {
        self.uses > 0 || self.needs_symbol
    }
}

#[derive(Default)]
pub struct Nodes(FxHashMap<usize, Box<[Node; PAGE]>>);

impl Index<Term> for Nodes {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        let page = self.0.get(&(term.index() / PAGE));
        page.map_or(&Node::UNUSED, |page| &page[term.index() % PAGE])
    }
}

impl IndexMut<Term> for Nodes {
    fn index_mut(&mut self, term: Term) -> &mut Node {
        let page = self.0.entry(term.index() / PAGE);
        &mut page.or_insert_with(|| Box::new([Node::UNUSED; PAGE]))[term.index() % PAGE]
    }
}
