//! What a state knows of its values, and dividing it where that is not enough.
//!
//! With merging, both sides of a branch run unless the facts rule one out: an impossible state is
//! cheaper to carry to the next join than a solver is to ask.

use super::execution::{Branch, End};
use super::guard::Choice;
use super::machine::{Flow, Interrupt, Machine};
use super::state::State;
use super::stops::unsupported_because;
use super::value::Value;
use crate::error::Result;
use crate::term::{Range, Term};

/// The most values to split on where only a concrete one will do.
const MAX_VALUES: usize = 1 << 12;
/// Up to this many, it is quicker to try values that may be impossible than to ask which are. It is
/// also the most to look for with a solver, which takes a question for each.
const FEW_VALUES: usize = 64;

impl Machine<'_> {
    /// The constant that `value` is in all of the state's runs, or else `value` as it is. A term
    /// that is only simpler under the facts would no longer be shared with the other states.
    #[inline]
    pub fn known(&mut self, state: &State, value: Value) -> Value {
        if value.bits().is_some() {
            return value;
        }
        let only = self.range(state, value).single();
        only.map_or(value, |bits| value.constant(self.terms, bits))
    }

    pub fn range(&mut self, state: &State, value: Value) -> Range {
        match state.pinned(self.terms, value) {
            Value::Concrete { bits, width } => Range::exactly(width, bits),
            Value::Symbolic(term) => state.knowledge.facts(self.terms).range(self.terms, term),
            Value::Undefined { width } => Range::full(width),
        }
    }

    /// A set of at most `limit` values that holds all those of `term`, found without a solver.
    pub fn candidates(&mut self, state: &State, term: Term, limit: usize) -> Option<Vec<u128>> {
        let range = self.range(state, Value::Symbolic(term));
        let simplified = state.knowledge.facts(self.terms).simplify(self.terms, term);
        let listed = self.terms.possible_values(simplified, limit);
        let mut values =
            listed.or_else(|| (range.span() < limit as u128).then(|| range.values().collect()))?;
        values.retain(|&value| range.contains(value));
        Some(values)
    }

    /// The bits of `value`. If it has several, the step starts again in a state for each. `what`
    /// says what the value is, for when it has too many.
    pub fn concrete(&mut self, state: &mut State, value: Value, what: &str) -> Flow<u128> {
        let value = self.used(value);
        let term = match self.known(state, value) {
            Value::Concrete { bits, .. } => return Ok(bits),
            value => value.term(self.terms),
        };
        let candidates = self.candidates(state, term, MAX_VALUES);
        let values = match candidates {
            Some(values) if values.len() <= FEW_VALUES || !self.terms.depends_on_inputs(term) => {
                Some(values)
            }
            _ => {
                let conditions = self.conditions(state);
                self.oracle
                    .values(self.terms, &conditions, term, FEW_VALUES)?
                    .or(candidates)
            }
        };
        Err(match values {
            Some(values) => Interrupt::Split(term, values),
            None if self.terms.depends_on_undefined(term) => {
                self.fail_as_undefined(state, Value::truth(true), term)?;
                Interrupt::Stopped
            }
            None => self.stop(
                state,
                unsupported_because(
                    format!("{what} can take too many values"),
                    "bound the inputs and draws that it depends on, for example with plinko_assume",
                ),
            ),
        })
    }

    pub fn split_if_few(&mut self, state: &mut State, value: Value) -> Flow {
        let Value::Symbolic(term) = value else {
            return Ok(());
        };
        self.candidates(state, term, FEW_VALUES)
            .map_or(Ok(()), |values| Err(Interrupt::Split(term, values)))
    }

    pub fn split(&mut self, state: State, term: Term, values: &[u128]) -> Result<()> {
        let conditions: Vec<_> = values
            .iter()
            .map(|&value| self.terms.equals(term, value))
            .collect();
        for (index, mut state) in self.fork(state, &conditions)?.into_iter().rev() {
            state.pin(self.terms, term, values[index]);
            self.top().ready.push(state);
        }
        Ok(())
    }

    /// A state for each of `conditions` that may hold, with its index. They must exclude one
    /// another, and cover the runs of `state`.
    pub fn fork(&mut self, mut state: State, conditions: &[Term]) -> Result<Vec<(usize, State)>> {
        state.knowledge.catch_up(self.terms);
        let mut open = Vec::new();
        for (index, &condition) in conditions.iter().enumerate() {
            if self.may_hold(&state, condition)? {
                open.push(index);
            }
        }
        if let [only] = open[..] {
            state.knowledge.assume(self.terms, conditions[only]);
            return Ok(vec![(only, state)]);
        }
        let location = self.location();
        let paths = self.paths + open.len().saturating_sub(1);
        if self.settings.max_paths.is_some_and(|limit| paths > limit) {
            return self
                .dispatch(state, Interrupt::End(End::CutOff { location }))
                .map(|()| Vec::new());
        }
        self.paths = paths;
        let (fork, mut sides) = (self.serial(), Vec::new());
        for (mut side, index) in std::iter::repeat_n(state, open.len()).zip(open) {
            self.budget.check()?;
            self.narrow(
                &mut side,
                Branch {
                    condition: conditions[index],
                    location: location.clone(),
                },
                fork,
            );
            side.guard.known_feasible().set(!self.settings.merge);
            match self.settings.prune && self.is_negligible(&side)? {
                true => self.dispatch(side, Interrupt::End(End::Pruned))?,
                false => sides.push((index, side)),
            }
        }
        Ok(sides)
    }

    pub fn narrow(&mut self, state: &mut State, branch: Branch, fork: u64) {
        let (condition, knowledge) = (branch.condition, state.knowledge.clone());
        state.guard = state.guard.narrowed(
            Choice {
                branch,
                fork,
                knowledge,
            },
            self.serial(),
        );
        state.knowledge.assume(self.terms, condition);
    }

    pub fn is_feasible(&mut self, state: &State) -> Result<bool> {
        let known = state.guard.known_feasible();
        if !known.get() {
            let conditions = self.conditions(state);
            self.questions += 1;
            known.set(self.oracle.feasible(self.terms, &conditions)?);
        }
        Ok(known.get())
    }

    fn may_hold(&mut self, state: &State, condition: Term) -> Result<bool> {
        match state
            .knowledge
            .facts(self.terms)
            .decide(self.terms, condition)
        {
            Some(holds) => Ok(holds),
            None if self.settings.merge => Ok(true),
            None => {
                let mut conditions = self.conditions(state);
                conditions.push(condition);
                self.oracle.feasible(self.terms, &conditions)
            }
        }
    }

    fn is_negligible(&mut self, state: &State) -> Result<bool> {
        let (assumptions, guard): (Vec<_>, Vec<_>) =
            (self.assumed().collect(), state.guard.conditions().collect());
        self.oracle.negligible(self.terms, &assumptions, &guard)
    }

    fn conditions(&self, state: &State) -> Vec<Term> {
        self.assumed().chain(state.guard.conditions()).collect()
    }

    fn assumed(&self) -> impl Iterator<Item = Term> {
        self.execution
            .assumptions
            .iter()
            .map(|assumption| assumption.holds)
    }
}
