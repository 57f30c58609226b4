//! Claims as scripts for any solver.

use std::sync::Arc;

use super::meaning::Interpreter;
use super::problem::Problem;
use super::study::Study;
use super::verify::{claims_of, no_claims};
use super::{Outcome, Session, audit};
use crate::claim::Claim;
use crate::encode::Formulation;
use crate::error::Result;
use crate::smt::Script;
use crate::term::{Evaluator, Term, Terms, Value};

/// Where loops are cut off without `--unwind`. A script cannot deepen.
const UNWIND: u32 = 64;

/// The question whether one claim can fail.
pub struct Emitted {
    pub claim: String,
    pub script: Script,
    /// What the answers mean, a line each.
    pub comments: Vec<String>,
    /// Whether the script is satisfiable, if it came out as a constant.
    pub constant: Option<bool>,
    /// Whether `sat` refutes the claim. It does not when runs were left out.
    pub exact: bool,
    terms: Arc<Terms>,
    goal: Term,
    formulation: Formulation,
}

impl Emitted {
    /// Whether exact evaluation bears out a model of the script.
    pub fn is_confirmed_by(&self, model: &[Value]) -> bool {
        let example = self
            .formulation
            .decode(&self.terms, self.script.variables(), model);
        Evaluator::once(&self.terms, self.goal, &example).is_true()
    }
}

impl Session {
    /// One script for each of `claims`, or of the harness's own if there are none.
    pub fn emit(&mut self, claims: &[String]) -> Result<Outcome<Vec<Emitted>>> {
        let given = self.given_claims(claims)?;
        let answer = match self.study(&self.settings(&[], UNWIND), audit::Mode::WithoutSolver)? {
            Ok(mut study) => {
                let claims = claims_of(&study, &given).map_err(|error| study.locate(error))?;
                let questions =
                    formulate(&mut study, &claims).map_err(|error| study.locate(error))?;
                self.record(&study);
                Ok(scripts(study, claims, questions))
            }
            Err(fault) => Err(fault),
        };
        Ok(self.outcome(answer))
    }
}

fn formulate(study: &mut Study, claims: &[Claim]) -> Result<Vec<(Term, Formulation)>> {
    if claims.is_empty() {
        return Err(no_claims());
    }
    let mut interpreter = Interpreter::new(study);
    let statements = claims
        .iter()
        .map(|claim| interpreter.claim(claim))
        .collect::<Result<Vec<_>>>()?;
    let mut problem = Problem::new(interpreter.study, interpreter.integrals)?;
    let mut questions = Vec::new();
    for statement in statements {
        // Where the claim divides by zero, it does not hold.
        let (possibly, divisions) = (
            statement.domain.possibly(problem.terms()),
            &statement.domain.zero_divisions,
        );
        let terms = problem.terms();
        let vanishes = terms.or_all(divisions.iter().map(|(vanishes, _)| *vanishes));
        let undefined = terms.and(possibly, vanishes);
        let fails = terms.or(statement.doubt, undefined);
        let goal = problem.goal(fails)?;
        let Study {
            terms, open_faults, ..
        } = &mut *problem.study;
        let goal = terms.or_all(open_faults.iter().copied().chain([goal]));
        questions.push((goal, problem.formulate(goal)?));
    }
    Ok(questions)
}

fn scripts(study: Study, claims: Vec<Claim>, questions: Vec<(Term, Formulation)>) -> Vec<Emitted> {
    let meaning_of_sat = match (&study.omitted[..], &study.open_faults[..]) {
        ([], []) => "sat: the claim fails for some input.".to_owned(),
        ([], _) => "sat: the claim fails for some input, or the program has a fault.".to_owned(),
        _ => format!(
            "sat: shows nothing. Runs were left out (loops are cut off after {} rounds), and they count against the claim.",
            study.omissions.unwind
        ),
    };
    let terms = Arc::new(study.terms);
    let emit = |(claim, (goal, formulation)): (Claim, (Term, Formulation))| Emitted {
        script: Script::compile(&terms, &[formulation.assertion]),
        comments: vec![
            format!("Claim: {}", claim.text),
            format!("Encoding: {}", formulation.name),
            "unsat: the claim holds for every admitted input.".to_owned(),
            meaning_of_sat.clone(),
        ],
        claim: claim.text,
        exact: study.omitted.is_empty(),
        constant: terms.as_bool(formulation.assertion),
        terms: Arc::clone(&terms),
        goal,
        formulation,
    };
    claims.into_iter().zip(questions).map(emit).collect()
}
