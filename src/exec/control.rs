//! Leaving a block: jumps, branches, and the rounds of a loop.

use indexmap::IndexMap;
use smallvec::SmallVec;

use super::execution::End;
use super::flow::{Edge, LoopId, LoopShape, Step, Test};
use super::machine::{Flow, Interrupt, Machine};
use super::progress::{Gap, Progress};
use super::settings::Unwind;
use super::state::State;
use super::stops::Fault;
use super::value::Value;
use crate::error::{Error, Result};
use crate::ir::address::{ObjectId, looks_like_pointer};
use crate::ir::{BlockId, Comparison, Exit};
use crate::term::{Term, mask};

impl<'a> Machine<'a> {
    #[inline]
    pub fn leave_block(
        &mut self,
        state: &mut State,
        exit: &Exit,
        edges: &[Edge],
        test: &Test,
    ) -> Flow {
        let taken = match exit {
            Exit::Jump(_) => 0,
            Exit::Branch { condition, .. } => {
                self.watch(state, test);
                let condition = self.operand(state, *condition);
                match self.known(state, condition) {
                    Value::Concrete { bits, .. } => usize::from(bits == 0),
                    condition => {
                        let holds = condition.term(self.terms);
                        return Err(Interrupt::Fork(vec![holds, self.terms.not(holds)]));
                    }
                }
            }
            Exit::Switch {
                value,
                cases,
                default,
            } => {
                let value = self.operand(state, *value);
                match self.known(state, value) {
                    Value::Concrete { bits, .. } => cases
                        .iter()
                        .position(|case| case.0 == bits)
                        .unwrap_or(cases.len()),
                    value => {
                        return Err(Interrupt::Fork(
                            self.switch_conditions(value, cases, *default),
                        ));
                    }
                }
            }
            Exit::Invoke { call, .. } => {
                self.call(state, call)?;
                0
            }
            Exit::Return(operands) => {
                let results: SmallVec<[_; 2]> =
                    operands.iter().map(|&it| state.moved(it)).collect();
                state.registers.clear();
                state.registers.extend(results);
                return Err(Interrupt::Return);
            }
            Exit::Unreachable => {
                let cause = Fault::Unreachable
                    .with("reached code that the compiler took to be unreachable");
                return Err(self.stop(state, cause));
            }
        };
        self.follow(state, &edges[taken])
    }

    /// All the cases that lead to one block take the first edge to it.
    fn switch_conditions(
        &mut self,
        value: Value,
        cases: &[(u128, BlockId)],
        default: BlockId,
    ) -> Vec<Term> {
        let value = value.term(self.terms);
        let mut targets: IndexMap<BlockId, (usize, Vec<Term>)> = IndexMap::new();
        for (edge, &(constant, target)) in cases
            .iter()
            .enumerate()
            .filter(|(_, case)| case.1 != default)
        {
            let matches = self.terms.equals(value, constant);
            targets
                .entry(target)
                .or_insert((edge, Vec::new()))
                .1
                .push(matches);
        }
        let mut conditions = vec![Term::FALSE; cases.len()];
        for (edge, matches) in targets.into_values() {
            conditions[edge] = self.terms.or_all(matches);
        }
        let any = self.terms.or_all(conditions.iter().copied());
        conditions.push(self.terms.not(any));
        conditions
    }

    pub fn fork_at_branch(&mut self, state: State, conditions: Vec<Term>) -> Result<()> {
        let Step::Leave { edges, test, .. } = &self.top().layout.steps[state.pc] else {
            return Err(Error::internal("a fork that is not at a branch"));
        };
        let mut sides = self.fork(state, &conditions)?;
        if sides.len() > 1 {
            self.each_progress(test, Progress::note_fork);
        }
        // The last to be made ready runs first.
        sides.reverse();
        sides.sort_by_key(|&(edge, _)| edges[edge].doomed);
        for (edge, mut state) in sides {
            let step = self.follow(&mut state, &edges[edge]);
            self.proceed(state, step)?;
        }
        Ok(())
    }

    #[inline]
    pub fn follow(&mut self, state: &mut State, edge: &Edge) -> Flow {
        if let Some(id) = edge.starts_body
            && self.top().loops[id].exhausted
        {
            self.site = self.shape(id).site;
            return Err(self.cut_off(state));
        }
        if let [(register, value)] = edge.moves[..] {
            state.registers[register.index()] = state.moved(value);
        } else if !edge.moves.is_empty() {
            let values: SmallVec<[_; 8]> =
                edge.moves.iter().map(|&(_, it)| state.moved(it)).collect();
            for (&(register, _), &value) in edge.moves.iter().zip(&values) {
                state.registers[register.index()] = value;
            }
        }
        self.execution.instructions += edge.moves.len() as u64;
        for &id in &edge.leaves {
            self.top().loops[id].note_departure();
        }
        for &id in &edge.enters {
            self.top().loops[id] = Progress::start(self.allocator.issued());
        }
        state.pc = edge.target;
        Ok(())
    }

    /// Says whether to doubt that the states that go on are possible.
    #[inline]
    pub fn finish_round(&mut self, id: LoopId) -> Result<bool> {
        self.check_limits()?;
        let (shape, unwind) = (self.shape(id), self.unwind);
        let progress = &mut self.top().loops[id];
        // A call might still end the program.
        if !shape.has_exit && (!shape.has_calls || matches!(unwind, Unwind::Exactly(_))) {
            progress.note_departure();
        }
        Ok(progress.finish_round(unwind))
    }

    #[inline]
    pub fn start_round(&mut self, state: &mut State, id: LoopId, doubtful: bool) -> Flow {
        let shape = self.shape(id);
        (state.pc, self.site) = (shape.top, shape.site);
        // A loop that tests first is cut after that test, so a bound of n allows n whole rounds.
        let exhausted = self.top().loops[id].exhausted && !shape.tests_first;
        self.check_progress(state, exhausted, doubtful)
    }

    #[inline]
    pub fn check_progress(&mut self, state: &State, exhausted: bool, doubtful: bool) -> Flow {
        if exhausted {
            Err(self.cut_off(state))
        } else if doubtful && !self.is_feasible(state)? {
            self.note_impossible_round();
            Err(Interrupt::Stopped)
        } else {
            Ok(())
        }
    }

    fn cut_off(&mut self, state: &State) -> Interrupt {
        match self.is_feasible(state) {
            Ok(true) => {
                self.note_cut_off();
                Interrupt::End(End::CutOff {
                    location: self.location(),
                })
            }
            Ok(false) => {
                self.note_impossible_round();
                Interrupt::Stopped
            }
            Err(error) => error.into(),
        }
    }

    #[inline]
    fn shape(&mut self, id: LoopId) -> &'a LoopShape {
        &self.top().layout.shapes[id]
    }

    #[inline]
    fn each_progress(&mut self, test: &Test, note: impl Fn(&mut Progress)) {
        let top = self.top();
        test.loops.iter().for_each(|&id| note(&mut top.loops[id]));
        if test.recursion {
            note(&mut top.recursion);
        }
    }

    /// Measures how far the comparison behind a branch is from going the other way.
    #[inline]
    fn watch(&mut self, state: &State, test: &Test) {
        let compared = self
            .compared
            .take()
            .filter(|_| test.recursion || !test.loops.is_empty());
        let Some((comparison, left, right)) = compared else {
            return;
        };
        let pc = state.pc;
        let observe = |machine: &mut Self, side, gap| {
            machine.each_progress(test, |progress| progress.observe((pc, side), gap));
        };
        if let (Some(a), Some(b)) = (left.bits(), right.bits()) {
            return observe(self, false, concrete_gap(a, b, left.width(self.terms)));
        }
        let [left, right] = [left, right].map(|value| {
            let range = self.range(state, value);
            let (least, greatest) = range.unsigned();
            match (comparison, i128::try_from(greatest)) {
                (Comparison::Ult | Comparison::Ule, Ok(greatest)) => (least as i128, greatest),
                _ => range.signed(),
            }
        });
        for (side, low, high) in [(false, left.0, right.1), (true, right.0, left.1)] {
            if low <= high {
                observe(self, side, Gap::Symbolic(high.abs_diff(low)));
            }
        }
    }
}

#[inline]
fn concrete_gap(a: u128, b: u128, width: u32) -> Gap {
    let [x, y] = [a as u64, b as u64];
    if (looks_like_pointer(x) || looks_like_pointer(y)) && ObjectId::at(x) != ObjectId::at(y) {
        return Gap::Pointer(x ^ y);
    }
    let all = mask(width);
    Gap::Concrete((a.wrapping_sub(b) & all).min(b.wrapping_sub(a) & all))
}
