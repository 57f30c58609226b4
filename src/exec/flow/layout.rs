//! A function as one line of steps, in an order in which always running the state that is furthest
//! behind brings states together at every join.
//!
//! Blocks come in reverse postorder, except that the blocks of a loop stay together and end with a
//! [`Step::Repeat`]. So states go round a loop in lockstep, and those that leave wait behind it.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::graph::{Definition, ENTRY, Graph, Link};
use super::liveness::Liveness;
use super::loops::{LoopId, Loops};
use super::steering::{self, Recursion};
use crate::ir::{
    BlockId, Call, Code, Exit, FunctionId, Instruction, Operand, Operation, Primitive, Program,
    Register, SiteId, Terminator,
};

/// A position in [`Layout::steps`].
pub type Pc = usize;

/// A place where states can meet.
#[derive(Clone, Copy)]
pub struct MeetingId(usize);

pub enum Step<'p> {
    Do(&'p Instruction),
    /// Wait for the states that are behind, and merge with those that come here.
    Meet(MeetingId),
    /// The same, if the register is about to cause a fork: one fork is better than one per state.
    MeetUnlessConcrete(MeetingId, Register),
    /// The same, and then start the loop's next round.
    Repeat(MeetingId, LoopId),
    /// Go on separately for each value of the register, if it has few.
    Split(Register),
    /// The edges are in the order of [`Exit::successors`].
    Leave {
        terminator: &'p Terminator,
        edges: Vec<Edge>,
        test: Test,
    },
}

pub struct Edge {
    pub target: Pc,
    /// To be made all at once.
    pub moves: Vec<(Register, Operand)>,
    pub enters: Vec<LoopId>,
    pub leaves: Vec<LoopId>,
    /// The loop whose body this edge starts, after the test at its top.
    pub starts_body: Option<LoopId>,
    pub doomed: bool,
}

/// What a branch can put an end to.
pub struct Test {
    pub loops: Vec<LoopId>,
    pub recursion: bool,
}

pub struct LoopShape {
    /// Where a round starts.
    pub top: Pc,
    pub site: SiteId,
    /// A round starts with a test that has no effects, as in `while (i < n)`.
    pub tests_first: bool,
    pub has_exit: bool,
    pub has_calls: bool,
}

/// A register that may be read after a meeting.
#[derive(Clone, Copy)]
pub struct Live {
    pub register: Register,
    pub steers: bool,
}

struct Meeting {
    block: BlockId,
    position: usize,
    live: OnceCell<Vec<Live>>,
}

pub struct Layout<'p> {
    pub code: &'p Code,
    pub steps: Vec<Step<'p>>,
    pub shapes: Vec<LoopShape>,
    graph: Graph<'p>,
    loops: Loops,
    recursion: Recursion,
    /// Empty unless the result steers a recursion in the first caller.
    result_steering: FxHashSet<Register>,
    meetings: Vec<Meeting>,
    // Most functions never see two states at once, so these are worked out on demand.
    liveness: OnceCell<Liveness>,
    loop_steering: Vec<OnceCell<FxHashSet<Register>>>,
}

#[derive(Clone, Copy)]
enum Piece {
    Block(BlockId),
    EndOfLoop(LoopId),
}

impl<'p> Layout<'p> {
    pub fn new(
        program: &'p Program,
        function: FunctionId,
        code: &'p Code,
        caller: Option<&Self>,
    ) -> Self {
        let graph = Graph::new(program, code);
        let loops = Loops::new(&graph);
        let mut layout = Self {
            code,
            steps: Vec::new(),
            shapes: Vec::new(),
            recursion: Recursion::new(&graph, &loops, function),
            result_steering: match caller.is_some_and(|caller| caller.is_steered_by(function)) {
                true => steering::of_result(&graph),
                false => FxHashSet::default(),
            },
            meetings: Vec::new(),
            liveness: OnceCell::new(),
            loop_steering: vec![OnceCell::new(); loops.headers.len()],
            graph,
            loops,
        };
        layout.lay_out();
        layout
    }

    pub fn live(&self, meeting: MeetingId) -> &[Live] {
        let Meeting {
            block,
            position,
            live,
        } = &self.meetings[meeting.0];
        live.get_or_init(|| {
            let liveness = self.liveness.get_or_init(|| Liveness::new(&self.graph));
            let registers = liveness.before(&self.graph, *block, *position).into_iter();
            let describe = |register| Live {
                register,
                steers: self.steers(register, *block),
            };
            registers.map(describe).collect()
        })
    }

    fn is_steered_by(&self, callee: FunctionId) -> bool {
        self.recursion
            .steering
            .iter()
            .any(|&register| match self.graph.definition(register) {
                Definition::Operation(Operation::Call(call)) | Definition::Invoke(call) => {
                    self.graph.callee(call) == Some(callee)
                }
                _ => false,
            })
    }

    fn steers(&self, register: Register, block: BlockId) -> bool {
        let steers_loop = |id: LoopId| {
            let analyse = || steering::of_loop(&self.graph, &self.loops, id);
            self.loop_steering[id]
                .get_or_init(analyse)
                .contains(&register)
        };
        self.recursion.steering.contains(&register)
            || self.result_steering.contains(&register)
            || self.loops.around(block).any(steers_loop)
    }

    fn lay_out(&mut self) {
        let mut spans = vec![(0, 0); self.code.blocks.len()];
        let mut repeats = vec![0; self.loops.headers.len()];
        for piece in self.pieces() {
            let start = self.steps.len();
            match piece {
                Piece::Block(block) => {
                    self.add_block(block);
                    spans[block.index()] = (start, self.steps.len() - 1);
                }
                Piece::EndOfLoop(id) => {
                    let meeting = self.meeting(self.loops.headers[id], 0);
                    self.steps.push(Step::Repeat(meeting, id));
                    repeats[id] = start;
                }
            }
        }
        let shape = |(id, header): (_, &BlockId)| self.shape(id, spans[header.index()].0);
        self.shapes = self.loops.headers.iter().enumerate().map(shape).collect();
        for &from in &self.graph.order {
            let edge = |&link: &Link| match self.loops.repeated_by(&self.graph, from, link.to) {
                Some(id) => self.edge(from, link, repeats[id]),
                None => self.edge(from, link, spans[link.to.index()].0),
            };
            let resolved = self.graph.links[from.index()].iter().map(edge).collect();
            if let Step::Leave { edges, .. } = &mut self.steps[spans[from.index()].1] {
                *edges = resolved;
            }
        }
    }

    fn pieces(&self) -> Vec<Piece> {
        let rank = |block: BlockId| self.graph.ranks[block.index()];
        let key = |block, last| {
            let headers = self
                .loops
                .around(block)
                .map(|id| rank(self.loops.headers[id]));
            let mut key: Vec<_> = std::iter::once(last).chain(headers).collect();
            key.reverse();
            key
        };
        let mut pieces: Vec<_> = self.graph.order.iter().copied().map(Piece::Block).collect();
        pieces.extend((0..self.loops.headers.len()).map(Piece::EndOfLoop));
        pieces.sort_by_cached_key(|&piece| match piece {
            Piece::Block(block) => key(block, rank(block)),
            Piece::EndOfLoop(id) => key(self.loops.headers[id], usize::MAX),
        });
        pieces
    }

    fn add_block(&mut self, id: BlockId) {
        let block = &self.code[id];
        if self.graph.predecessors[id.index()].len() > 1 {
            self.add_meeting(id, 0);
        }
        self.add_splits(&self.assigned_on_entry(id));
        for (position, instruction) in block.instructions.iter().enumerate() {
            if matches!(&instruction.operation, Operation::Call(call) if self.is_costly(call)) {
                self.add_meeting(id, position);
            }
            self.steps.push(Step::Do(instruction));
            self.add_splits(instruction.operation.results());
        }
        let end = block.instructions.len();
        if let Exit::Invoke { .. } = block.terminator.exit {
            self.add_meeting(id, end);
        } else if let Some(tested) = self.graph.tested(id) {
            let meeting = self.meeting(id, end);
            self.steps.push(Step::MeetUnlessConcrete(meeting, tested));
        }
        let test = Test {
            loops: self.loops.exited_from(&self.graph, id),
            recursion: self.recursion.tests.contains(&id),
        };
        self.steps.push(Step::Leave {
            terminator: &block.terminator,
            edges: Vec::new(),
            test,
        });
    }

    fn assigned_on_entry(&self, id: BlockId) -> Vec<Register> {
        let mut assigned: Vec<_> = self.code[id].phis.iter().map(|phi| phi.result).collect();
        if id == ENTRY {
            assigned.extend((0..self.code.parameters).map(Register::new));
        } else if let [from] = self.graph.predecessors[id.index()][..]
            && let Exit::Invoke { call, normal, .. } = &self.code[from].terminator.exit
            && *normal == id
        {
            assigned.extend(&call.results);
        }
        assigned
    }

    /// Whether states should merge first, so that the call is made once.
    fn is_costly(&self, call: &Call) -> bool {
        matches!(
            self.graph.primitive(call),
            None | Some(Primitive::Harness(_))
        )
    }

    /// A doomed state waits for nobody: the sooner it ends, the sooner its sibling's guard shrinks.
    fn add_meeting(&mut self, block: BlockId, position: usize) {
        if !self.graph.doomed[block.index()] {
            let meeting = self.meeting(block, position);
            self.steps.push(Step::Meet(meeting));
        }
    }

    fn meeting(&mut self, block: BlockId, position: usize) -> MeetingId {
        self.meetings.push(Meeting {
            block,
            position,
            live: OnceCell::new(),
        });
        MeetingId(self.meetings.len() - 1)
    }

    fn add_splits(&mut self, assigned: &[Register]) {
        let wanted = assigned
            .iter()
            .filter(|&&it| self.recursion.splits_on(&self.graph, it));
        self.steps.extend(wanted.copied().map(Step::Split));
    }

    fn shape(&self, id: LoopId, start: Pc) -> LoopShape {
        let header = self.loops.headers[id];
        let blocks = || {
            self.graph
                .order
                .iter()
                .filter(|&&block| self.loops.contains(id, block))
        };
        let exits = |block| self.loops.exited_from(&self.graph, block).contains(&id);
        let has_effect =
            |it: &Operation| matches!(it, Operation::Call(_) | Operation::Store { .. });
        let latch = blocks().rfind(|&&block| self.graph.successors(block).any(|to| to == header));
        let tests_first = exits(header)
            && !self.code[header].operations().any(has_effect)
            && self.graph.tested(header).is_some()
            && latch != Some(&header);
        LoopShape {
            top: start + usize::from(matches!(self.steps[start], Step::Meet(_))),
            // Compilers give the jump back the line of the loop's keyword.
            site: self.code[*latch.unwrap_or(&header)].terminator.site,
            tests_first,
            has_exit: blocks().any(|&block| exits(block)),
            has_calls: blocks().any(|&block| self.graph.calls(block).next().is_some()),
        }
    }

    fn edge(&self, from: BlockId, link: Link, target: Pc) -> Edge {
        let doomed = self.graph.doomed[link.to.index()];
        let starts_body = |&id: &LoopId| {
            self.loops.headers[id] == from
                && self.shapes[id].tests_first
                && self.loops.contains(id, link.to)
        };
        Edge {
            target,
            moves: self.graph.moves(link).collect(),
            enters: self.loops.between(link.to, from).collect(),
            leaves: self
                .loops
                .between(from, link.to)
                .filter(|_| !doomed)
                .collect(),
            starts_body: self.loops.around(from).next().filter(starts_body),
            doomed,
        }
    }
}
