//! Looks for inputs that satisfy a goal, or shows that there are none.
//!
//! A few likely inputs are tried first. Then enumeration, where the inputs are few, races the
//! solvers on every formulation. No example is returned unless the goal evaluates to true on it.

mod contest;
mod enumeration;
mod shrink;
mod trials;

pub use contest::{Contest, Report};
pub use enumeration::{Enumeration, Progress};
pub use shrink::{shrink, variables};
pub use trials::Domains;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use crate::budget::Budget;
use crate::encode::{Encoder, Formulation, Style, cancel_implied};
use crate::error::Result;
use crate::portfolio::Portfolio;
use crate::term::{Evaluator, Term, TermMap, Terms, Value};

/// How long enumeration runs between looks at the solvers.
const SLICE: Duration = Duration::from_millis(5);
/// Enumeration that promises to end this soon is not worth starting a solver for.
const SOON: Duration = Duration::from_millis(150);
/// Enumeration that would take longer is not worth a core.
const HOPELESS: Duration = Duration::from_secs(1200);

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
    /// With the enumeration so far, if it has a chance of ending.
    Open(Option<Box<Enumeration>>),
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
            Glance::Open(enumeration) => self.race(self.contest(), terms, goal, enumeration),
        }
    }

    /// Tries what takes less time than starting a solver.
    pub fn glance(&self, terms: &mut Terms, goal: Term) -> Result<Glance> {
        if let Some(finding) = evident(terms, goal) {
            return Ok(Glance::Found(finding));
        } else if let Some(example) = self.try_likely_inputs(terms, goal)? {
            return Ok(Glance::Found(Finding::without_solver(
                "trial inputs",
                Some(example),
            )));
        }
        if cancel_implied(terms, goal, &self.budget)? == Term::FALSE {
            return Ok(Glance::Found(Finding::without_solver("cancellation", None)));
        }
        let mut enumeration = Enumeration::of(terms, goal).map(Box::new);
        Ok(
            match self.enumerate_while(terms, &mut enumeration, |left| Ok(left < SOON))? {
                Some(finding) => Glance::Found(finding),
                None => Glance::Open(
                    enumeration.filter(|enumeration| enumeration.time_left() < HOPELESS),
                ),
            },
        )
    }

    /// Enters every formulation of `goal` in a contest, in which relaxations of it may be running.
    pub fn race(
        &self,
        mut contest: Contest,
        terms: &mut Terms,
        goal: Term,
        mut enumeration: Option<Box<Enumeration>>,
    ) -> Result<Finding> {
        if enumeration.is_none() || self.portfolio.solvers().is_ok() {
            let encoder = Encoder::new(terms, goal, &self.budget)?;
            contest.reserve_cores(1);
            for style in Style::ALL {
                // Real arithmetic is the last resort: it has yet to beat a counter.
                let is_needless = style == Style::Real && contest.has_complete_entry();
                if !is_needless && let Some(formulation) = encoder.formulate(terms, style)? {
                    contest.enter(terms, formulation)?;
                }
                if let Some(finding) = contest.checked(terms, goal, Duration::ZERO)? {
                    return Ok(finding);
                }
            }
        }
        let mut answered = None;
        let no_answer = |_| {
            answered = contest.checked(terms, goal, Duration::ZERO)?;
            Ok(answered.is_none())
        };
        match self
            .enumerate_while(terms, &mut enumeration, no_answer)?
            .or(answered)
        {
            Some(finding) => Ok(finding),
            None => contest.finish(terms, goal),
        }
    }

    /// Leaves `goal` to the solvers, in one formulation.
    pub fn solve(&self, terms: &Terms, goal: Term, formulation: Formulation) -> Result<Finding> {
        let mut contest = self.contest();
        contest.enter(terms, formulation)?;
        contest.finish(terms, goal)
    }

    fn try_likely_inputs(&self, terms: &mut Terms, goal: Term) -> Result<Option<Assignment>> {
        let domains = Domains::of(terms, &[goal], goal);
        let mut evaluator = Evaluator::new(terms, &[goal]);
        for trial in domains.trials() {
            self.budget.check()?;
            evaluator.reset();
            if evaluator.under(goal, &trial).is_true() {
                return Ok(Some(trial));
            }
        }
        Ok(None)
    }

    /// Enumerates for one slice, and on while `proceed` says so, given the estimated time left.
    fn enumerate_while(
        &self,
        terms: &Terms,
        enumeration: &mut Option<Box<Enumeration>>,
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
