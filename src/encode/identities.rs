//! Multiplies out comparisons of reals. Closed forms, such as that of a variance, are identities
//! between rational functions, which no solver finds by looking at bits.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_traits::{One, Zero};

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Rational, Sort, Term, TermMap, Terms};

/// The most pairs of monomials in one product, and the most factors in one monomial.
const MAX_PAIRS: usize = 1 << 12;
const MAX_DEGREE: usize = 64;
/// A larger goal is no closed form.
const MAX_NODES: usize = 1 << 14;

/// By sorted factors: reals, and truth values that count as 0 or 1.
type Polynomial = BTreeMap<Vec<Term>, Rational>;

/// Equal to the term that it stands for, wherever no divisor within that is 0.
#[derive(Clone)]
struct Quotient(Rc<Polynomial>, Rc<Polynomial>);

/// A real, or a machine integer read as signed or not.
type Goal = (Term, bool);

/// An equivalent of `goal` in which identities are settled, and polynomials that shrink when
/// multiplied out are so.
pub fn settle_identities(terms: &mut Terms, goal: Term, budget: &Budget) -> Result<Term> {
    let order = terms.postorder(&[goal]);
    let is_product = |&term: &Term| match terms.op(term) {
        Op::Mul => !terms.is_constant(terms.operands(term)[0]),
        op => op == Op::Div,
    };
    if order.len() > MAX_NODES || !order.iter().any(is_product) {
        return Ok(goal);
    }
    let (mut quotients, mut replacements) = (Goals::default(), TermMap::default());
    for comparison in order {
        let &[a, b] = terms.operands(comparison) else {
            continue;
        };
        if terms.sort(comparison) == Sort::Bool && terms.sort(a) == Sort::Real {
            let difference = terms.sub(a, b);
            let quotient = quotients.solve((difference, false), budget, |goals, goal| {
                expand(terms, goals, goal)
            })?;
            let simpler = quotient.and_then(|quotient| simplified(terms, comparison, &quotient));
            replacements.extend(simpler.map(|simpler| (comparison, simpler)));
        }
    }
    Ok(terms.substitute([goal], replacements)[0])
}

fn simplified(
    terms: &mut Terms,
    comparison: Term,
    Quotient(numerator, _): &Quotient,
) -> Option<Term> {
    let (op, zero) = (terms.op(comparison), terms.real_zero());
    let nodes = terms.postorder_within(terms.operands(comparison), |term| {
        terms.sort(term) == Sort::Real
    });
    let divisors: Vec<_> = nodes
        .iter()
        .filter_map(|&node| Some(terms.matches::<2>(node, Op::Div)?[1]))
        .collect();
    if numerator.is_empty() {
        let signs: Vec<_> = divisors
            .into_iter()
            .map(|divisor| [terms.less(zero, divisor), terms.less(divisor, zero)])
            .collect();
        let nonzero: Vec<_> = signs.into_iter().map(|signs| terms.or_all(signs)).collect();
        let defined = terms.and_all(nonzero);
        return Some(terms.ite(defined, terms.bool(op == Op::Eq), comparison));
    }
    let size: usize = numerator.keys().map(Vec::len).sum();
    (divisors.is_empty() && size < nodes.len() / 2).then(|| {
        let monomial = |(factors, coefficient): (&Vec<Term>, &Rational)| {
            let mut product = vec![terms.real(coefficient.clone())];
            product.extend(factors.iter().map(|&factor| terms.as_real_number(factor)));
            terms.product(&product)
        };
        let monomials: Vec<_> = numerator.iter().map(monomial).collect();
        let sum = terms.sum(&monomials);
        terms.binary(op, sum, zero)
    })
}

/// `Some(None)` if the expansion is too large.
fn expand(
    terms: &mut Terms,
    goals: &mut Goals<Goal, Option<Quotient>>,
    (term, signed): Goal,
) -> Option<Option<Quotient>> {
    let mut need = |parts: &[Goal]| -> Option<Option<Vec<Quotient>>> {
        Some(goals.need_all(parts.iter().copied())?.into_iter().collect())
    };
    let whole = |value: i128| Quotient::monomial(Vec::new(), Rational::from_integer(value.into()));
    if let Some(sum) = (terms.sort(term) != Sort::Real)
        .then(|| terms.integer_sum(term, signed))
        .flatten()
    {
        let atoms: Vec<_> = sum
            .addends
            .iter()
            .map(|&(atom, signed, _)| (atom, signed))
            .collect();
        let add = |total: Quotient, (atom, &(.., factor)): (Quotient, &(_, _, _))| {
            total.plus(&atom.times(&whole(factor))?)
        };
        return Some(need(&atoms)?.and_then(|atoms| {
            atoms
                .into_iter()
                .zip(&sum.addends)
                .try_fold(whole(sum.constant), add)
        }));
    }
    let is_real = terms.sort(term) == Sort::Real;
    let operands: Vec<_> = terms
        .operands(term)
        .iter()
        .map(|&operand| (operand, !is_real))
        .collect();
    Some(match (terms.op(term), &operands[..]) {
        (Op::Constant, _) if is_real => terms
            .as_real(term)
            .map(|value| Quotient::monomial(Vec::new(), value.clone())),
        (Op::Add, addends) if is_real => {
            need(addends)?.and_then(|parts| parts.iter().try_fold(whole(0), Quotient::plus))
        }
        (Op::Mul, factors) if is_real || never_wraps(terms, term, signed) => {
            need(factors)?.and_then(|parts| parts.iter().try_fold(whole(1), Quotient::times))
        }
        (Op::Div, parts) => need(parts)?.and_then(|parts| {
            parts[0]
                .clone()
                .times(&Quotient(parts[1].1.clone(), parts[1].0.clone()))
        }),
        (Op::ToReal | Op::ZeroExtend, &[(inner, _)]) => goals.need((inner, false))?,
        (Op::SignExtend, &[inner]) if signed => goals.need(inner)?,
        (Op::Ite, &[(condition, _), then, otherwise]) if is_real => need(&[then, otherwise])?
            .and_then(|sides| {
                let change = sides[0]
                    .clone()
                    .plus(&sides[1].clone().times(&whole(-1))?)?;
                change
                    .times(&Quotient::monomial(vec![condition], Rational::one()))?
                    .plus(&sides[1])
            }),
        _ if is_real || terms.sort(term) == Sort::Bool => {
            Some(Quotient::monomial(vec![term], Rational::one()))
        }
        _ => {
            let least = if signed {
                terms.range(term).signed().0.min(0)
            } else {
                0
            };
            let above_least = terms.offset(term, least.unsigned_abs());
            let atom = terms.verbatim(Op::ToReal, Sort::Real, &[above_least]);
            Quotient::monomial(vec![atom], Rational::one()).plus(&whole(least))
        }
    })
}

/// Whether a product of machine integers, read as `signed` or not, is that of their signed values.
fn never_wraps(terms: &Terms, product: Term, signed: bool) -> bool {
    let ends = terms
        .operands(product)
        .iter()
        .map(|&factor| terms.range(factor).signed());
    let magnitude = ends.clone().try_fold(1u128, |most, (least, greatest)| {
        most.checked_mul(least.unsigned_abs().max(greatest.unsigned_abs()))
    });
    magnitude.is_some_and(|most| most >> (terms.width(product) - 1) == 0)
        && (signed || ends.into_iter().all(|(least, _)| least >= 0))
}

impl Quotient {
    fn monomial(factors: Vec<Term>, coefficient: Rational) -> Self {
        let numerator = (!coefficient.is_zero())
            .then_some((factors, coefficient))
            .into_iter()
            .collect();
        Self(
            Rc::new(numerator),
            Rc::new(Polynomial::from([(Vec::new(), Rational::one())])),
        )
    }

    fn times(self, other: &Self) -> Option<Self> {
        Some(Self(
            product(&self.0, &other.0)?,
            product(&self.1, &other.1)?,
        ))
    }

    fn plus(self, other: &Self) -> Option<Self> {
        let (mut sum, addend, denominator) = match self.1 == other.1 {
            true => (self.0, other.0.clone(), self.1),
            false => (
                product(&self.0, &other.1)?,
                product(&other.0, &self.1)?,
                product(&self.1, &other.1)?,
            ),
        };
        addend.iter().for_each(|(factors, coefficient)| {
            add(Rc::make_mut(&mut sum), factors.clone(), coefficient)
        });
        (sum.len() <= MAX_PAIRS).then_some(Self(sum, denominator))
    }
}

fn product(a: &Polynomial, b: &Polynomial) -> Option<Rc<Polynomial>> {
    let mut result = (a.len() * b.len() <= MAX_PAIRS).then(Polynomial::new)?;
    for (x, j) in a {
        for (y, k) in b {
            let mut factors = [&x[..], y].concat();
            factors.sort_unstable();
            add(
                &mut result,
                (factors.len() <= MAX_DEGREE).then_some(factors)?,
                &(j * k),
            );
        }
    }
    Some(Rc::new(result))
}

fn add(sum: &mut Polynomial, factors: Vec<Term>, coefficient: &Rational) {
    let total = sum.remove(&factors).unwrap_or_default() + coefficient;
    sum.extend((!total.is_zero()).then_some((factors, total)));
}
