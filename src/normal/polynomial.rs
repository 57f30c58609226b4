//! Equations between polynomials modulo 2^w, in normal form.
//!
//! Solvers cannot see that `a * (b * r)` is `(a * b) * r`. Multiplied out, equal polynomials are one
//! node. Monomials are grouped by the draws in them, so that each coefficient is a term over inputs alone.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Linear, Op, Sort, Term, TermMap, Terms, mask};

const MAX_MONOMIALS: usize = 1 << 15;
const MAX_DEGREE: usize = 5;

/// Sorted factors. A Boolean one counts as 0 or 1, and so occurs only once.
type Monomial = SmallVec<[Term; 4]>;
type Polynomial = Rc<Vec<(Monomial, u128)>>;

/// Multiplies out each equation in `roots` that does arithmetic on inputs.
pub fn expand_equations(terms: &mut Terms, roots: &[Term], budget: &Budget) -> Result<Vec<Term>> {
    let mut expansions = Goals::default();
    let mut done = TermMap::default();
    for term in terms.postorder(roots) {
        let operands = terms.mapped_operands(term, &done);
        let mut result = terms.rebuild(term, &operands);
        let (atom, holds) = terms.polarity(result);
        if let Some([a, b]) = terms.matches(atom, Op::Eq)
            && terms.op(term) == Op::Eq
            && terms.depends_on_inputs(atom)
            && matches!(terms.sort(a), Sort::Bits(_))
            && [a, b].iter().any(|&side| is_arithmetic(terms, side))
        {
            let difference = terms.sub(a, b);
            let goal = (difference, terms.width(a));
            let polynomial =
                expansions.solve(goal, budget, |goals, goal| expand(terms, goals, goal))?;
            if let Some(polynomial) = polynomial {
                let regrouped = regroup(terms, &polynomial, goal.1);
                let vanishes = terms.equals(regrouped, 0);
                result = terms.literal(vanishes, holds);
            }
        }
        done.insert(term, result);
    }
    Ok(roots.iter().map(|root| done[root]).collect())
}

fn is_arithmetic(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Add | Op::Mul | Op::Extract { low: 0 })
}

/// The low `width` bits of `term` as a polynomial; `Some(None)` if that is too large.
fn expand(
    terms: &mut Terms,
    goals: &mut Goals<(Term, u32), Option<Polynomial>>,
    (term, width): (Term, u32),
) -> Option<Option<Polynomial>> {
    let single =
        |factors: &[Term], coefficient| Rc::new(vec![(Monomial::from_slice(factors), coefficient)]);
    let mut parts = |parts: &[Term]| -> Option<Option<Vec<Polynomial>>> {
        Some(
            goals
                .need_all(parts.iter().map(|&part| (part, width)))?
                .into_iter()
                .collect(),
        )
    };
    Some(match (terms.op(term), terms.operands(term)) {
        (Op::Constant, _) => terms
            .as_bits(term)
            .map(|value| single(&[], value & mask(width))),
        (Op::Add, addends) => parts(addends)?.and_then(|parts| sum(&parts, width)),
        (Op::Mul, factors) => parts(factors)?.and_then(|parts| {
            parts[1..]
                .iter()
                .try_fold(parts[0].clone(), |a, b| product(terms, &a, b, width))
        }),
        (Op::Extract { low: 0 } | Op::ZeroExtend | Op::SignExtend, &[inner])
            if terms.width(inner) >= width =>
        {
            goals.need((inner, width))?
        }
        (Op::Ite, &[condition, then, otherwise])
            if !terms.depends_on_inputs(condition)
                && (terms.is_constant(then) || terms.is_constant(otherwise)) =>
        {
            let sides = parts(&[then, otherwise])?;
            let (condition, varying) = match terms.is_constant(otherwise) {
                true => (condition, 0),
                false => (terms.not(condition), 1),
            };
            sides.and_then(|sides| {
                let fixed = sides[1 - varying].clone();
                let minus_fixed = product(terms, &fixed, &single(&[], mask(width)), width)?;
                let change = sum(&[sides[varying].clone(), minus_fixed], width)?;
                sum(
                    &[
                        fixed,
                        product(terms, &change, &single(&[condition], 1), width)?,
                    ],
                    width,
                )
            })
        }
        _ => Some(single(&[terms.extract(term, 0, width)], 1)),
    })
}

fn sum(parts: &[Polynomial], width: u32) -> Option<Polynomial> {
    collect(parts.iter().flat_map(|part| part.iter().cloned()), width)
}

fn product(terms: &Terms, a: &Polynomial, b: &Polynomial, width: u32) -> Option<Polynomial> {
    let degree = |sum: &Polynomial| {
        sum.iter()
            .map(|(factors, _)| factors.len())
            .max()
            .unwrap_or(0)
    };
    if a.len() * b.len() > MAX_MONOMIALS || degree(a) + degree(b) > MAX_DEGREE {
        return None;
    }
    let multiply = |(x, j): &(Monomial, u128), (y, k): &(Monomial, u128)| {
        let mut factors: Monomial = x.iter().chain(y).copied().collect();
        factors.sort_unstable();
        factors.dedup_by(|next, kept| next == kept && terms.sort(*kept) == Sort::Bool);
        (factors, j.wrapping_mul(*k))
    };
    collect(
        a.iter().flat_map(|x| b.iter().map(move |y| multiply(x, y))),
        width,
    )
}

fn collect(monomials: impl Iterator<Item = (Monomial, u128)>, width: u32) -> Option<Polynomial> {
    let mut totals: FxHashMap<Monomial, u128> = FxHashMap::default();
    for (factors, coefficient) in monomials {
        let total = totals.entry(factors).or_default();
        *total = total.wrapping_add(coefficient) & mask(width);
    }
    let mut nonzero: Vec<_> = totals
        .into_iter()
        .filter(|&(_, total)| total != 0)
        .collect();
    nonzero.sort_unstable();
    (nonzero.len() <= MAX_MONOMIALS).then(|| Rc::new(nonzero))
}

/// The sum, over each product of draws, of that product times its coefficient.
fn regroup(terms: &mut Terms, polynomial: &Polynomial, width: u32) -> Term {
    let one = terms.bits(width, 1);
    let mut coefficients: BTreeMap<Monomial, Linear> = BTreeMap::new();
    for (factors, coefficient) in polynomial.iter() {
        let (random, mut fixed): (Monomial, Monomial) = factors
            .iter()
            .copied()
            .partition(|&factor| terms.depends_on_draws(factor));
        fixed.push(one);
        let monomial = terms.product(&fixed);
        coefficients
            .entry(random)
            .or_insert_with(|| Linear::zero(width))
            .add(terms, monomial, *coefficient);
    }
    let mut total = Linear::zero(width);
    for (random, coefficient) in coefficients {
        let mut factors = vec![coefficient.build(terms)];
        factors.extend(
            random
                .into_iter()
                .map(|factor| terms.as_number(factor, width)),
        );
        let addend = terms.product(&factors);
        total.add(terms, addend, 1);
    }
    total.build(terms)
}
