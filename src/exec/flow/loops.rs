//! The loops of a function. Every cycle passes through an edge back to a loop's header, also where
//! `goto` enters a loop in the middle.

use super::graph::Graph;
use crate::ir::BlockId;

/// A position in [`Loops::headers`].
pub type LoopId = usize;

pub struct Loops {
    pub headers: Vec<BlockId>,
    parents: Vec<Option<LoopId>>,
    /// By block.
    innermost: Vec<Option<LoopId>>,
}

impl Loops {
    pub fn new(graph: &Graph) -> Self {
        let mut loops = Self {
            headers: Vec::new(),
            parents: Vec::new(),
            innermost: vec![None; graph.links.len()],
        };
        // Inner loops have later headers, so they are found first.
        for &header in graph.order.iter().rev() {
            let predecessors = graph.predecessors[header.index()].iter().copied();
            let latches: Vec<_> = predecessors
                .filter(|&from| goes_back(graph, from, header))
                .collect();
            if !latches.is_empty() {
                loops.add(graph, header, latches);
            }
        }
        loops
    }

    /// The loops that hold `block`, innermost first.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.innermost[block.index()], |&id| self.parents[id])
    }

    pub fn contains(&self, id: LoopId, block: BlockId) -> bool {
        self.around(block).any(|other| other == id)
    }

    /// The loops that hold `inside` and not `outside`.
    pub fn between(&self, inside: BlockId, outside: BlockId) -> impl Iterator<Item = LoopId> {
        self.around(inside)
            .filter(move |&id| !self.contains(id, outside))
    }

    /// The loops that a run can leave from `block` and still end well.
    pub fn exited_from(&self, graph: &Graph, block: BlockId) -> Vec<LoopId> {
        let can_leave = |&id: &LoopId| {
            graph
                .live_successors(block)
                .any(|to| !self.contains(id, to))
        };
        self.around(block).filter(can_leave).collect()
    }

    /// The loop that the edge from `from` to `to` repeats.
    pub fn repeated_by(&self, graph: &Graph, from: BlockId, to: BlockId) -> Option<LoopId> {
        self.innermost[to.index()].filter(|_| goes_back(graph, from, to))
    }

    fn add(&mut self, graph: &Graph, header: BlockId, mut pending: Vec<BlockId>) {
        let id = self.headers.len();
        self.headers.push(header);
        self.parents.push(None);
        self.innermost[header.index()] = Some(id);
        while let Some(mut block) = pending.pop() {
            match self.around(block).last() {
                Some(outermost) if outermost == id => continue,
                Some(outermost) => {
                    self.parents[outermost] = Some(id);
                    block = self.headers[outermost];
                }
                None => self.innermost[block.index()] = Some(id),
            }
            let predecessors = graph.predecessors[block.index()].iter();
            pending.extend(predecessors.filter(|&&from| goes_back(graph, from, header)));
        }
    }
}

fn goes_back(graph: &Graph, from: BlockId, to: BlockId) -> bool {
    graph.ranks[to.index()] <= graph.ranks[from.index()]
}
