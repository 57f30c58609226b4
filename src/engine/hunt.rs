//! Searches the admitted inputs for one at which the integrals satisfy a condition. Summing may
//! take exponential time, so likely inputs and a relaxation do not wait for it.

use std::time::Duration;

use super::point::TRIAL_WORK;
use super::problem::Problem;
use super::relaxation::DEFERRED;
use crate::error::{Error, Resource, Result};
use crate::search::{Contest, Credit, Domains, Finding, Glance, Report, TRIAL_INPUTS};
use crate::term::{Sort, Term};

/// The work that summing gets before anything else is tried.
const HEAD_START: u64 = 200_000;
const TRIALS: usize = 12;

impl Problem<'_> {
    /// Searches by every means at once.
    pub fn find(&mut self, condition: Term) -> Result<Finding> {
        let searcher = self.searcher.clone();
        let mut contest = searcher.contest();
        let is_summed = self
            .sum_for(condition, HEAD_START)
            .or_else(unless_too_many_cases)?;
        if !is_summed && let Some(finding) = self.find_while_summing(condition, &mut contest)? {
            return Ok(finding);
        }
        let goal = self.goal(condition)?;
        searcher.budget.enter("solving");
        match searcher.glance(&mut self.study.terms, goal)? {
            Glance::Found(finding) => Ok(finding),
            Glance::Open(_) if is_summed && self.relax(condition, &mut contest)? => {
                Ok(Finding::without_solver(DEFERRED, None))
            }
            Glance::Open(remainder) => searcher.race(contest, &mut self.study.terms, *remainder),
        }
    }

    /// What can be found while summing goes on: at likely inputs, and from a relaxation.
    fn find_while_summing(
        &mut self,
        condition: Term,
        contest: &mut Contest,
    ) -> Result<Option<Finding>> {
        let (condition, mut candidates) = (self.with_known_sums(condition), Vec::new());
        let mut roots: Vec<_> = self
            .pending(condition)
            .into_iter()
            .map(|(_, integrand)| integrand)
            .collect();
        if roots
            .iter()
            .any(|&integrand| self.study.terms.depends_on_inputs(integrand))
        {
            self.searcher.budget.enter("trying likely inputs");
            roots.extend([self.admitted, condition]);
            let mut domains = Domains::of(&mut self.study.terms, &roots, self.admitted);
            domains.0.retain(|&(_, sort, _)| sort != Sort::Real);
            contest.reserve_cores(1);
            if self.relax(condition, contest)? {
                return Ok(Some(Finding::without_solver(DEFERRED, None)));
            }
            for trial in domains.trials().take(TRIALS) {
                match self.holds_at(condition, &trial, TRIAL_WORK)? {
                    Some(true) => {
                        return Ok(Some(Finding::without_solver(TRIAL_INPUTS, Some(trial))));
                    }
                    Some(false) => {}
                    None => {
                        candidates.push((trial, Credit::to(TRIAL_INPUTS)));
                        break;
                    }
                }
            }
        }
        for turn in 1u64.. {
            let is_summed = self.sum_for(condition, HEAD_START / 4);
            let is_stuck = matches!(is_summed, Err(Error::Exhausted(Resource::Cases)));
            if !is_stuck && is_summed? {
                break;
            }
            match contest.next(
                &self.study.terms,
                if is_stuck {
                    Duration::MAX
                } else {
                    Duration::ZERO
                },
            )? {
                Report::Impossible(credit) => {
                    return Ok(Some(Finding {
                        example: None,
                        credit,
                    }));
                }
                Report::Candidate {
                    example,
                    credit,
                    tag,
                } => {
                    contest.reject(tag, &credit);
                    candidates.push((example, credit));
                }
                Report::Over(_) if is_stuck => return Err(Error::Exhausted(Resource::Cases)),
                Report::Running | Report::Over(_) if !turn.is_power_of_two() => continue,
                Report::Running | Report::Over(_) => {}
            }
            // A candidate gets as much work as summing has had.
            for (example, credit) in std::mem::take(&mut candidates) {
                match self.holds_at(condition, &example, TRIAL_WORK.max(turn * HEAD_START / 4))? {
                    Some(true) => {
                        return Ok(Some(Finding {
                            example: Some(example),
                            credit,
                        }));
                    }
                    Some(false) => {}
                    None => candidates.push((example, credit)),
                }
            }
        }
        Ok(None)
    }
}

/// Summing for all inputs at once may be out of reach where summing at one input is not.
fn unless_too_many_cases(error: Error) -> Result<bool> {
    match error {
        Error::Exhausted(Resource::Cases) => Ok(false),
        error => Err(error),
    }
}
