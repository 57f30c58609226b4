//! Resolves every read from an array.

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Facts, Op, Sort, Term, Terms};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Resolved(Term),
    /// One bit for whether a value equals the second term; for an array, an array of such bits.
    Marks(Term, Term),
}

/// Remembers its results, so that a draw looks the same in all of them.
#[derive(Default)]
pub struct Arrays {
    goals: Goals<Goal, Term>,
    /// Conditions that hold, and are not in `facts` yet. Most programs never need them there.
    assumed: Vec<Term>,
    facts: Facts,
}

impl Arrays {
    /// The results will be right only where `assumed` hold.
    pub fn assuming(assumed: Vec<Term>) -> Self {
        Self {
            assumed,
            ..Self::default()
        }
    }

    /// `root` without arrays.
    pub fn resolve(&mut self, terms: &mut Terms, root: Term, budget: &Budget) -> Result<Term> {
        if !terms.depends_on_arrays(root) {
            return Ok(root);
        }
        self.goals
            .solve(Goal::Resolved(root), budget, |goals, goal| match goal {
                Goal::Resolved(term) => resolved(terms, goals, term),
                Goal::Marks(term, sought) => {
                    self.assumed
                        .drain(..)
                        .for_each(|condition| self.facts.assume(terms, condition));
                    marks(terms, goals, &self.facts, term, sought)
                }
            })
    }
}

fn resolved(terms: &mut Terms, goals: &mut Goals<Goal, Term>, term: Term) -> Option<Term> {
    if !terms.depends_on_arrays(term) {
        return Some(term);
    }
    // From the top down, so that a read still sees which writes modify the element they replace.
    if let Some([array, index]) = terms.matches(term, Op::Select) {
        return goals.need(Goal::Resolved(terms.read(array, index)));
    }
    if let Some((element, sought)) = as_search(terms, term) {
        let mark = goals.need(Goal::Marks(element, sought))?;
        let mark = goals.need(Goal::Resolved(mark))?;
        return Some(terms.bits_to_bool(mark));
    }
    let operands = goals.need_all(
        terms
            .operands(term)
            .iter()
            .map(|&operand| Goal::Resolved(operand)),
    )?;
    Some(terms.rebuild(term, &operands))
}

/// An equation between a fixed element of a much-written array and something free of draws. A
/// search asks that of every element, so it pays to compare each write once, before reading.
fn as_search(terms: &Terms, term: Term) -> Option<(Term, Term)> {
    let [a, b] = terms.matches(term, Op::Eq)?;
    [(a, b), (b, a)].into_iter().find(|&(element, sought)| {
        let is_fixed = terms
            .matches(element, Op::Select)
            .is_some_and(|[_, index]| terms.is_constant(index));
        is_fixed && !terms.depends_on_draws(sought)
    })
}

fn marks(
    terms: &mut Terms,
    goals: &mut Goals<Goal, Term>,
    facts: &Facts,
    term: Term,
    sought: Term,
) -> Option<Term> {
    let mut of =
        |parts: &[Term]| goals.need_all(parts.iter().map(|&part| Goal::Marks(part, sought)));
    Some(match (terms.op(term), terms.operands(term)) {
        (Op::Table, elements) => of(elements).map(|marks| terms.table(&marks))?,
        (Op::Update, &[array, index, element]) => {
            of(&[array, element]).map(|marks| terms.update(marks[0], index, marks[1]))?
        }
        (Op::Ite, &[condition, a, b]) => {
            of(&[a, b]).map(|marks| terms.ite(condition, marks[0], marks[1]))?
        }
        (Op::Select, &[array, index]) => {
            terms.verbatim(Op::Select, Sort::Bits(1), &[of(&[array])?[0], index])
        }
        _ => {
            let equal = terms.eq(term, sought);
            let equal = facts.simplify(terms, equal);
            terms.bool_to_bits(equal, 1)
        }
    })
}
