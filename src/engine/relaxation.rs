//! Recognises a bound on one probability, and relaxes it by deferred decisions.

use num_traits::{One, Signed};

use super::problem::{Problem, Sum};
use crate::encode::{self, Formulation, RealSum, defer_decisions};
use crate::error::Result;
use crate::search::Contest;
use crate::term::{Facts, Op, Rational, Term};

pub const DEFERRED: &str = "deferred decisions";

impl Problem<'_> {
    /// Enters a relaxation of `condition`, if it bounds one probability. True if that is plainly impossible.
    pub fn relax(&mut self, condition: Term, contest: &mut Contest) -> Result<bool> {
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
}
