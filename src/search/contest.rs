//! The solvers racing on formulations of one goal.

use std::time::Duration;

use super::{Assignment, Credit, Finding, Searcher};
use crate::encode::Formulation;
use crate::error::{Error, Resource, Result};
use crate::portfolio::{Answer, Cause, Failure, Progress, Race};
use crate::smt::Script;
use crate::term::{Evaluator, Term, Terms};

pub struct Contest<'a> {
    searcher: &'a Searcher,
    /// Started with the first entry.
    race: Option<Race>,
    reserved_cores: usize,
    /// By tag.
    entries: Vec<(Formulation, Script)>,
    /// A formulation that came out as a constant, not yet reported.
    immediate: Option<Report>,
    /// Why contestants dropped out.
    complaints: Vec<String>,
}

pub enum Report {
    /// The goal has no example.
    Impossible(Credit),
    /// A model, still to be checked. `tag` says of which entry.
    Candidate {
        example: Assignment,
        credit: Credit,
        tag: Option<usize>,
    },
    Running,
    Over(Vec<Failure>),
}

impl<'a> Contest<'a> {
    pub(super) fn new(searcher: &'a Searcher) -> Self {
        Self {
            searcher,
            race: None,
            reserved_cores: 0,
            entries: Vec::new(),
            immediate: None,
            complaints: Vec::new(),
        }
    }

    pub fn enter(&mut self, terms: &Terms, formulation: Formulation) -> Result<()> {
        let credit = Credit::to("simplification");
        match terms.as_bool(formulation.assertion) {
            Some(false) => self.immediate = Some(Report::Impossible(credit)),
            Some(true) => {
                self.immediate = Some(Report::Candidate {
                    example: Assignment::default(),
                    credit,
                    tag: None,
                })
            }
            None if self
                .entries
                .iter()
                .any(|(earlier, _)| earlier.assertion == formulation.assertion) => {}
            None => {
                let Searcher {
                    portfolio,
                    budget,
                    queries,
                    ..
                } = self.searcher;
                let script = Script::compile(terms, &[formulation.assertion]);
                let race = self.race.get_or_insert_with(|| portfolio.race(budget));
                race.reserve_cores(self.reserved_cores);
                race.enter(self.entries.len(), &script)?;
                self.entries.push((formulation, script));
                queries.set(queries.get() + 1);
            }
        }
        Ok(())
    }

    pub fn has_complete_entry(&self) -> bool {
        self.entries
            .iter()
            .any(|(formulation, _)| formulation.complete)
    }

    /// Leaves `count` cores to the caller.
    pub fn reserve_cores(&mut self, count: usize) {
        self.reserved_cores = count;
        self.race
            .iter_mut()
            .for_each(|race| race.reserve_cores(count));
    }

    pub fn next(&mut self, terms: &Terms, wait: Duration) -> Result<Report> {
        let Some(race) = self.race.as_mut().filter(|_| self.immediate.is_none()) else {
            return Ok(self.immediate.take().unwrap_or(Report::Over(Vec::new())));
        };
        let (tag, solver, answer) = match race.next(wait)? {
            Progress::Answered {
                tag,
                solver,
                answer,
            } => (tag, solver, answer),
            Progress::Running => return Ok(Report::Running),
            Progress::Over { failures } => return Ok(Report::Over(failures)),
        };
        let (formulation, script) = &self.entries[tag];
        let mut credit = Credit {
            method: formulation.name,
            solver: Some(solver.clone()),
            confirmed_by: None,
        };
        Ok(match answer {
            Answer::Sat(model) => Report::Candidate {
                example: formulation.decode(terms, script.variables(), &model),
                credit,
                tag: Some(tag),
            },
            Answer::Unsat => {
                if self.searcher.cross_check {
                    credit.confirmed_by = Some(self.confirm(tag, &solver)?);
                }
                Report::Impossible(credit)
            }
        })
    }

    /// Notes that a candidate failed. That ends a relaxation, and discredits a solver on anything else.
    pub fn reject(&mut self, tag: Option<usize>, credit: &Credit) {
        let (Some(tag), Some(race), Some(solver)) = (tag, &mut self.race, &credit.solver) else {
            return;
        };
        match self.entries[tag].0.complete {
            true => self
                .complaints
                .push(format!("{solver} gave a model that is none")),
            false => race.withdraw(tag),
        }
    }

    /// A finding for `goal` that comes within `wait`.
    pub fn checked(
        &mut self,
        terms: &Terms,
        goal: Term,
        wait: Duration,
    ) -> Result<Option<Finding>> {
        let report = self.next(terms, wait)?;
        Ok(self.judge(terms, goal, report))
    }

    /// Waits for a finding for `goal`, with all cores.
    pub fn finish(mut self, terms: &Terms, goal: Term) -> Result<Finding> {
        self.reserve_cores(0);
        loop {
            match self.next(terms, Duration::MAX)? {
                Report::Over(failures) => return Err(undecided(&failures, self.complaints)),
                report => {
                    if let Some(finding) = self.judge(terms, goal, report) {
                        return Ok(finding);
                    }
                }
            }
        }
    }

    fn judge(&mut self, terms: &Terms, goal: Term, report: Report) -> Option<Finding> {
        match report {
            Report::Impossible(credit) => {
                return Some(Finding {
                    example: None,
                    credit,
                });
            }
            Report::Candidate {
                example, credit, ..
            } if Evaluator::once(terms, goal, &example).is_true() => {
                return Some(Finding {
                    example: Some(example),
                    credit,
                });
            }
            Report::Candidate { credit, tag, .. } => self.reject(tag, &credit),
            Report::Running | Report::Over(_) => {}
        }
        None
    }

    /// The name of a second solver that finds some entry unsatisfiable, as `prover` found the one at `tag`.
    fn confirm(&mut self, tag: usize, prover: &str) -> Result<String> {
        let Searcher {
            portfolio, budget, ..
        } = self.searcher;
        if portfolio.solvers()?.len() < 2 {
            return Err(Error::input(format!(
                "--cross-check needs a second solver besides {prover}"
            )));
        }
        self.race = None;
        let mut race = portfolio.race(budget);
        let others =
            (0..self.entries.len()).filter(|&other| other != tag && self.entries[other].0.complete);
        for entry in std::iter::once(tag).chain(others) {
            race.enter_excluding(entry, &self.entries[entry].1, prover)?;
        }
        loop {
            match race.next(Duration::MAX)? {
                Progress::Answered {
                    solver,
                    answer: Answer::Unsat,
                    ..
                } => return Ok(solver),
                Progress::Answered { solver, .. } => {
                    return Err(Error::internal(format!(
                        "the solvers disagree: {prover} says unsat, and {solver} says sat"
                    )));
                }
                Progress::Running => {}
                Progress::Over { failures } => {
                    return Err(undecided(
                        &failures,
                        vec![format!("no second solver confirmed the proof by {prover}")],
                    ));
                }
            }
        }
    }
}

fn undecided(failures: &[Failure], mut reasons: Vec<String>) -> Error {
    if failures
        .iter()
        .any(|failure| failure.cause == Cause::OutOfMemory)
    {
        return Error::Exhausted(Resource::Memory);
    }
    reasons.extend(failures.iter().map(Failure::to_string));
    reasons.sort();
    reasons.dedup();
    Error::Undecided(reasons.join("; "))
}
