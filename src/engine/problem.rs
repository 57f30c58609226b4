//! The integrals of one question, normalised, and summed as far as the question has needed.
//!
//! The terms here are in changed coordinates. See `hunt` for the search among them, and `point`
//! for the way back to the program's own inputs.

use std::time::Duration;

use super::Encoding;
use super::integral::{Integral, Integrals};
use super::study::Study;
use crate::budget::Budget;
use crate::encode::{self, Encoder, Formulation, Style};
use crate::error::Result;
use crate::normal::{Coordinates, expand_equations, push_predicates};
use crate::search::{self, Finding, Searcher};
use crate::sum::{Job, PaperEncoder, Summation};
use crate::term::{Facts, Sort, Term, TermMap, Terms};

pub struct Problem<'a> {
    pub study: &'a mut Study,
    pub searcher: Searcher,
    /// As the executor gave them.
    pub integrals: Integrals,
    /// By placeholder.
    pub sums: TermMap<Sum>,
    /// By placeholder, the normalised event of each integral that is a probability.
    pub events: TermMap<Term>,
    pub coordinates: Coordinates,
    pub admitted: Term,
    facts: Facts,
}

pub enum Sum {
    Pending {
        integrand: Term,
        job: Job,
    },
    /// For the paper's encoding.
    Paths(Integral),
    Done(Term),
}

impl<'a> Problem<'a> {
    pub fn new(study: &'a mut Study, integrals: Integrals) -> Result<Self> {
        let mut problem = Self {
            searcher: study.adviser.searcher.clone(),
            admitted: study.admitted,
            study,
            integrals,
            sums: TermMap::default(),
            events: TermMap::default(),
            coordinates: Coordinates::default(),
            facts: Facts::new(),
        };
        let sums = match problem.study.encoding {
            Encoding::Paper(_) => problem
                .integrals
                .0
                .keys()
                .cloned()
                .map(Sum::Paths)
                .collect(),
            _ => problem.normalise()?,
        };
        problem.sums = problem.integrals.0.values().copied().zip(sums).collect();
        Ok(problem)
    }

    fn normalise(&mut self) -> Result<Vec<Sum>> {
        let budget = &self.searcher.budget.clone();
        budget.enter("simplifying");
        let mut roots = push_predicates(
            &mut self.study.terms,
            &[self.admitted],
            &Facts::new(),
            budget,
        )?;
        self.assume(roots[0]);
        roots.extend(self.integrals.roots());
        self.coordinates
            .narrow(&mut self.study.terms, &mut roots, &self.facts);
        self.assume(roots[0]);
        let terms = &mut self.study.terms;
        let simplified = self.facts.simplify_fully(terms, &roots[1..]);
        let pushed = push_predicates(terms, &simplified, &self.facts, budget)?;
        roots.truncate(1);
        for integral in self.integrals.with_roots(&pushed) {
            roots.push(integral.integrand(terms, budget)?);
        }
        let mut roots = expand_equations(terms, &roots, budget)?;
        self.coordinates.trade(terms, &mut roots);
        self.assume(roots[0]);
        let integrands = self
            .facts
            .simplify_fully(&mut self.study.terms, &roots[1..]);
        self.study.summation = Summation::assuming(self.facts.clone());
        let placed = self
            .integrals
            .0
            .values()
            .copied()
            .zip(integrands.iter().copied());
        self.events = placed
            .filter(|&(_, integrand)| self.study.terms.sort(integrand) == Sort::Bool)
            .collect();
        Ok(integrands
            .into_iter()
            .map(|integrand| Sum::Pending {
                integrand,
                job: Job::new(integrand),
            })
            .collect())
    }

    fn assume(&mut self, admitted: Term) {
        if admitted != self.admitted || self.facts.is_empty() {
            (self.admitted, self.facts) = (admitted, Facts::new());
            self.facts.assume(&mut self.study.terms, admitted);
        }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.study.terms
    }

    /// Runs `question` with a share of the time.
    pub fn within<T>(
        &mut self,
        time: Option<Duration>,
        question: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let share = time.map_or_else(
            || self.searcher.budget.clone(),
            |time| self.searcher.budget.share(time),
        );
        let whole = std::mem::replace(&mut self.searcher.budget, share);
        let answer = question(self);
        self.searcher.budget = whole;
        answer
    }

    /// Searches in the encoding that the user chose.
    pub fn decide(&mut self, condition: Term) -> Result<Finding> {
        if self.study.encoding == Encoding::Auto {
            return self.find(condition);
        }
        let goal = self.goal(condition)?;
        if let Some(finding) = search::evident(&self.study.terms, goal) {
            return Ok(finding);
        }
        let formulation = self.formulate(goal)?;
        self.searcher.budget.enter("solving");
        self.searcher.solve(&self.study.terms, goal, formulation)
    }

    /// One complete formulation of `goal`, in the encoding that the user chose.
    pub fn formulate(&mut self, goal: Term) -> Result<Formulation> {
        let (terms, budget) = (&mut self.study.terms, &self.searcher.budget);
        budget.enter("encoding");
        let style = match self.study.encoding {
            Encoding::Paper(_) => return encode::plain(terms, "paper", goal, budget),
            Encoding::Auto => Style::Order,
            Encoding::Only(style) => style,
        };
        Encoder::new(terms, goal, budget)?.closest(terms, style)
    }

    /// `condition` and admission, over inputs alone.
    pub fn goal(&mut self, condition: Term) -> Result<Term> {
        let condition = self.exact(condition)?;
        Ok(self.study.terms.and(self.admitted, condition))
    }

    /// `term` with its integrals summed.
    pub fn exact(&mut self, term: Term) -> Result<Term> {
        self.sum_for(term, u64::MAX)?;
        Ok(self.with_known_sums(term))
    }

    pub fn with_known_sums(&mut self, term: Term) -> Term {
        let done = |placeholder| match self.sums[&placeholder] {
            Sum::Done(sum) => Some((placeholder, sum)),
            _ => None,
        };
        let known = self
            .study
            .terms
            .inputs_of(&[term])
            .into_iter()
            .filter_map(done)
            .collect();
        self.study.terms.substitute([term], known)[0]
    }

    /// Gives each integral in `term` so much more work, and tells whether all are summed.
    pub fn sum_for(&mut self, term: Term, work: u64) -> Result<bool> {
        let (
            Study {
                terms,
                summation,
                encoding,
                ..
            },
            budget,
        ) = (&mut *self.study, &self.searcher.budget);
        budget.enter("summing out the draws");
        let mut all_done = true;
        for placeholder in terms.inputs_of(&[term]) {
            let sum = match (self.sums.get_mut(&placeholder), *encoding) {
                (Some(Sum::Pending { job, .. }), _) => {
                    summation.advance_by(terms, job, work, budget)?
                }
                (Some(Sum::Paths(integral)), Encoding::Paper(optimisations)) => {
                    let paths = integral.weighted_paths(terms, budget)?;
                    Some(PaperEncoder::new(optimisations, budget).encode(terms, &paths)?)
                }
                _ => continue,
            };
            all_done &= sum.is_some();
            self.sums.extend(sum.map(|sum| {
                (
                    placeholder,
                    Sum::Done(self.facts.simplify_fully(terms, &[sum])[0]),
                )
            }));
        }
        Ok(all_done)
    }

    /// The placeholders in `term` that are not summed yet, each with its integrand.
    pub fn pending(&self, term: Term) -> Vec<(Term, Term)> {
        let integrand = |placeholder| match self.sums.get(&placeholder)? {
            Sum::Pending { integrand, .. } => Some((placeholder, *integrand)),
            _ => None,
        };
        self.study
            .terms
            .inputs_of(&[term])
            .into_iter()
            .filter_map(integrand)
            .collect()
    }

    pub fn budget(&self) -> &Budget {
        &self.searcher.budget
    }
}
