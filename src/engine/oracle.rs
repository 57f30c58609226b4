//! Answers the executor's questions: from earlier examples and a few trials, by enumeration where
//! the variables are few, and only then with a solver.

use std::time::Duration;

use crate::error::Result;
use crate::exec::{Oracle, Settings};
use crate::normal::{Arrays, as_choices, push_predicates};
use crate::portfolio::{Answer, Incremental};
use crate::search::{Assignment, Domains, Enumeration, Progress, Searcher};
use crate::sum::Summation;
use crate::term::{Evaluator, Facts, Rational, Term, TermMap, Terms};

/// How long a solver may think about one question.
const PATIENCE: Duration = Duration::from_secs(10);
/// The same at a mere branch, where not knowing costs one needless path.
const BRANCH_PATIENCE: Duration = Duration::from_millis(200);
/// How long enumeration may, and on how many points it is tried.
const ENUMERATION_PATIENCE: Duration = Duration::from_millis(20);
const MAX_ENUMERATED: u128 = 1 << 14;
const TRIALS: usize = 14;
const REMEMBERED_EXAMPLES: usize = 4;

pub struct Adviser {
    pub searcher: Searcher,
    arrays: Arrays,
    /// The variable that stands for each draw, and terms rewritten with these.
    chosen: TermMap<Term>,
    solver: Incremental,
    /// Whether the executor asks at every branch.
    asks_at_branches: bool,
    /// The latest first.
    examples: Vec<Assignment>,
    /// The weight below which a path is negligible.
    lightest: Option<Rational>,
    summation: Summation,
}

pub enum Possibility {
    Example(Assignment),
    Impossible,
    Unsure,
}

impl Adviser {
    pub fn new(searcher: Searcher, settings: &Settings, lightest: Option<Rational>) -> Self {
        Self {
            solver: searcher.portfolio.incremental(&searcher.budget),
            searcher,
            asks_at_branches: !settings.merge,
            arrays: Arrays::default(),
            chosen: TermMap::default(),
            examples: Vec::new(),
            lightest,
            summation: Summation::default(),
        }
    }

    /// `term` over inputs alone, with one more of these for each draw and undefined value.
    pub fn as_choices(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        let resolved = self.arrays.resolve(terms, term, &self.searcher.budget)?;
        Ok(as_choices(terms, resolved, &mut self.chosen))
    }

    /// Whether some inputs and draws satisfy all of `conditions`.
    pub fn satisfy(&mut self, terms: &mut Terms, conditions: &[Term]) -> Result<Possibility> {
        self.satisfy_within(terms, conditions, PATIENCE)
    }

    fn satisfy_within(
        &mut self,
        terms: &mut Terms,
        conditions: &[Term],
        patience: Duration,
    ) -> Result<Possibility> {
        let chosen = conditions
            .iter()
            .map(|&condition| self.as_choices(terms, condition));
        let chosen = chosen.collect::<Result<Vec<_>>>()?;
        let all = terms.and_all(chosen.iter().copied());
        if all == Term::FALSE {
            return Ok(Possibility::Impossible);
        }
        let possibility = if let Some(example) = self.by_trial(terms, all) {
            Possibility::Example(example)
        } else if self.contradicts_the_rest(terms, conditions)? {
            Possibility::Impossible
        } else {
            by_enumeration(terms, all)
                .map_or_else(|| self.by_solver(terms, &chosen, all, patience), Ok)?
        };
        if let Possibility::Example(example) = &possibility
            && self.examples.first() != Some(example)
        {
            self.examples.insert(0, example.clone());
            self.examples.truncate(REMEMBERED_EXAMPLES);
        }
        Ok(possibility)
    }

    fn by_trial(&self, terms: &mut Terms, goal: Term) -> Option<Assignment> {
        let domains = Domains::of(terms, &[goal], goal);
        let mut evaluator = Evaluator::new(terms, &[goal]);
        // A loop that could go on so far is likeliest to go on with more of the same.
        let continued = self.examples.iter().flat_map(|example| {
            domains.trials().take(TRIALS).map(|mut trial| {
                trial.extend(example.iter().map(|(&input, value)| (input, value.clone())));
                trial
            })
        });
        let mut trials = self
            .examples
            .iter()
            .cloned()
            .chain(continued.take(TRIALS))
            .chain(domains.trials().take(TRIALS));
        trials.find(|trial| evaluator.holds(goal, trial))
    }

    /// Whether the last condition simplifies to false, given the others.
    fn contradicts_the_rest(&mut self, terms: &mut Terms, conditions: &[Term]) -> Result<bool> {
        let Some((&last, others)) = conditions.split_last() else {
            return Ok(false);
        };
        let (mut facts, budget) = (Facts::new(), &self.searcher.budget);
        others.iter().for_each(|&other| facts.assume(terms, other));
        let last = self.arrays.resolve(terms, last, budget)?;
        let pushed = push_predicates(terms, &[last], &facts, budget)?[0];
        Ok(facts.decide(terms, pushed) == Some(false))
    }

    fn by_solver(
        &mut self,
        terms: &mut Terms,
        conditions: &[Term],
        all: Term,
        patience: Duration,
    ) -> Result<Possibility> {
        let inputs = terms.inputs_of(conditions);
        self.searcher.queries.set(self.searcher.queries.get() + 1);
        Ok(
            match self.solver.check(terms, conditions, &inputs, patience)? {
                Some(Answer::Unsat) => Possibility::Impossible,
                Some(Answer::Sat(model)) => {
                    let example = inputs.into_iter().zip(model).collect();
                    match Evaluator::once(terms, all, &example).is_true() {
                        true => Possibility::Example(example),
                        false => Possibility::Unsure,
                    }
                }
                None => Possibility::Unsure,
            },
        )
    }
}

fn by_enumeration(terms: &mut Terms, goal: Term) -> Option<Possibility> {
    let mut enumeration =
        Enumeration::of(terms, goal).filter(|space| space.points() <= MAX_ENUMERATED)?;
    match enumeration.advance(&mut enumeration.evaluator(terms), ENUMERATION_PATIENCE) {
        Progress::Done(example) => {
            Some(example.map_or(Possibility::Impossible, Possibility::Example))
        }
        Progress::Paused | Progress::Inconclusive => None,
    }
}

impl Oracle for Adviser {
    fn feasible(&mut self, terms: &mut Terms, conditions: &[Term]) -> Result<bool> {
        let patience = if self.asks_at_branches {
            BRANCH_PATIENCE
        } else {
            PATIENCE
        };
        Ok(!matches!(
            self.satisfy_within(terms, conditions, patience)?,
            Possibility::Impossible
        ))
    }

    fn values(
        &mut self,
        terms: &mut Terms,
        conditions: &[Term],
        term: Term,
        limit: usize,
    ) -> Result<Option<Vec<u128>>> {
        let (mut conditions, mut found) = (conditions.to_vec(), Vec::new());
        let chosen = self.as_choices(terms, term)?;
        while found.len() <= limit {
            match self.satisfy(terms, &conditions)? {
                Possibility::Example(example) => {
                    found.push(Evaluator::once(terms, chosen, &example).bits())
                }
                Possibility::Impossible => {
                    found.sort_unstable();
                    return Ok(Some(found));
                }
                Possibility::Unsure => break,
            }
            let again = terms.equals(chosen, found[found.len() - 1]);
            conditions.push(terms.not(again));
        }
        Ok(None)
    }

    /// Weighs the path at one input that can take it. A poor estimate only widens the interval.
    fn negligible(
        &mut self,
        terms: &mut Terms,
        assumptions: &[Term],
        guard: &[Term],
    ) -> Result<bool> {
        let path = terms.and_all(guard.iter().copied());
        if !terms.depends_on_draws(path) || terms.depends_on_undefined(path) {
            return Ok(false);
        }
        let mut path = self.arrays.resolve(terms, path, &self.searcher.budget)?;
        if terms.depends_on_inputs(path) {
            let Possibility::Example(example) =
                self.satisfy(terms, &[assumptions, guard].concat())?
            else {
                return Ok(false);
            };
            path = terms.instantiate(&[path], &example)[0];
        }
        let weight = self
            .summation
            .expectation(terms, path, &self.searcher.budget)?;
        Ok(terms
            .as_real(weight)
            .zip(self.lightest.as_ref())
            .is_some_and(|(weight, lightest)| weight < lightest))
    }
}
