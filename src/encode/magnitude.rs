//! What can be said of a real term without solving: its bounds, and a grid that it lies on.

use num_traits::{One, Signed, Zero};

use super::linear::common_unit;
use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Rational, Term, Terms};

#[derive(Clone, Debug)]
pub struct Magnitude {
    pub least: Rational,
    pub greatest: Rational,
    /// Every value is a whole multiple of this.
    pub unit: Rational,
}

/// Holds `None` for a term with a division or a real variable in it.
#[derive(Default)]
pub struct Magnitudes(Goals<Term, Option<Magnitude>>);

impl Magnitudes {
    pub fn of(&mut self, terms: &Terms, root: Term, budget: &Budget) -> Result<Option<Magnitude>> {
        self.0.solve(root, budget, |goals, term| {
            let (parts, combine): (_, fn(_, _) -> _) = match (terms.op(term), terms.operands(term))
            {
                (Op::Add, addends) => (addends, Magnitude::plus),
                (Op::Mul, factors) => (factors, Magnitude::times),
                (Op::Ite, operands) => (&operands[1..], Magnitude::or),
                (Op::ToReal, &[bits]) => {
                    let (least, greatest) = terms.range(bits).unsigned();
                    let [least, greatest] =
                        [least, greatest].map(|end| Rational::from_integer(end.into()));
                    return Some(Some(Magnitude {
                        least,
                        greatest,
                        unit: Rational::one(),
                    }));
                }
                _ => return Some(terms.as_real(term).map(Magnitude::exactly)),
            };
            let parts: Option<Vec<_>> =
                goals.need_all(parts.iter().copied())?.into_iter().collect();
            Some(parts.and_then(|parts| parts.into_iter().reduce(combine)))
        })
    }
}

impl Magnitude {
    fn exactly(value: &Rational) -> Self {
        let unit = if value.is_zero() {
            Rational::one()
        } else {
            value.abs()
        };
        Self {
            least: value.clone(),
            greatest: value.clone(),
            unit,
        }
    }

    fn plus(self, other: Self) -> Self {
        let unit = common_unit([&self.unit, &other.unit]);
        Self {
            least: self.least + other.least,
            greatest: self.greatest + other.greatest,
            unit,
        }
    }

    fn or(self, other: Self) -> Self {
        let unit = common_unit([&self.unit, &other.unit]);
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            unit,
        }
    }

    fn times(self, other: Self) -> Self {
        let mut corners = [
            &self.least * &other.least,
            &self.least * &other.greatest,
            &self.greatest * &other.least,
            &self.greatest * &other.greatest,
        ];
        corners.sort();
        let [least, _, _, greatest] = corners;
        Self {
            least,
            greatest,
            unit: self.unit * other.unit,
        }
    }
}
