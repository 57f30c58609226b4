//! Interval arithmetic on real terms. Where no run is omitted, both ends are one term.

use num_traits::Signed;

use crate::claim::Relation;
use crate::term::{Term, Terms};

#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub lower: Term,
    pub upper: Term,
}

impl Span {
    pub fn exactly(term: Term) -> Self {
        Self {
            lower: term,
            upper: term,
        }
    }

    pub fn is_exact(self) -> bool {
        self.lower == self.upper
    }

    pub fn plus(self, terms: &mut Terms, other: Self) -> Self {
        Self {
            lower: terms.add(self.lower, other.lower),
            upper: terms.add(self.upper, other.upper),
        }
    }

    pub fn negated(self, terms: &mut Terms) -> Self {
        Self {
            lower: terms.neg(self.upper),
            upper: terms.neg(self.lower),
        }
    }

    pub fn times(self, terms: &mut Terms, other: Self) -> Self {
        for (factor, span) in [(self, other), (other, self)] {
            if let Some(flips) = terms
                .as_real(factor.lower)
                .filter(|_| factor.is_exact())
                .map(Signed::is_negative)
            {
                let [lower, upper] =
                    [span.lower, span.upper].map(|end| terms.mul(factor.lower, end));
                return if flips {
                    Self {
                        lower: upper,
                        upper: lower,
                    }
                } else {
                    Self { lower, upper }
                };
            }
        }
        self.at_corners(terms, other, Terms::mul)
    }

    /// Valid unless `divisor` [`may_vanish`](Self::may_vanish).
    pub fn over(self, terms: &mut Terms, divisor: Self) -> Self {
        if divisor.is_exact() && terms.is_constant(divisor.lower) {
            let one = terms.real_one();
            let reciprocal = terms.div(one, divisor.lower);
            return self.times(terms, Self::exactly(reciprocal));
        }
        self.at_corners(terms, divisor, Terms::div)
    }

    pub fn power(self, terms: &mut Terms, exponent: u32) -> Self {
        let [of_lower, of_upper] = [self.lower, self.upper].map(|end| match terms.as_real(end) {
            Some(value) => terms.real(num_traits::Pow::pow(value, exponent)),
            None if exponent == 0 => terms.real_one(),
            None => terms.product(&vec![end; exponent as usize]),
        });
        if exponent % 2 == 1 || of_lower == of_upper {
            return Self {
                lower: of_lower,
                upper: of_upper,
            };
        }
        let (hull, vanishes, zero) = (
            Self::hull(terms, &[of_lower, of_upper]),
            self.may_vanish(terms),
            terms.real_zero(),
        );
        Self {
            lower: terms.ite(vanishes, zero, hull.lower),
            upper: hull.upper,
        }
    }

    /// Whether 0 lies within.
    pub fn may_vanish(self, terms: &mut Terms) -> Term {
        let zero = Self::exactly(terms.real_zero());
        let apart = self.always(terms, Relation::Different, zero);
        terms.not(apart)
    }

    /// Whether `relation` holds between every point of this span and every point of `other`.
    pub fn always(self, terms: &mut Terms, relation: Relation, other: Self) -> Term {
        match relation {
            Relation::Less => terms.less(self.upper, other.lower),
            Relation::AtMost => {
                let exceeds = terms.less(other.lower, self.upper);
                terms.not(exceeds)
            }
            Relation::Greater => other.always(terms, Relation::Less, self),
            Relation::AtLeast => other.always(terms, Relation::AtMost, self),
            Relation::Equal | Relation::Different if self.is_exact() && other.is_exact() => {
                let equal = terms.eq(self.lower, other.lower);
                terms.literal(equal, relation == Relation::Equal)
            }
            Relation::Equal => {
                let both = [Relation::AtMost, Relation::AtLeast]
                    .map(|half| self.always(terms, half, other));
                terms.and_all(both)
            }
            Relation::Different => {
                let either =
                    [Relation::Less, Relation::Greater].map(|half| self.always(terms, half, other));
                terms.or_all(either)
            }
        }
    }

    /// Whether `relation` holds between no such points.
    pub fn never(self, terms: &mut Terms, relation: Relation, other: Self) -> Term {
        let opposite = match relation {
            Relation::Less => Relation::AtLeast,
            Relation::AtMost => Relation::Greater,
            Relation::Equal => Relation::Different,
            Relation::Different => Relation::Equal,
            Relation::AtLeast => Relation::Less,
            Relation::Greater => Relation::AtMost,
        };
        self.always(terms, opposite, other)
    }

    fn at_corners(
        self,
        terms: &mut Terms,
        other: Self,
        op: fn(&mut Terms, Term, Term) -> Term,
    ) -> Self {
        let pairs = [self.lower, self.upper].map(|a| [other.lower, other.upper].map(|b| (a, b)));
        let corners: Vec<_> = pairs
            .into_iter()
            .flatten()
            .map(|(a, b)| op(terms, a, b))
            .collect();
        Self::hull(terms, &corners)
    }

    fn hull(terms: &mut Terms, points: &[Term]) -> Self {
        points
            .iter()
            .fold(Self::exactly(points[0]), |span, &point| {
                let (below, above) = (terms.less(point, span.lower), terms.less(span.upper, point));
                Self {
                    lower: terms.ite(below, point, span.lower),
                    upper: terms.ite(above, point, span.upper),
                }
            })
    }
}
