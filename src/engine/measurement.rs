//! Makes sure that expressions have values, before these are asked for.

use super::meaning::{Domain, Interpreter};
use super::problem::Problem;
use crate::error::Result;
use crate::term::Term;

pub struct Measurement<'a> {
    pub problem: Problem<'a>,
    /// The inputs that may count.
    pub domain: Term,
    pub omitted_mass: Term,
}

impl<'a> Interpreter<'a> {
    /// For the expressions read so far; `None` if the omitted runs leave one without bounds.
    pub fn measurement(mut self) -> Result<Option<Measurement<'a>>> {
        let omitted_mass = self.omitted_mass()?;
        let mut problem = Problem::new(self.study, self.integrals)?;
        reject_zero_divisions(&mut problem, &self.domain)?;
        let terms = problem.terms();
        let (domain, unsure) = (
            self.domain.possibly(terms),
            terms.or_all(self.domain.unsure),
        );
        let unbounded = terms.and(domain, unsure);
        let is_bounded = problem.find(unbounded)?.example.is_none();
        Ok(is_bounded.then_some(Measurement {
            problem,
            domain,
            omitted_mass,
        }))
    }
}

pub fn reject_zero_divisions(problem: &mut Problem, domain: &Domain) -> Result<()> {
    let surely = domain.surely(problem.terms());
    for (vanishes, error) in domain
        .zero_divisions
        .iter()
        .filter(|(vanishes, _)| *vanishes != Term::FALSE)
    {
        let condition = problem.terms().and(surely, *vanishes);
        if problem.find(condition)?.example.is_some() {
            return Err(error.clone());
        }
    }
    Ok(())
}
