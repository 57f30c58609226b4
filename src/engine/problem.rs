//! Searches the admitted inputs for one at which the integrals satisfy a condition.
//!
//! The search happens in normalised terms and changed coordinates. What it finds is evaluated
//! once more on the terms that the executor gave, before anyone sees it.

use std::time::Duration;

use num_traits::{One, Signed};

use super::integral::{Integral, Integrals};
use super::span::Span;
use super::study::{Study, input_values};
use super::{Encoding, Inputs, Interval};
use crate::budget::Budget;
use crate::encode::{self, Encoder, Formulation, RealSum, Style, defer_decisions};
use crate::error::{Error, Resource, Result};
use crate::normal::{Coordinates, expand_equations, push_predicates};
use crate::search::{self, Assignment, Contest, Domains, Finding, Glance, Report, Searcher};
use crate::sum::{Job, PaperEncoder};
use crate::term::{Evaluator, Facts, Op, Rational, Sort, Term, TermMap, Terms, Value};

/// The work that summing gets before anything else is tried.
const HEAD_START: u64 = 200_000;
/// The work that summing gets at one input that is only a guess.
const TRIAL_WORK: u64 = 300_000;
const TRIALS: usize = 12;
const DEFERRED: &str = "deferred decisions";

pub struct Problem<'a> {
    pub study: &'a mut Study,
    pub searcher: Searcher,
    /// As the executor gave them.
    integrals: Integrals,
    /// By placeholder.
    sums: TermMap<Sum>,
    /// By placeholder, the normalised event of each integral that is a probability.
    events: TermMap<Term>,
    coordinates: Coordinates,
    admitted: Term,
    facts: Facts,
}

enum Sum {
    Pending {
        integrand: Term,
        job: Job,
    },
    /// For the paper's encoding.
    Paths(Integral),
    Done(Term),
}

/// One admitted input, and the value of every integral there.
pub struct Point {
    pub inputs: Inputs,
    integrals: Assignment,
}

impl Point {
    pub fn holds(&self, terms: &Terms, condition: Term) -> bool {
        Evaluator::once(terms, condition, &self.integrals).is_true()
    }

    pub fn interval(&self, terms: &Terms, span: Span) -> Interval {
        let [lower, upper] = [span.lower, span.upper]
            .map(|end| Evaluator::once(terms, end, &self.integrals).real().clone());
        Interval { lower, upper }
    }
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
            Glance::Open(enumeration) => {
                searcher.race(contest, &mut self.study.terms, goal, enumeration)
            }
        }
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
    fn sum_for(&mut self, term: Term, work: u64) -> Result<bool> {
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

    /// What can be found while summing goes on: at likely inputs, and from a relaxation.
    fn find_while_summing(
        &mut self,
        condition: Term,
        contest: &mut Contest,
    ) -> Result<Option<Finding>> {
        let condition = self.with_known_sums(condition);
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
                        return Ok(Some(Finding::without_solver("trial inputs", Some(trial))));
                    }
                    Some(false) => {}
                    None => break,
                }
            }
        }
        let mut candidates = Vec::new();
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

    /// Enters a relaxation of `condition`, if it bounds one probability. True if that is plainly impossible.
    fn relax(&mut self, condition: Term, contest: &mut Contest) -> Result<bool> {
        let constant = |(&placeholder, sum): (&Term, &Sum)| match *sum {
            Sum::Done(sum) if self.study.terms.is_constant(sum) => Some((placeholder, sum)),
            _ => None,
        };
        let constants = self.sums.iter().filter_map(constant).collect();
        let [condition] = self.study.terms.substitute([condition], constants);
        let conjuncts = self.study.terms.conjuncts(condition);
        let Some((event, bound, strict)) = conjuncts
            .into_iter()
            .find_map(|conjunct| self.as_lower_bound(conjunct))
        else {
            return Ok(false);
        };
        let (terms, admitted, mut impossible) = (&mut self.study.terms, self.admitted, false);
        let relaxation = defer_decisions(
            terms,
            event,
            (&bound, strict),
            &self.searcher.budget,
            |terms, direct| {
                let mut facts = Facts::new();
                facts.assume(terms, direct);
                impossible = direct == Term::FALSE
                    || facts.simplify_fully(terms, &[admitted]) == [Term::FALSE];
                impossible
            },
        )?;
        if let Some(relaxation) =
            relaxation.filter(|_| !impossible && self.searcher.portfolio.solvers().is_ok())
        {
            for part in [relaxation.direct, relaxation.full]
                .into_iter()
                .filter(|&part| part != Term::TRUE)
            {
                let goal = terms.and(admitted, part);
                let assertion = encode::plain(terms, "", goal, &self.searcher.budget)?.assertion;
                contest.enter(terms, Formulation::relaxed(DEFERRED, assertion))?;
            }
        }
        Ok(impossible)
    }

    /// Reads `literal` as `P(event) > bound`, or as `>=` where the last part is false.
    fn as_lower_bound(&mut self, literal: Term) -> Option<(Term, Rational, bool)> {
        let terms = &mut self.study.terms;
        let (atom, strict) = terms.polarity(literal);
        let [a, b] = terms.matches(atom, Op::Less)?;
        let excess = if strict {
            RealSum::difference(terms, b, a)
        } else {
            RealSum::difference(terms, a, b)
        };
        let [(placeholder, coefficient)] = &excess.addends[..] else {
            return None;
        };
        let integrand = *self
            .events
            .get(placeholder)
            .filter(|&&event| terms.depends_on_inputs(event))?;
        let bound = -excess.constant / coefficient;
        match coefficient.is_positive() {
            true => Some((integrand, bound, strict)),
            false => Some((terms.not(integrand), Rational::one() - bound, strict)),
        }
    }

    /// The placeholders in `term` that are not summed yet, each with its integrand.
    fn pending(&self, term: Term) -> Vec<(Term, Term)> {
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

    /// Whether `example` is admitted and satisfies `condition`, whose known sums are in place;
    /// `None` if `work` is not enough to tell.
    fn holds_at(
        &mut self,
        condition: Term,
        example: &Assignment,
        work: u64,
    ) -> Result<Option<bool>> {
        if !Evaluator::once(&self.study.terms, self.admitted, example).is_true() {
            return Ok(Some(false));
        }
        let mut values = example.clone();
        for (placeholder, integrand) in self.pending(condition) {
            let Study {
                terms, summation, ..
            } = &mut *self.study;
            let mut job = Job::new(terms.instantiate(&[integrand], example)[0]);
            let sum = match summation.advance_by(terms, &mut job, work, &self.searcher.budget) {
                Err(Error::Exhausted(Resource::Cases)) => None,
                sum => sum?,
            };
            let Some(value) = sum.and_then(|sum| terms.value(sum)) else {
                return Ok(None);
            };
            values.insert(placeholder, value);
        }
        Ok(Some(
            Evaluator::once(&self.study.terms, condition, &values).is_true(),
        ))
    }

    /// An example with smaller values that satisfies `condition` too.
    pub fn shrink(&mut self, condition: Term, example: Assignment) -> Assignment {
        let condition = self.with_known_sums(condition);
        let variables = search::variables(&self.study.terms, &example);
        search::shrink(variables, example, |smaller| {
            matches!(
                self.holds_at(condition, smaller, TRIAL_WORK),
                Ok(Some(true))
            )
        })
    }

    /// Evaluates every integral at `example` afresh, and makes sure that `condition` holds there.
    pub fn point(&mut self, example: &Assignment, condition: Term) -> Result<Point> {
        let (
            Study {
                terms,
                summation,
                execution,
                admitted,
                ..
            },
            budget,
        ) = (&mut *self.study, &self.searcher.budget);
        budget.enter("checking the example");
        let original = self.coordinates.original(terms, example);
        let roots = terms.instantiate(&self.integrals.roots(), &original);
        let roots = push_predicates(terms, &roots, &Facts::new(), budget)?;
        let mut integrals = Assignment::default();
        for (integral, &placeholder) in self
            .integrals
            .with_roots(&roots)
            .iter()
            .zip(self.integrals.0.values())
        {
            let integrand = integral.integrand(terms, budget)?;
            let sum = summation.expectation(terms, integrand, budget)?;
            integrals.insert(placeholder, Evaluator::once(terms, sum, &original));
        }
        let point = Point {
            inputs: input_values(terms, execution, &original),
            integrals,
        };
        match Evaluator::once(terms, *admitted, &original) == Value::Bool(true)
            && point.holds(terms, condition)
        {
            true => Ok(point),
            false => Err(Error::internal(
                "an example did not survive exact re-evaluation",
            )),
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.searcher.budget
    }
}

/// Summing for all inputs at once may be out of reach where summing at one input is not.
fn unless_too_many_cases(error: Error) -> Result<bool> {
    match error {
        Error::Exhausted(Resource::Cases) => Ok(false),
        error => Err(error),
    }
}
