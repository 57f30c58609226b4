//! Looks for inputs that satisfy a goal, or shows that there are none.
//!
//! A few likely inputs are tried first. Then enumeration, where the inputs are few, races the
//! solvers on every formulation. No example is returned unless the goal evaluates to true on it.

mod contest;
mod enumeration;
mod shrink;
#[cfg(test)]
mod tests;
mod trials;

pub use contest::{Contest, Report};
pub use enumeration::{Enumeration, Progress};
pub use shrink::{shrink, variables};
pub use trials::Domains;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use crate::budget::Budget;
use crate::encode::{Encoder, Formulation, Style, pair_off, settle_identities};
use crate::error::{Error, Resource, Result};
use crate::portfolio::Portfolio;
use crate::term::{Evaluator, Term, TermMap, Terms, Value};

/// How long enumeration runs between looks at the solvers.
const SLICE: Duration = Duration::from_millis(5);
/// Enumeration that promises to end this soon is not worth starting a solver for.
const SOON: Duration = Duration::from_millis(150);
/// Enumeration that would take longer is not worth a core.
const HOPELESS: Duration = Duration::from_secs(1200);

pub const TRIAL_INPUTS: &str = "trial inputs";

/// Values for inputs. Those left out are 0.
pub type Assignment = TermMap<Value>;

/// How a search ended.
#[derive(Clone, Debug)]
pub struct Finding {
    /// `None` if there is no example.
    pub example: Option<Assignment>,
    pub credit: Credit,
}

/// What settled a question.
#[derive(Clone, Debug)]
pub struct Credit {
    pub method: &'static str,
    pub solver: Option<String>,
    pub confirmed_by: Option<String>,
}

impl Credit {
    pub fn to(method: &'static str) -> Self {
        Self {
            method,
            solver: None,
            confirmed_by: None,
        }
    }
}

impl Finding {
    pub fn without_solver(method: &'static str, example: Option<Assignment>) -> Self {
        Self {
            example,
            credit: Credit::to(method),
        }
    }
}

pub enum Glance {
    Found(Finding),
    Open(Box<Remainder>),
}

/// What a glance leaves to be done.
pub struct Remainder {
    /// The conjuncts that are tied to one that no likely input satisfies.
    goal: Term,
    /// Values for the inputs of the other conjuncts, which satisfy these.
    aside: Assignment,
    /// So far, if it has a chance of ending.
    enumeration: Option<Enumeration>,
}

impl Remainder {
    fn complete(&self, mut finding: Finding) -> Finding {
        finding
            .example
            .iter_mut()
            .for_each(|example| example.extend(self.aside.clone()));
        finding
    }
}

/// The means of searching.
#[derive(Clone)]
pub struct Searcher {
    pub portfolio: Portfolio,
    pub budget: Budget,
    pub cross_check: bool,
    /// The number of formulations put to solvers so far.
    pub queries: Rc<Cell<usize>>,
}

impl Searcher {
    pub fn contest(&self) -> Contest<'_> {
        Contest::new(self)
    }

    pub fn find(&self, terms: &mut Terms, goal: Term) -> Result<Finding> {
        match self.glance(terms, goal)? {
            Glance::Found(finding) => Ok(finding),
            Glance::Open(remainder) => self.race(self.contest(), terms, *remainder),
        }
    }

    /// Tries what takes less time than starting a solver.
    pub fn glance(&self, terms: &mut Terms, goal: Term) -> Result<Glance> {
        if let Some(finding) = evident(terms, goal) {
            return Ok(Glance::Found(finding));
        }
        let mut rest = self.try_likely_inputs(terms, goal)?;
        if rest.goal == Term::TRUE {
            return Ok(Glance::Found(Finding::without_solver(
                TRIAL_INPUTS,
                Some(rest.aside),
            )));
        }
        rest.goal = settle_identities(terms, rest.goal, &self.budget)?;
        if rest.goal == Term::FALSE {
            return Ok(Glance::Found(Finding::without_solver("algebra", None)));
        }
        rest.enumeration = Enumeration::of(terms, rest.goal);
        let mut finding =
            self.enumerate_while(terms, &mut rest.enumeration, |left| Ok(left < SOON))?;
        if finding.is_none() && pair_off(terms, rest.goal, &self.budget)? == Term::FALSE {
            finding = Some(Finding::without_solver("pairing", None));
        }
        if let Some(enumeration) = rest.enumeration.as_mut().filter(|_| finding.is_none()) {
            enumeration.count_in_machine_integers(terms, &self.budget)?;
            finding = self.enumerate_while(terms, &mut rest.enumeration, |left| Ok(left < SOON))?;
        }
        rest.enumeration
            .take_if(|enumeration| enumeration.time_left() > HOPELESS);
        Ok(match finding {
            Some(finding) => Glance::Found(rest.complete(finding)),
            None => Glance::Open(Box::new(rest)),
        })
    }

    /// Enters every formulation in a contest, in which relaxations of the same goal may be running.
    pub fn race(
        &self,
        mut contest: Contest,
        terms: &mut Terms,
        mut rest: Remainder,
    ) -> Result<Finding> {
        let (goal, mut finding) = (rest.goal, None);
        if rest.enumeration.is_none() || self.portfolio.solvers().is_ok() {
            // Encoding must not keep an enumeration that is about to end waiting.
            let patience = rest
                .enumeration
                .as_ref()
                .map(|enumeration| enumeration.time_left() / 4);
            let budget =
                patience.map_or_else(|| self.budget.clone(), |time| self.budget.share(time));
            finding = match Self::enter_all(&mut contest, terms, goal, &budget) {
                Err(Error::Exhausted(Resource::Time)) if patience.is_some() => None,
                finding => finding?,
            };
        }
        if finding.is_none() {
            let no_answer = |_| {
                finding = contest.checked(terms, goal, Duration::ZERO)?;
                Ok(finding.is_none())
            };
            finding = self
                .enumerate_while(terms, &mut rest.enumeration, no_answer)?
                .or(finding);
        }
        if finding.is_none() && !contest.has_complete_entry() {
            finding = Self::enter_all(&mut contest, terms, goal, &self.budget)?;
        }
        Ok(rest.complete(finding.map_or_else(|| contest.finish(terms, goal), Ok)?))
    }

    /// Stops early if an answer comes in meanwhile.
    fn enter_all(
        contest: &mut Contest,
        terms: &mut Terms,
        goal: Term,
        budget: &Budget,
    ) -> Result<Option<Finding>> {
        let encoder = Encoder::new(terms, goal, budget)?;
        contest.reserve_cores(1);
        for style in Style::ALL {
            // Real arithmetic is the last resort: it has yet to beat a counter.
            let is_needless = style == Style::Real && contest.has_complete_entry();
            if !is_needless && let Some(formulation) = encoder.formulate(terms, style)? {
                contest.enter(terms, formulation)?;
            }
            if let Some(finding) = contest.checked(terms, goal, Duration::ZERO)? {
                return Ok(Some(finding));
            }
        }
        Ok(None)
    }

    /// Leaves `goal` to the solvers, in one formulation.
    pub fn solve(&self, terms: &Terms, goal: Term, formulation: Formulation) -> Result<Finding> {
        let mut contest = self.contest();
        contest.enter(terms, formulation)?;
        contest.finish(terms, goal)
    }

    /// Sets aside each independent part of `goal` that a likely input satisfies.
    fn try_likely_inputs(&self, terms: &mut Terms, goal: Term) -> Result<Remainder> {
        let groups =
            terms.independent_groups(&terms.conjuncts(goal), Terms::depends_on_inputs, &mut 0);
        let (mut aside, mut open) = (Assignment::default(), Vec::new());
        for group in groups {
            self.budget.check()?;
            let part = terms.and_all(group);
            let domains = Domains::of(terms, &[part], part);
            let mut evaluator = Evaluator::new(terms, &[part]);
            let satisfies =
                |trial: &Assignment| self.budget.check().is_ok() && evaluator.holds(part, trial);
            match domains.trials().find(satisfies) {
                Some(trial) => aside.extend(trial),
                None => open.push(part),
            };
        }
        Ok(Remainder {
            goal: terms.and_all(open),
            aside,
            enumeration: None,
        })
    }

    /// Enumerates for one slice, and on while `proceed` says so, given the estimated time left.
    fn enumerate_while(
        &self,
        terms: &Terms,
        enumeration: &mut Option<Enumeration>,
        mut proceed: impl FnMut(Duration) -> Result<bool>,
    ) -> Result<Option<Finding>> {
        let Some(running) = enumeration else {
            return Ok(None);
        };
        let mut evaluator = running.evaluator(terms);
        loop {
            self.budget.check()?;
            match running.advance(&mut evaluator, SLICE) {
                Progress::Done(example) => {
                    return Ok(Some(Finding::without_solver("enumeration", example)));
                }
                Progress::Inconclusive => break *enumeration = None,
                Progress::Paused if proceed(running.time_left())? => {}
                Progress::Paused => break,
            }
        }
        Ok(None)
    }
}

/// The finding for a constant goal.
pub fn evident(terms: &Terms, goal: Term) -> Option<Finding> {
    terms
        .as_bool(goal)
        .map(|holds| Finding::without_solver("simplification", holds.then(Assignment::default)))
}
