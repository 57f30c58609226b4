//! Answers questions about a program: runs it, sums out the draws, and searches the inputs.
//!
//! A [`Study`] is one execution that has passed its audit. Expressions become terms over
//! placeholders for integrals (`meaning`), and a `Problem` finds inputs that satisfy conditions
//! on those placeholders. Each question is a few such searches.

mod audit;
mod bounds;
mod emit;
mod evaluate;
mod filter;
mod hunt;
mod integral;
mod meaning;
mod measurement;
mod options;
mod oracle;
mod outcome;
mod paths;
mod point;
mod problem;
mod quantities;
mod relaxation;
mod span;
mod study;
mod verify;

pub use crate::sum::PaperOptimisations;
pub use emit::Emitted;
pub use options::{Encoding, Options, Sampling};
pub use outcome::*;
pub use paths::Paths;

use std::time::Duration;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::exec::{self, Settings, Unwind};
use crate::ir::Program;
use crate::portfolio::Portfolio;
use crate::search::Searcher;
use crate::term::Terms;
use study::Study;

/// The first bound on loops when deepening.
const FIRST_UNWIND: u32 = 16;
/// How long and how deep to look on, once a sufficient answer is at hand.
const LAST_LOOK: Duration = Duration::from_millis(500);
const LAST_LOOK_UNWIND: u32 = 1024;

/// Values for some inputs, by name, with arrays flat.
pub type FixedInputs = [(String, Vec<num_bigint::BigInt>)];

/// One program, ready for questions.
pub struct Session {
    program: Program,
    options: Options,
    searcher: Searcher,
    context: Context,
}

/// How good the answer from one study is, should loops have been cut off.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quality {
    Provisional,
    /// Worth keeping, unless a fault or the end of the loops lies a little deeper.
    Sufficient,
    /// Nothing was cut off.
    Final,
}

impl Quality {
    fn of(suffices: bool) -> Self {
        if suffices {
            Self::Sufficient
        } else {
            Self::Provisional
        }
    }
}

impl Session {
    pub fn new(program: Program, options: Options, budget: Budget) -> Result<Self> {
        let portfolio = Portfolio::discover(&options.solvers, options.jobs)?;
        let searcher = Searcher {
            portfolio,
            budget,
            cross_check: options.cross_check,
            queries: Default::default(),
        };
        Ok(Self {
            program,
            options,
            searcher,
            context: Context::default(),
        })
    }

    fn settings(&self, fixed_inputs: &FixedInputs, first_unwind: u32) -> Settings {
        Settings {
            merge: !matches!(self.options.encoding, Encoding::Paper(_)),
            unwind: self
                .options
                .unwind
                .map_or(Unwind::Deepening(first_unwind), Unwind::Exactly),
            prune: self.options.prune.is_some(),
            fixed_inputs: fixed_inputs.iter().cloned().collect(),
            max_paths: None,
        }
    }

    /// Runs the program, and makes sure that no admitted input leads to a fault.
    fn study(
        &mut self,
        settings: &Settings,
        audit: audit::Mode,
    ) -> Result<Result<Study, Box<Fault>>> {
        let (mut terms, budget) = (Terms::new(), &self.searcher.budget);
        budget.enter("executing");
        let mut oracle =
            oracle::Adviser::new(self.searcher.clone(), settings, self.options.prune.clone());
        let execution = exec::execute(&self.program, settings, &mut terms, &mut oracle, budget)?;
        self.context.idealised = execution.idealised.iter().cloned().collect();
        self.context.statistics.instructions += execution.instructions;
        self.context.statistics.draws = execution.draws.len();
        if self.context.claims.is_empty() {
            self.context.claims = execution
                .claims
                .iter()
                .map(|(text, _)| text.clone())
                .collect();
        }
        Study::new(terms, execution, oracle, settings, &self.options, audit)
    }

    /// Asks `question` of ever deeper studies, until its answer is final or a limit is reached.
    fn deepen<T>(
        &mut self,
        mut settings: Settings,
        mut question: impl FnMut(&mut Study) -> Result<(T, Quality)>,
    ) -> Result<Outcome<T>> {
        let whole_budget = self.searcher.budget.clone();
        let (mut best, mut deepest) = (None, u32::MAX / 2);
        let answer = loop {
            let (answer, quality) = match self.round(&settings, &mut question) {
                Ok(Ok(round)) => round,
                Ok(Err(fault)) => break Ok(Err(fault)),
                Err(error @ (Error::Exhausted(_) | Error::Undecided(_))) => {
                    break best.map(Ok).ok_or(error);
                }
                Err(error) => break Err(error),
            };
            let is_satisfied = deepest == LAST_LOOK_UNWIND;
            let answer = best
                .filter(|_| is_satisfied && quality != Quality::Final)
                .unwrap_or(answer);
            if quality == Quality::Sufficient && !is_satisfied {
                (self.searcher.budget, deepest) = (whole_budget.share(LAST_LOOK), LAST_LOOK_UNWIND);
            }
            match settings.unwind {
                Unwind::Deepening(bound) if quality != Quality::Final && bound < deepest => {
                    (best, settings.unwind) = (Some(answer), Unwind::Deepening(2 * bound));
                }
                _ => break Ok(Ok(answer)),
            }
        };
        self.searcher.budget = whole_budget;
        Ok(self.outcome(answer?))
    }

    fn round<T>(
        &mut self,
        settings: &Settings,
        question: impl FnOnce(&mut Study) -> Result<(T, Quality)>,
    ) -> Result<Result<(T, Quality), Box<Fault>>> {
        let mut study = match self.study(settings, audit::Mode::Complete)? {
            Ok(study) => study,
            Err(fault) => return Ok(Err(fault)),
        };
        let round = question(&mut study);
        self.record(&study);
        let (answer, quality) = round.map_err(|error| study.locate(error))?;
        Ok(Ok((
            answer,
            if study.is_cut_off() {
                quality
            } else {
                Quality::Final
            },
        )))
    }

    fn record(&mut self, study: &Study) {
        let statistics = &mut self.context.statistics;
        statistics.paths = study.paths.len();
        statistics.terms = study.terms.count();
        statistics.subproblems = study.summation.subproblems();
    }

    fn outcome<T>(&mut self, answer: Result<T, Box<Fault>>) -> Outcome<T> {
        self.context.statistics.solver_queries = self.searcher.queries.get();
        Outcome {
            answer,
            context: std::mem::take(&mut self.context),
        }
    }
}
