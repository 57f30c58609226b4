//! The paths of a program one by one, with the probabilities of their branches.

use std::time::Duration;

use super::integral::Integrals;
use super::problem::Problem;
use super::span::Span;
use super::study::Study;
use super::{Encoding, FixedInputs, Interval, Outcome, Session, audit};
use crate::error::{Error, Result};
use crate::exec::{Execution, Settings};
use crate::term::{Term, Terms};

/// Where loops are cut off without `--unwind`: a picture needs few rounds.
const UNWIND: u32 = 4;
/// How long one probability may take.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Paths(Study);

impl Session {
    /// Runs the program without merging. Runs beyond `max_paths` are cut off.
    pub fn paths(&mut self, inputs: &FixedInputs, max_paths: usize) -> Result<Outcome<Paths>> {
        let settings = Settings {
            merge: false,
            max_paths: Some(max_paths),
            ..self.settings(inputs, UNWIND)
        };
        let study = self.study(&settings, audit::Mode::Complete)?;
        study.iter().for_each(|study| self.record(study));
        Ok(self.outcome(study.map(|study| {
            Paths(Study {
                encoding: Encoding::Auto,
                ..study
            })
        })))
    }
}

impl Paths {
    pub fn terms(&self) -> &Terms {
        &self.0.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.0.terms
    }

    pub fn execution(&self) -> &Execution {
        &self.0.execution
    }

    /// The least and the greatest `P(event | given)` over the admitted inputs; `None` if `given`
    /// never happens, or finding out takes too long.
    pub fn probability(&mut self, event: Term, given: Term) -> Result<Option<Interval>> {
        let Study { terms, adviser, .. } = &mut self.0;
        let (mut integrals, budget) = (Integrals::default(), &adviser.searcher.budget.clone());
        let both = terms.and(event, given);
        let (both, given) = (
            integrals.chance(terms, vec![both], budget)?,
            integrals.chance(terms, vec![given], budget)?,
        );
        let zero = terms.real_zero();
        let (ratio, possible) = (
            Span::exactly(terms.div(both, given)),
            terms.less(zero, given),
        );
        let extremes = Problem::new(&mut self.0, integrals)?
            .within(Some(PATIENCE), |problem| problem.extremes(ratio, possible));
        budget.check()?;
        match extremes {
            Ok(Some([min, max])) if min.unfinished.is_none() && max.unfinished.is_none() => {
                Ok(Some(Interval {
                    lower: min.value.lower,
                    upper: max.value.upper,
                }))
            }
            Ok(_) | Err(Error::Exhausted(_) | Error::Undecided(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }
}
