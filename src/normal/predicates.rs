//! Pushes comparisons and bit tests down through choices, which turns questions about data into
//! formulas about conditions.

use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{BitTest, Facts, Op, Sort, Term, Terms};

/// A comparison is pushed on through `x + constant` only for values with a range this short, since
/// each step changes the bound.
const MAX_COUNTER_SPAN: u128 = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Pushed(Term),
    /// A comparison of a term with a bound that is free of draws.
    Compare(Op, Term, Term),
    /// The bit of a term at a position that is within its width.
    Bit(Term, Term),
}

/// The results equal `roots` wherever `facts` hold.
pub fn push_predicates(
    terms: &mut Terms,
    roots: &[Term],
    facts: &Facts,
    budget: &Budget,
) -> Result<Vec<Term>> {
    let mut goals = Goals::default();
    let mut push = |&root| {
        goals.solve(Goal::Pushed(root), budget, |goals, goal| {
            let mut pass = Pass {
                terms,
                facts,
                goals,
            };
            match goal {
                Goal::Pushed(term) => pass.pushed(term),
                Goal::Compare(op, term, bound) => pass.compare(op, term, bound),
                Goal::Bit(term, position) => pass.bit(term, position),
            }
        })
    };
    roots.iter().map(&mut push).collect()
}

struct Pass<'a> {
    terms: &'a mut Terms,
    facts: &'a Facts,
    goals: &'a mut Goals<Goal, Term>,
}

impl Pass<'_> {
    fn pushed(&mut self, term: Term) -> Option<Term> {
        let operands = self.goals.need_all(
            self.terms
                .operands(term)
                .iter()
                .map(|&operand| Goal::Pushed(operand)),
        )?;
        let rebuilt = self.terms.rebuild(term, &operands);
        self.atom(rebuilt)
    }

    /// Pushes a comparison whose operands are done.
    fn atom(&mut self, literal: Term) -> Option<Term> {
        let (atom, holds) = self.terms.polarity(literal);
        let (goal, holds) = match (self.terms.as_bit_test(literal), self.comparison(atom)) {
            (
                Some(BitTest {
                    word,
                    position,
                    set,
                }),
                _,
            ) => (Goal::Bit(word, position), set),
            (_, Some(goal)) => (goal, holds),
            _ => return Some(literal),
        };
        let pushed = self.goals.need(goal)?;
        Some(self.terms.literal(pushed, holds))
    }

    fn comparison(&self, atom: Term) -> Option<Goal> {
        let (op, &[a, b]) = (self.terms.op(atom), self.terms.operands(atom)) else {
            return None;
        };
        let terms = &*self.terms;
        let is_choice_of_data = |term| terms.op(term) == Op::Ite && terms.depends_on_draws(term);
        let (term, bound) = match op {
            _ if !matches!(terms.sort(a), Sort::Bits(_)) => return None,
            Op::Eq | Op::Ult | Op::Slt if terms.is_constant(b) => (a, b),
            Op::Eq if is_choice_of_data(a) && !terms.depends_on_draws(b) => (a, b),
            Op::Eq if is_choice_of_data(b) && !terms.depends_on_draws(a) => (b, a),
            _ => return None,
        };
        matches!(terms.op(term), Op::Ite | Op::BitOr).then_some(Goal::Compare(op, term, bound))
    }

    fn compare(&mut self, op: Op, term: Term, bound: Term) -> Option<Term> {
        let is_zero_test = op == Op::Eq && self.terms.as_bits(bound) == Some(0);
        let is_counter = self.terms.range(term).span() <= MAX_COUNTER_SPAN;
        match (self.terms.op(term), self.terms.operands(term)) {
            (Op::Ite, &[condition, then, otherwise]) => {
                let sides = self
                    .goals
                    .need_all([then, otherwise].map(|side| Goal::Compare(op, side, bound)))?;
                let by_extremum = self.through_extremum(op, term, bound, &sides);
                Some(by_extremum.unwrap_or_else(|| self.terms.ite(condition, sides[0], sides[1])))
            }
            (Op::BitOr, &[a, b]) if is_zero_test => {
                let sides = self
                    .goals
                    .need_all([a, b].map(|side| Goal::Compare(op, side, bound)))?;
                Some(self.terms.and_all(sides))
            }
            (Op::Input(_), _) if self.terms.op(bound) == Op::Ite && !self.facts.is_empty() => {
                self.goals.need(Goal::Compare(op, bound, term))
            }
            (shape, operands) => {
                let is_offset = shape == Op::Add
                    && operands.len() == 2
                    && self.terms.is_constant(operands[0])
                    && is_counter;
                let is_wrapper =
                    is_offset || matches!(shape, Op::ZeroExtend | Op::SignExtend | Op::BitAnd);
                let leaf = self.terms.binary(op, term, bound);
                match shape {
                    Op::Input(_) => Some(self.facts.simplify(self.terms, leaf)),
                    _ if is_wrapper && self.terms.is_constant(bound) => self.atom(leaf),
                    _ => Some(leaf),
                }
            }
        }
    }

    /// The comparison of a minimum or a maximum with a bound, from that of its two `sides`. How
    /// these compare with each other then drops out.
    fn through_extremum(
        &mut self,
        op: Op,
        choice: Term,
        bound: Term,
        sides: &[Term],
    ) -> Option<Term> {
        let (least, greatest) = self.terms.range(choice).unsigned();
        // At an end of the range, an equation is an inequality.
        let (order, asks_below) = match (op, self.terms.as_bits(bound)?) {
            (Op::Eq, value) if value == least || value == greatest => (Op::Ult, value == least),
            (Op::Eq, _) => return None,
            _ => (op, true),
        };
        let Extremum { when, is_minimum } = extremum(self.terms, order, choice)?;
        let (offered, kept) = (sides[0], sides[1]);
        Some(if is_minimum == asks_below {
            let both = self.terms.and(when, offered);
            self.terms.or(kept, both)
        } else {
            let either = self.terms.implies(when, offered);
            self.terms.and(kept, either)
        })
    }

    fn bit(&mut self, word: Term, position: Term) -> Option<Term> {
        let BitTest { word, position, .. } = self.terms.stripped(BitTest {
            word,
            position,
            set: true,
        });
        let mut bits = |sides: [Term; 2]| {
            self.goals
                .need_all(sides.map(|side| Goal::Bit(side, position)))
        };
        Some(match (self.terms.op(word), self.terms.operands(word)) {
            (Op::Ite, &[condition, a, b]) => {
                bits([a, b]).map(|bits| self.terms.ite(condition, bits[0], bits[1]))?
            }
            (Op::BitXor, &[a, b]) => bits([a, b]).map(|bits| self.terms.xor(bits[0], bits[1]))?,
            (Op::BitAnd, &[a, b]) => self.terms.and_all(bits([a, b])?),
            (Op::BitOr, &[a, b]) => self.terms.or_all(bits([a, b])?),
            _ => match self.terms.sole_bit(word) {
                Some(set) => self.terms.eq(set, position),
                None => {
                    let amount = self.terms.resize(position, self.terms.width(word));
                    let shifted = self.terms.binary(Op::LShr, word, amount);
                    let lowest = self.terms.extract(shifted, 0, 1);
                    self.terms.bits_to_bool(lowest)
                }
            },
        })
    }
}

/// A choice that, `when` some condition holds, takes its first branch if that improves on the second.
struct Extremum {
    when: Term,
    is_minimum: bool,
}

fn extremum(terms: &mut Terms, order: Op, choice: Term) -> Option<Extremum> {
    let [condition, then, otherwise] = terms.matches(choice, Op::Ite)?;
    let conjuncts = terms.direct_conjuncts(condition);
    let is_comparison = |&conjunct: &Term| {
        matches!(
            terms.op(terms.polarity(conjunct).0),
            Op::Ult | Op::Slt | Op::Eq
        )
    };
    if conjuncts.len() > 4 || !conjuncts.iter().any(is_comparison) {
        return None;
    }
    let (below, above) = (
        terms.binary(order, then, otherwise),
        terms.binary(order, otherwise, then),
    );
    let tests = [
        (below, true),
        (terms.not(above), true),
        (above, false),
        (terms.not(below), false),
    ];
    let (test, is_minimum) = tests
        .into_iter()
        .find(|(test, _)| conjuncts.contains(test))?;
    Some(Extremum {
        when: terms.and_all(conjuncts.into_iter().filter(|&conjunct| conjunct != test)),
        is_minimum,
    })
}
