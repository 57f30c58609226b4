//! The control-flow graph of a function, with short-circuit conditions threaded through.

use crate::ir::{
    Block, BlockId, Body, Call, Code, Exit, FunctionId, Operand, Operation, Phi, Primitive,
    Program, Register,
};

/// Nested `&&` and `||` are threaded through this many blocks.
const MAX_THREADED: usize = 16;

/// Where an exit of a block leads.
#[derive(Clone, Copy)]
pub struct Link {
    pub to: BlockId,
    /// The block that the phis of `to` take it to come from.
    pub via: BlockId,
}

#[derive(Clone, Copy)]
pub enum Definition<'p> {
    Parameter,
    Phi(&'p Phi),
    Operation(&'p Operation),
    Invoke(&'p Call),
}

/// Tables are indexed by block, or by register. Blocks that cannot be reached have no links.
pub struct Graph<'p> {
    pub program: &'p Program,
    pub code: &'p Code,
    /// In the order of [`Exit::successors`].
    pub links: Vec<Vec<Link>>,
    pub predecessors: Vec<Vec<BlockId>>,
    /// The reachable blocks in reverse postorder.
    pub order: Vec<BlockId>,
    /// Each block's place in `order`.
    pub ranks: Vec<usize>,
    /// Blocks that lead only to a fault or a throw, such as the failing side of an assertion.
    pub doomed: Vec<bool>,
    pub definitions: Vec<(BlockId, Definition<'p>)>,
}

pub const ENTRY: BlockId = BlockId::new(0);

impl<'p> Graph<'p> {
    pub fn new(program: &'p Program, code: &'p Code) -> Self {
        let blocks = code.blocks.len();
        let mut graph = Self {
            program,
            code,
            links: vec![Vec::new(); blocks],
            predecessors: vec![Vec::new(); blocks],
            order: Vec::new(),
            ranks: vec![usize::MAX; blocks],
            doomed: vec![false; blocks],
            definitions: vec![(ENTRY, Definition::Parameter); code.widths.len()],
        };
        graph.explore(&use_counts(code));
        for (rank, block) in graph.order.clone().into_iter().enumerate().rev() {
            graph.ranks[block.index()] = rank;
            graph.doomed[block.index()] = graph.is_doomed(block);
            graph.note_definitions(block);
        }
        graph
    }

    pub fn successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.links[block.index()].iter().map(|link| link.to)
    }

    /// The successors that a run may take and still end well.
    pub fn live_successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.successors(block).filter(|to| !self.doomed[to.index()])
    }

    /// The assignments to phis that following `link` makes.
    pub fn moves(&self, link: Link) -> impl Iterator<Item = (Register, Operand)> {
        let phis = self.code[link.to].phis.iter();
        phis.filter_map(move |phi| Some((phi.result, incoming(phi, link.via)?)))
    }

    /// The register that decides where `block` goes next.
    pub fn tested(&self, block: BlockId) -> Option<Register> {
        match self.code[block].terminator.exit {
            Exit::Branch { condition, .. } => condition.register(),
            Exit::Switch { value, .. } => value.register(),
            _ => None,
        }
    }

    pub fn definition(&self, register: Register) -> Definition<'p> {
        self.definitions[register.index()].1
    }

    pub fn calls(&self, block: BlockId) -> impl Iterator<Item = &'p Call> + use<'p> {
        self.code[block].calls()
    }

    pub fn primitive(&self, call: &Call) -> Option<Primitive> {
        match self.program[self.callee(call)?].body {
            Body::Primitive(primitive) => Some(primitive),
            Body::Code(_) | Body::Missing => None,
        }
    }

    pub fn callee(&self, call: &Call) -> Option<FunctionId> {
        self.program.direct_callee(call)
    }

    fn explore(&mut self, uses: &[u32]) {
        let mut seen = vec![false; self.links.len()];
        let mut pending = vec![(ENTRY, false)];
        while let Some((block, finished)) = pending.pop() {
            if finished {
                self.order.push(block);
            } else if !std::mem::replace(&mut seen[block.index()], true) {
                pending.push((block, true));
                for to in self.code[block].terminator.exit.successors() {
                    let link = self.threaded(Link { to, via: block }, uses);
                    self.links[block.index()].push(link);
                    self.predecessors[link.to.index()].push(block);
                    pending.push((link.to, false));
                }
            }
        }
        self.order.reverse();
    }

    /// `while (a && b)` reaches a block that only branches on the truth that it was handed. Going
    /// straight to the outcome shows `a` to be a test of the loop.
    fn threaded(&self, link: Link, uses: &[u32]) -> Link {
        let skip = |link: &Link| {
            let Block {
                phis,
                instructions,
                terminator,
            } = &self.code[link.to];
            let (
                [phi],
                [],
                &Exit::Branch {
                    condition,
                    if_true,
                    if_false,
                },
            ) = (&phis[..], &instructions[..], &terminator.exit)
            else {
                return None;
            };
            let Operand::Constant { bits, .. } = incoming(phi, link.via)? else {
                return None;
            };
            let to = if bits == 0 { if_false } else { if_true };
            (condition == Operand::Register(phi.result) && uses[phi.result.index()] == 1)
                .then_some(Link { to, via: link.to })
        };
        let route = std::iter::successors(Some(link), skip);
        route.take(MAX_THREADED).last().unwrap_or(link)
    }

    /// Asked in postorder, so that no loop is doomed.
    fn is_doomed(&self, block: BlockId) -> bool {
        let returns = matches!(self.code[block].terminator.exit, Exit::Return(_));
        let exits = |call| self.primitive(call) == Some(Primitive::Exit);
        !returns && self.live_successors(block).next().is_none() && !self.calls(block).any(exits)
    }

    fn note_definitions(&mut self, id: BlockId) {
        let block = &self.code[id];
        let mut define = |registers: &[Register], definition| {
            for register in registers {
                self.definitions[register.index()] = (id, definition);
            }
        };
        for phi in &block.phis {
            define(&[phi.result], Definition::Phi(phi));
        }
        for operation in block.operations() {
            define(operation.results(), Definition::Operation(operation));
        }
        if let Exit::Invoke { call, .. } = &block.terminator.exit {
            define(&call.results, Definition::Invoke(call));
        }
    }
}

impl Definition<'_> {
    pub fn operands(self) -> Vec<Operand> {
        match self {
            Self::Parameter => Vec::new(),
            Self::Phi(phi) => phi.incoming.iter().map(|&(_, value)| value).collect(),
            Self::Operation(operation) => operation.operands(),
            Self::Invoke(call) => call.operands(),
        }
    }
}

pub fn registers(operands: Vec<Operand>) -> impl Iterator<Item = Register> {
    operands.into_iter().filter_map(Operand::register)
}

/// The registers that the instructions and the terminator of `block` read.
pub fn reads(block: &Block) -> impl Iterator<Item = Register> {
    let operands = block.operations().map(Operation::operands);
    operands
        .chain([block.terminator.exit.operands()])
        .flat_map(registers)
}

fn incoming(phi: &Phi, from: BlockId) -> Option<Operand> {
    phi.incoming
        .iter()
        .find(|entry| entry.0 == from)
        .map(|entry| entry.1)
}

fn use_counts(code: &Code) -> Vec<u32> {
    let mut uses = vec![0; code.widths.len()];
    for block in &code.blocks {
        let by_phis = block
            .phis
            .iter()
            .flat_map(|phi| registers(Definition::Phi(phi).operands()));
        by_phis
            .chain(reads(block))
            .for_each(|register| uses[register.index()] += 1);
    }
    uses
}
