//! Joining the states that have come to the same place.
//!
//! Merging is always sound, and keeping apart always is too. States stay apart while they differ in
//! a concrete value that steers a loop or a recursion, or in a concrete pointer: following a merged
//! list or tree would take a solver at every step.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::execution::Branch;
use super::flow::Live;
use super::guard::Choice;
use super::machine::Machine;
use super::state::State;
use super::style::Style;
use super::trie::hash;
use super::value::Value;
use crate::error::Result;
use crate::ir::address::looks_like_pointer;
use crate::term::{Term, Terms};

/// More states than this are merged whatever they differ in.
const MAX_APART: usize = 1 << 12;

/// A state on its way up the tree of guards.
struct Climber {
    state: State,
    /// What its runs satisfy below the node that it has reached.
    rest: Vec<Term>,
    /// The last choice that it has passed.
    via: Option<Choice>,
}

impl Machine<'_> {
    /// Merges those of `states` that are alike.
    pub fn reduce(&mut self, states: Vec<State>, live: &[Live]) -> Result<Vec<State>> {
        if states.len() == 1 || !self.settings.merge {
            return Ok(states);
        }
        let mut groups = group(states, |state| {
            (
                state.record.inputs_read(),
                likeness(state, live, self.style),
            )
        });
        if groups.len() > MAX_APART && self.style != Style::Enumerating {
            groups = group(groups.into_iter().flatten(), |state| {
                (state.record.inputs_read(), 0)
            });
        }
        groups
            .into_iter()
            .map(|states| self.merge(states, live))
            .collect()
    }

    /// Merges one or more states, those with the longest common guard first, so that each choice
    /// between two values tests only the conditions in which the two guards differ.
    pub fn merge(&mut self, states: Vec<State>, live: &[Live]) -> Result<State> {
        let mut nodes: BTreeMap<_, Vec<Climber>> = BTreeMap::new();
        for state in states {
            let climber = Climber {
                state,
                rest: Vec::new(),
                via: None,
            };
            nodes
                .entry(climber.state.guard.position())
                .or_default()
                .push(climber);
        }
        loop {
            self.budget.check()?;
            let (_, arrived) = nodes.pop_last().expect("there is a state to merge");
            let mut climber = self.join(arrived, live)?;
            if nodes.is_empty() {
                return Ok(self.settle(climber));
            }
            let choice = climber
                .state
                .guard
                .ascend()
                .expect("the root is reached last");
            climber.rest.push(choice.branch.condition);
            climber.via = Some(choice);
            nodes
                .entry(climber.state.guard.position())
                .or_default()
                .push(climber);
        }
    }

    /// Merges the states that have reached one node.
    fn join(&mut self, mut arrived: Vec<Climber>, live: &[Live]) -> Result<Climber> {
        let owns_node = arrived[0].state.guard.is_owned_by(arrived.len());
        let fork = |climber: &Climber| climber.via.as_ref().map(|choice| choice.fork);
        let one_fork = arrived
            .iter()
            .all(|climber| fork(climber) == fork(&arrived[0]));
        let mut joined = arrived.pop().expect("a node is listed once it is reached");
        if owns_node {
            joined.rest.clear();
        }
        if arrived.is_empty() {
            return Ok(joined);
        }
        let mut alternatives = vec![self.terms.and_all(joined.rest)];
        for other in arrived.into_iter().rev() {
            self.budget.check()?;
            let own = self.terms.and_all(other.rest);
            let choice = other
                .via
                .filter(|_| one_fork)
                .map_or(own, |via| via.branch.condition);
            let choice = Value::of(self.terms, choice);
            absorb(self.terms, &mut joined.state, choice, &other.state, live);
            alternatives.push(own);
        }
        joined.rest = if owns_node {
            Vec::new()
        } else {
            vec![self.terms.or_all(alternatives)]
        };
        Ok(joined)
    }

    /// Gives a merged state its guard, and the facts that all its parts had.
    fn settle(
        &mut self,
        Climber {
            mut state,
            rest,
            via,
        }: Climber,
    ) -> State {
        let Some(Choice {
            branch, knowledge, ..
        }) = via
        else {
            return state;
        };
        state.knowledge = knowledge;
        state.pins = Default::default();
        // Even a condition that reads `true` takes a node, since other states hang from this one.
        if !rest.is_empty() {
            let branch = Branch {
                condition: self.terms.and_all(rest),
                ..branch
            };
            let fork = self.serial();
            self.narrow(&mut state, branch, fork);
        }
        state
    }
}

/// Makes `state` become `other` where `choice` holds.
fn absorb(terms: &mut Terms, state: &mut State, choice: Value, other: &State, live: &[Live]) {
    for index in live.iter().map(|live| live.register.index()) {
        state.registers[index] =
            choice.select(terms, other.registers[index], state.registers[index]);
    }
    state.memory.merge(terms, choice, &other.memory);
    state.record.merge(terms, choice, &other.record);
}

/// A hash of the values that keep states apart.
fn likeness(state: &State, live: &[Live], style: Style) -> u64 {
    let all = style == Style::Enumerating;
    let memory = if all {
        state.memory.digest::<true>()
    } else {
        state.memory.digest::<false>()
    };
    let distinctive = |live: &Live| {
        let bits = state.registers[live.register.index()].bits()?;
        (all || live.steers || looks_like_pointer(bits as u64)).then(|| hash((live.register, bits)))
    };
    live.iter()
        .filter_map(distinctive)
        .fold(memory, u64::wrapping_add)
}

fn group<K: std::hash::Hash + Eq>(
    states: impl IntoIterator<Item = State>,
    key: impl Fn(&State) -> K,
) -> Vec<Vec<State>> {
    let mut groups: IndexMap<K, Vec<State>, FxBuildHasher> = IndexMap::default();
    states
        .into_iter()
        .for_each(|state| groups.entry(key(&state)).or_default().push(state));
    groups.into_values().collect()
}
