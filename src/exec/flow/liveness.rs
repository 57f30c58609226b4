//! Which registers may still be read.

use std::collections::BTreeSet;

use super::graph::{Graph, reads, registers};
use crate::ir::{BlockId, Exit, Register};

pub struct Liveness {
    /// By block: what is read after its terminator, the phis of its successors included.
    at_exit: Vec<Vec<Register>>,
}

impl Liveness {
    /// Follows each use back to its one definition.
    pub fn new(graph: &Graph) -> Self {
        let mut needed_at_exit = vec![Vec::new(); graph.definitions.len()];
        for &block in &graph.order {
            for register in reads(&graph.code[block]) {
                if graph.definitions[register.index()].0 != block {
                    needed_at_exit[register.index()].extend(&graph.predecessors[block.index()]);
                }
            }
            let moves = graph.links[block.index()]
                .iter()
                .flat_map(|&link| graph.moves(link));
            for register in moves.filter_map(|(_, value)| value.register()) {
                needed_at_exit[register.index()].push(block);
            }
        }
        let mut at_exit = vec![Vec::new(); graph.links.len()];
        for (index, mut pending) in needed_at_exit.into_iter().enumerate() {
            let register = Register::new(index);
            while let Some(block) = pending.pop() {
                let live = &mut at_exit[block.index()];
                if live.last() != Some(&register) {
                    live.push(register);
                    if graph.definitions[index].0 != block {
                        pending.extend(&graph.predecessors[block.index()]);
                    }
                }
            }
        }
        Self { at_exit }
    }

    /// What is live before the instruction at `position` in `id`.
    pub fn before(&self, graph: &Graph, id: BlockId, position: usize) -> BTreeSet<Register> {
        let block = &graph.code[id];
        let mut live: BTreeSet<_> = self.at_exit[id.index()].iter().copied().collect();
        let mut step_back = |results: &[Register], operands| {
            results.iter().for_each(|result| _ = live.remove(result));
            live.extend(registers(operands));
        };
        match &block.terminator.exit {
            Exit::Invoke { call, .. } => step_back(&call.results, call.operands()),
            exit => step_back(&[], exit.operands()),
        }
        for instruction in block.instructions[position..].iter().rev() {
            step_back(
                instruction.operation.results(),
                instruction.operation.operands(),
            );
        }
        live
    }
}
