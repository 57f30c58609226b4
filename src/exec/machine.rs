//! The scheduler. Each call in progress is an [`Activation`] with the states that are inside it.
//! Only the innermost one runs, and of its states always the one that is furthest behind.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::calls::Entry;
use super::execution::{End, Execution};
use super::float::Floats;
use super::flow::{Layout, Pc, Step};
use super::harness::Catalogue;
use super::memory::{Allocator, Pointers};
use super::progress::Progress;
use super::settings::{Oracle, Settings, Unwind};
use super::state::State;
use super::style::Style;
use super::value::Value;
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::ir::address::ObjectId;
use crate::ir::{Comparison, FunctionId, Program, SiteId};
use crate::term::{Term, TermSet, Terms};

/// The result of a step that may take the state out of the running.
pub type Flow<T = ()> = Result<T, Interrupt>;

/// Why a state does not simply go on to its next step.
pub enum Interrupt {
    /// It has come to a meeting, and others are still behind.
    Wait,
    /// Each edge of the current step is taken where its condition holds.
    Fork(Vec<Term>),
    /// The current step is to be done again, for each value of the term. It has had no effect yet.
    Split(Term, Vec<u128>),
    Call(Entry),
    /// Its registers are the results.
    Return,
    Unwind,
    End(End),
    /// None of its runs go on: they have met a stop or failed an assumption, or there were none.
    Stopped,
    Error(Error),
}

impl From<Error> for Interrupt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// One call of a function, by one state of its caller.
pub struct Activation<'a> {
    pub function: FunctionId,
    pub layout: &'a Layout<'a>,
    pub caller: Caller,
    /// The states that can go on at once.
    pub ready: Vec<State>,
    pub waiting: BTreeMap<Pc, Vec<State>>,
    pub returned: Vec<State>,
    pub unwinding: Vec<State>,
    /// The stack objects of all its states.
    pub locals: Vec<ObjectId>,
    /// Where the arguments beyond the parameters are.
    pub extra_arguments: Option<ObjectId>,
    pub loops: Vec<Progress>,
    pub recursion: Progress,
    /// The position of the guard with which it was entered.
    pub entered_under: (usize, u64),
}

impl Activation<'_> {
    /// Whether it has no state but the one that is running.
    fn is_empty(&self) -> bool {
        self.ready.is_empty()
            && self.waiting.is_empty()
            && self.returned.is_empty()
            && self.unwinding.is_empty()
    }
}

/// What a call returns to.
pub struct Caller {
    pub pc: Pc,
    pub site: SiteId,
    pub registers: Vec<Value>,
}

pub struct Machine<'a> {
    pub program: &'a Program,
    pub settings: &'a Settings,
    pub terms: &'a mut Terms,
    pub oracle: &'a mut dyn Oracle,
    pub budget: &'a Budget,
    pub style: Style,
    pub unwind: Unwind,
    pub given_up: bool,
    /// Memory has been accessed at a symbolic offset.
    pub has_indexed: bool,
    /// By function.
    pub layouts: &'a [OnceCell<Layout<'a>>],
    pub stack: Vec<Activation<'a>>,
    /// By function: the places in `stack` of its activations.
    pub active: Vec<Vec<usize>>,
    /// Where the running state is.
    pub site: SiteId,
    /// The last integer comparison since the last branch, which that branch is likely to test.
    pub compared: Option<(Comparison, Value, Value)>,
    pub ended: Vec<(End, State)>,
    /// How many there would be if no states were ever merged or stopped.
    pub paths: usize,
    /// How often the oracle has been asked whether a loop goes on.
    pub questions: usize,
    pub serials: u64,
    /// The terms in which every undefined part has an origin.
    pub accounted: TermSet,
    /// Those in which every undefined part is blamed on a load that may really have read it.
    pub blamed: TermSet,
    pub allocator: Allocator,
    pub pointers: Pointers,
    pub floats: Floats,
    pub catalogue: Catalogue,
    pub execution: Execution,
}

impl<'a> Machine<'a> {
    /// Runs states until the outermost activation has none left to run, and returns it.
    pub fn drain(&mut self) -> Result<Option<Activation<'a>>> {
        while let Some(top) = self.stack.last_mut().filter(|_| !self.given_up) {
            if let Some(state) = top.ready.pop() {
                self.run(state)?;
            } else if let Some((pc, states)) = top.waiting.pop_first() {
                self.reunite(pc, states)?;
            } else {
                let finished = self.leave();
                if self.stack.is_empty() {
                    return Ok(Some(finished));
                }
                self.resume_caller(finished)?;
            }
        }
        Ok(None)
    }

    #[inline]
    pub fn top(&mut self) -> &mut Activation<'a> {
        self.stack
            .last_mut()
            .expect("a state runs inside a function")
    }

    /// A number above 0 that has not been given out before.
    pub fn serial(&mut self) -> u64 {
        self.serials += 1;
        self.serials
    }

    #[inline]
    pub fn check_limits(&self) -> Result<()> {
        if self.terms.is_full() {
            return Err(Error::Exhausted(Resource::Terms));
        }
        self.budget.check()
    }

    fn run(&mut self, mut state: State) -> Result<()> {
        self.check_limits()?;
        self.weigh_effort();
        if self.settings.merge {
            state.guard.shed_redundant();
        }
        loop {
            let Err(interrupt) = self.advance(&mut state);
            // Most calls have one state from start to end, which need not queue for its turn.
            let step = match interrupt {
                Interrupt::Call(entry) => self.enter(&mut state, entry),
                Interrupt::Return if self.stack.len() > 1 && self.top().is_empty() => {
                    self.return_alone(&mut state)
                }
                interrupt => Err(interrupt),
            };
            if let Err(interrupt) = step {
                return self.dispatch(state, interrupt);
            }
        }
    }

    /// Lets `state` go on after a step that was done on its behalf.
    pub fn proceed(&mut self, state: State, step: Flow) -> Result<()> {
        match step {
            Ok(()) => self.top().ready.push(state),
            Err(interrupt) => self.dispatch(state, interrupt)?,
        }
        Ok(())
    }

    pub fn dispatch(&mut self, mut state: State, interrupt: Interrupt) -> Result<()> {
        match interrupt {
            Interrupt::Wait => self.top().waiting.entry(state.pc).or_default().push(state),
            Interrupt::Fork(conditions) => self.fork_at_branch(state, conditions)?,
            Interrupt::Split(term, values) => self.split(state, term, &values)?,
            Interrupt::Call(entry) => {
                let step = self.enter(&mut state, entry);
                self.proceed(state, step)?;
            }
            Interrupt::Return => {
                self.release_locals(&mut state);
                self.top().returned.push(state);
            }
            Interrupt::Unwind => self.unwind(state)?,
            Interrupt::End(end) => {
                state.retire();
                self.ended.push((end, state));
            }
            Interrupt::Stopped => {}
            Interrupt::Error(error) => return Err(error),
        }
        Ok(())
    }

    fn advance(&mut self, state: &mut State) -> Flow<std::convert::Infallible> {
        let top = self.top();
        let layout = top.layout;
        let furthest_behind = match top.ready.is_empty() {
            true => top.waiting.keys().next().copied().unwrap_or(Pc::MAX),
            false => 0,
        };
        loop {
            let must_wait = state.pc >= furthest_behind;
            match &layout.steps[state.pc] {
                Step::Do(instruction) => {
                    self.site = instruction.site;
                    self.execution.instructions += 1;
                    self.perform(state, &instruction.operation, layout.code)?;
                    state.pc += 1;
                    if self.style == Style::Enumerating {
                        self.enumerate(state, &instruction.operation)?;
                    }
                    continue;
                }
                Step::Leave {
                    terminator,
                    edges,
                    test,
                } => {
                    self.site = terminator.site;
                    self.execution.instructions += 1;
                    self.leave_block(state, &terminator.exit, edges, test)?;
                    continue;
                }
                Step::MeetUnlessConcrete(_, tested)
                    if state.registers[tested.index()].bits().is_some() => {}
                Step::Meet(_) | Step::MeetUnlessConcrete(..) | Step::Repeat(..) if must_wait => {
                    return Err(Interrupt::Wait);
                }
                Step::Meet(_) | Step::MeetUnlessConcrete(..) => {}
                &Step::Repeat(_, id) => {
                    let doubtful = self.finish_round(id)?;
                    self.start_round(state, id, doubtful)?;
                    continue;
                }
                Step::Split(register) => {
                    self.split_if_few(state, state.registers[register.index()])?
                }
            }
            state.pc += 1;
        }
    }

    fn reunite(&mut self, pc: Pc, states: Vec<State>) -> Result<()> {
        let layout = self.top().layout;
        let (meeting, repeated) = match layout.steps[pc] {
            Step::Meet(meeting) | Step::MeetUnlessConcrete(meeting, _) => (meeting, None),
            Step::Repeat(meeting, id) => (meeting, Some(id)),
            _ => return Err(Error::internal("states are waiting where they cannot meet")),
        };
        let live = if states.len() > 1 {
            layout.live(meeting)
        } else {
            &[]
        };
        let round = repeated
            .map(|id| Ok::<_, Error>((id, self.finish_round(id)?)))
            .transpose()?;
        for mut state in self.reduce(states, live)?.into_iter().rev() {
            state.pc += 1;
            let step = round.map_or(Ok(()), |(id, doubtful)| {
                self.start_round(&mut state, id, doubtful)
            });
            self.proceed(state, step)?;
        }
        Ok(())
    }
}
