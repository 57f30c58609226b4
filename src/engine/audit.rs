//! Finds the runs that have no meaning: those that fault, meet something unsupported, or have a
//! result that depends on an undefined value.

use num_bigint::BigInt;

use super::Fault;
use super::oracle::Adviser;
use super::study::{across_runs, input_values};
use crate::error::Result;
use crate::exec::{Cause, End, Execution, Origin};
use crate::search::{Assignment, shrink, variables};
use crate::term::{Evaluator, Op, Sort, Term, TermMap, Terms, Value, to_signed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Complete,
    /// Leaves to the caller the questions that only a solver could answer.
    WithoutSolver,
}

pub struct Audit<'a> {
    pub terms: &'a mut Terms,
    pub execution: &'a Execution,
    pub adviser: &'a mut Adviser,
    pub mode: Mode,
    /// Conditions under which there is a fault, that were left undecided.
    pub open: Vec<Term>,
}

impl Audit<'_> {
    pub fn find_fault(&mut self) -> Result<Option<Box<Fault>>> {
        self.adviser.searcher.budget.enter("looking for faults");
        match self.reach_a_stop()? {
            Some(fault) => Ok(Some(fault)),
            None => self.vary_a_result(),
        }
    }

    fn reach_a_stop(&mut self) -> Result<Option<Box<Fault>>> {
        let Execution {
            stops, assumptions, ..
        } = self.execution;
        if stops.is_empty() {
            return Ok(None);
        }
        // From the last stop backwards, so that each assumption is stated once.
        let (mut reached, mut stated) = (Term::FALSE, assumptions.len());
        for alike in stops
            .chunk_by(|a, b| a.assumptions_before == b.assumptions_before)
            .rev()
        {
            let between = &assumptions[alike[0].assumptions_before..stated];
            let later = self.terms.and_all(
                between
                    .iter()
                    .map(|assumption| assumption.holds)
                    .chain([reached]),
            );
            reached = self
                .terms
                .or_all(alike.iter().map(|stop| stop.condition).chain([later]));
            stated = alike[0].assumptions_before;
        }
        let mut premises: Vec<_> = assumptions[..stated]
            .iter()
            .map(|assumption| assumption.holds)
            .collect();
        premises.extend(
            self.untainted(
                assumptions[stated..]
                    .iter()
                    .map(|assumption| assumption.holds)
                    .collect(),
            ),
        );
        let goal = self.terms.and_all(premises.into_iter().chain([reached]));
        let goal = self.adviser.as_choices(self.terms, goal)?;
        let Some(example) = self.example_of(goal)? else {
            return Ok(None);
        };
        let conditions = self.as_choices(stops.iter().map(|stop| stop.condition))?;
        let mut evaluator = Evaluator::new(self.terms, &conditions);
        let Some(first) = conditions
            .iter()
            .position(|&condition| evaluator.under(condition, &example).is_true())
        else {
            return Err(crate::error::Error::internal(
                "a stop was reached, but none holds",
            ));
        };
        let undefined = self.undefined_in(&[stops[first].condition])?;
        let culprit = [0, 1, u128::MAX, u128::MAX / 3]
            .into_iter()
            .find_map(|bits| {
                let other = |variable| Value::of(self.terms.sort(variable), bits);
                self.culprit(&undefined, &[conditions[first]], &example, other)
            });
        let origin = culprit.map_or(&stops[first].origin, |culprit| {
            &self.execution.undefined[&culprit]
        });
        self.fault(origin, stops[first].draws_before, &example)
            .map(Some)
    }

    /// The assumptions that hold or fail whatever a faulting operation gave. They leave out inputs
    /// even when they come after it.
    fn untainted(&self, mut assumptions: Vec<Term>) -> Vec<Term> {
        let mut tainted = crate::term::TermSet::default();
        for term in self.terms.postorder(&assumptions) {
            let operands = self.terms.operands(term);
            let may_fault = match self.terms.op(term) {
                Op::UDiv | Op::URem | Op::SDiv | Op::SRem | Op::Shl | Op::LShr | Op::AShr => {
                    !self.terms.is_constant(operands[1])
                }
                Op::Ite | Op::Select | Op::Undefined(_) | Op::Draw(_) | Op::Coin(_) => true,
                _ => false,
            };
            if may_fault || operands.iter().any(|operand| tainted.contains(operand)) {
                tainted.insert(term);
            }
        }
        assumptions.retain(|assumption| !tainted.contains(assumption));
        assumptions
    }

    /// Looks for two runs that differ only in undefined values, and yet in a result.
    fn vary_a_result(&mut self) -> Result<Option<Box<Fault>>> {
        if self.execution.undefined.is_empty() {
            return Ok(None);
        }
        let (results, premises): (Vec<_>, Vec<_>) =
            (self.doubtful_results(), self.defined_assumptions());
        let undefined = self.undefined_in(&results)?;
        let results = self.as_choices(results)?;
        let twin = |&(_, variable): &(Term, Term)| {
            (
                variable,
                self.terms.input("undefined", self.terms.sort(variable)),
            )
        };
        let twins: TermMap<Term> = undefined.iter().map(twin).collect();
        let others = self.terms.substitute_all(&results, twins.clone());
        let agreements: Vec<_> = results
            .iter()
            .zip(others)
            .map(|(&result, other)| self.terms.eq(result, other))
            .collect();
        let agree = self.terms.and_all(agreements);
        let mut goal = self.as_choices(premises)?;
        goal.push(self.terms.not(agree));
        let goal = self.terms.and_all(goal);
        let Some(example) = self.example_of(goal)? else {
            return Ok(None);
        };
        let other = |variable| Evaluator::once(self.terms, twins[&variable], &example);
        let culprit = self
            .culprit(&undefined, &results, &example, other)
            .unwrap_or(undefined[0].0);
        self.fault(
            &self.execution.undefined[&culprit],
            self.execution.draws.len(),
            &example,
        )
        .map(Some)
    }

    /// Everything that a verdict could rest on, and that mentions an undefined value.
    fn doubtful_results(&mut self) -> Vec<Term> {
        let (terms, execution) = (&mut *self.terms, self.execution);
        let (runs, zero) = (&execution.runs, terms.bits(64, 0));
        let mut results: Vec<_> = execution
            .assumptions
            .iter()
            .map(|assumption| assumption.holds)
            .collect();
        results.push(across_runs(terms, runs, Term::FALSE, |run| {
            Some(run.observed)
        }));
        results.push(across_runs(terms, runs, Term::FALSE, |run| {
            (run.end != End::Finished).then_some(Term::TRUE)
        }));
        for name in &execution.event_names {
            results.push(across_runs(terms, runs, Term::FALSE, |run| {
                run.events.get(name).copied()
            }));
        }
        for name in &execution.value_names {
            results.push(across_runs(terms, runs, zero, |run| {
                run.values.get(name).copied()
            }));
        }
        for site in execution
            .draws
            .iter()
            .filter(|site| terms.depends_on_undefined(site.value))
            .collect::<Vec<_>>()
        {
            let parameters: Vec<_> = terms
                .draws_of(&[site.value])
                .into_iter()
                .flat_map(|draw| terms.copy_operands(draw))
                .collect();
            for parameter in parameters {
                let unused = terms.constant_like(parameter, 0);
                results.push(terms.ite(site.guard, parameter, unused));
            }
        }
        results.retain(|&result| terms.depends_on_undefined(result));
        results
    }

    fn defined_assumptions(&self) -> Vec<Term> {
        let conditions = self
            .execution
            .assumptions
            .iter()
            .map(|assumption| assumption.holds);
        conditions
            .filter(|&condition| !self.terms.depends_on_undefined(condition))
            .collect()
    }

    fn as_choices(&mut self, roots: impl IntoIterator<Item = Term>) -> Result<Vec<Term>> {
        roots
            .into_iter()
            .map(|root| self.adviser.as_choices(self.terms, root))
            .collect()
    }

    /// Each undefined value under `roots`, with the variable that stands for it.
    fn undefined_in(&mut self, roots: &[Term]) -> Result<Vec<(Term, Term)>> {
        let undefined = self.terms.undefined_of(roots);
        Ok(undefined
            .iter()
            .copied()
            .zip(self.as_choices(undefined.clone())?)
            .collect())
    }

    /// Gives the undefined values their `other` values one by one, and names the first to change a result.
    fn culprit(
        &self,
        undefined: &[(Term, Term)],
        results: &[Term],
        example: &Assignment,
        other: impl Fn(Term) -> Value,
    ) -> Option<Term> {
        let mut evaluator = Evaluator::new(self.terms, results);
        let mut evaluate = |assignment: &Assignment| -> Vec<Value> {
            evaluator.reset();
            results
                .iter()
                .map(|&result| evaluator.under(result, assignment).clone())
                .collect()
        };
        let (before, mut varied) = (evaluate(example), example.clone());
        let changes = |&&(_, variable): &&(Term, Term)| {
            varied.insert(variable, other(variable));
            evaluate(&varied) != before
        };
        undefined
            .iter()
            .find(changes)
            .map(|&(undefined, _)| undefined)
    }

    fn example_of(&mut self, goal: Term) -> Result<Option<Assignment>> {
        let searcher = &self.adviser.searcher;
        let example = match searcher.find(self.terms, goal) {
            Err(_) if self.mode == Mode::WithoutSolver && searcher.portfolio.solvers().is_err() => {
                self.open.push(goal);
                None
            }
            finding => finding?.example,
        };
        Ok(example.map(|example| {
            let mut evaluator = Evaluator::new(self.terms, &[goal]);
            shrink(variables(self.terms, &example), example, |smaller| {
                evaluator.holds(goal, smaller)
            })
        }))
    }

    fn fault(
        &mut self,
        origin: &Origin,
        draws_before: usize,
        example: &Assignment,
    ) -> Result<Box<Fault>> {
        let (kind, detail) = match &origin.cause {
            Cause::Fault { kind, detail } => (kind.clone(), detail.clone()),
            Cause::Unsupported(diagnostic) => return Err(diagnostic.clone().into()),
        };
        let sites = self.execution.draws[..draws_before]
            .iter()
            .flat_map(|site| [site.guard, site.value]);
        let sites = self.as_choices(sites)?;
        let mut evaluator = Evaluator::new(self.terms, &sites);
        let drawn = |site: &[Term]| {
            let bits = evaluator
                .under(site[0], example)
                .is_true()
                .then(|| evaluator.under(site[1], example).bits())?;
            Some(BigInt::from(if self.terms.sort(site[1]) == Sort::Bool {
                bits as i128
            } else {
                to_signed(bits, 64)
            }))
        };
        Ok(Box::new(Fault {
            kind,
            detail,
            location: origin.location.clone(),
            stack: origin
                .stack
                .iter()
                .map(|frame| (frame.function.clone(), frame.location.clone()))
                .collect(),
            draws: sites.chunks(2).filter_map(drawn).collect(),
            inputs: input_values(self.terms, self.execution, example),
        }))
    }
}
