//! Branch conditions in the program's own words: inputs by name, and draws as δ1, δ2, …
//!
//! A draw's term counts from 0, while its δ stands for what the call returned. Conditions that are
//! too deep or too long to read are not shown at all, which also bounds the recursion here.

use indexmap::IndexSet;

use super::dot::short;
use crate::engine::Paths;
use crate::error::Location;
use crate::exec::{Execution, Input};
use crate::term::{Linear, Op, Sort, Term, TermMap, Terms, to_signed};

const MAX_DEPTH: u32 = 6;
const MAX_OPERANDS: usize = 6;

const INFIX: &[(Op, &str)] = &[
    (Op::Mul, "×"),
    (Op::UDiv, "/"),
    (Op::SDiv, "/"),
    (Op::URem, "%"),
    (Op::SRem, "%"),
    (Op::Shl, "<<"),
    (Op::LShr, ">>"),
    (Op::AShr, ">>"),
    (Op::BitAnd, "&"),
    (Op::BitOr, "|"),
    (Op::BitXor, "^"),
];

pub(super) struct Names<'a> {
    terms: &'a Terms,
    inputs: TermMap<(String, bool)>,
    calls: TermMap<Call>,
    /// The draws that have been shown, in the order of their numbers.
    shown: IndexSet<Term>,
}

/// The call behind a draw.
struct Call {
    location: Option<Location>,
    /// What it returned less the draw, if that is a constant.
    offset: Option<i128>,
    is_truth_value: bool,
}

/// Multiples of named parts, and a constant.
#[derive(Default)]
struct Sum {
    parts: Vec<(i128, String)>,
    constant: i128,
}

impl<'a> Names<'a> {
    pub fn new(paths: &'a Paths) -> Self {
        let (terms, execution) = (paths.terms(), paths.execution());
        let inputs = execution.inputs.iter().flat_map(|input| {
            let named = |(index, &term)| (term, (element_name(input, index), input.signed));
            input.elements.iter().enumerate().map(named)
        });
        Self {
            terms,
            inputs: inputs.collect(),
            calls: calls(terms, execution),
            shown: IndexSet::new(),
        }
    }

    pub fn condition(&mut self, term: Term, longest: usize) -> Option<String> {
        let named_before = self.shown.len();
        let text = self
            .formula(term, true, 0)
            .filter(|text| text.chars().count() <= longest);
        if text.is_none() {
            self.shown.truncate(named_before);
        }
        text
    }

    /// Where each δ was drawn.
    pub fn legend(&self) -> Vec<String> {
        let mut by_place = indexmap::IndexMap::<String, Vec<String>>::new();
        for (draw, number) in self.shown.iter().zip(1..) {
            let call = self.calls.get(draw);
            let place = call
                .and_then(|call| call.location.as_ref())
                .map(|at| format!(" at {}", short(at)));
            let manner = if call.is_some_and(|call| call.offset.is_some()) {
                ""
            } else {
                ", counted from 0"
            };
            let description = format!("drawn{}{manner}", place.unwrap_or_default());
            by_place
                .entry(description)
                .or_default()
                .push(format!("δ{number}"));
        }
        by_place
            .iter()
            .map(|(place, names)| format!("{}: {place}", names.join(", ")))
            .collect()
    }

    fn draw(&mut self, draw: Term) -> (String, i128) {
        let number = self.shown.insert_full(draw).0 + 1;
        let offset = self.calls.get(&draw).and_then(|call| call.offset);
        (format!("δ{number}"), offset.unwrap_or(0))
    }

    /// The statement that the Boolean `term` has the value `holds`.
    fn formula(&mut self, term: Term, holds: bool, depth: u32) -> Option<String> {
        let operands = self.operands(term, depth)?;
        let negation = if holds { "" } else { "¬" };
        match (self.terms.op(term), operands) {
            (Op::Not, &[inner]) => self.formula(inner, !holds, depth),
            (Op::And, _) => {
                let parts: Option<Vec<_>> = operands
                    .iter()
                    .map(|&part| self.formula(part, holds, depth + 1))
                    .collect();
                Some(grouped(
                    parts?.join(if holds { " ∧ " } else { " ∨ " }),
                    depth,
                ))
            }
            (Op::Eq, &[a, b]) if self.terms.sort(a) == Sort::Bool => {
                let (a, b) = (
                    self.formula(a, true, depth + 1)?,
                    self.formula(b, holds, depth + 1)?,
                );
                Some(grouped(format!("{a} ⇔ {b}"), depth))
            }
            (op @ (Op::Eq | Op::Ult | Op::Slt), &[a, b]) => {
                self.comparison(op, [a, b], holds, depth)
            }
            (Op::Coin(_), _) => {
                let (name, offset) = self.draw(term);
                Some(match self.calls.get(&term) {
                    Some(call) if !call.is_truth_value => {
                        format!("{name} = {}", offset + i128::from(holds))
                    }
                    _ => format!("{negation}{name}"),
                })
            }
            _ => Some(format!("{negation}{}", self.inputs.get(&term)?.0)),
        }
    }

    fn operands(&self, term: Term, depth: u32) -> Option<&'a [Term]> {
        let operands = self.terms.operands(term);
        (depth <= MAX_DEPTH && operands.len() <= MAX_OPERANDS).then_some(operands)
    }

    fn comparison(&mut self, op: Op, sides: [Term; 2], holds: bool, depth: u32) -> Option<String> {
        let has_signed_input = sides
            .iter()
            .any(|side| self.inputs.get(side).is_some_and(|input| input.1));
        let signed = op == Op::Slt || (op == Op::Eq && has_signed_input);
        let [left, right] = sides.map(|side| match self.terms.op(side) {
            // An equation survives wrapping, so its sums may be taken apart regardless.
            Op::Add if op == Op::Eq => self.addends(side, depth),
            _ => self.sum(side, signed, depth),
        });
        let (mut left, mut right) = (left?, right?);
        let subtracted = left.parts.extract_if(.., |(factor, _)| *factor < 0);
        right
            .parts
            .extend(subtracted.map(|(factor, name)| (-factor, name)));
        let is_turned = left.parts.is_empty();
        if is_turned {
            std::mem::swap(&mut left, &mut right);
        }
        right.constant = right
            .constant
            .checked_sub(std::mem::take(&mut left.constant))?;
        let relation = match (op, is_turned) {
            (Op::Eq, _) => ["≠", "="],
            (_, false) => ["≥", "<"],
            (_, true) => ["≤", ">"],
        };
        let remark = if op == Op::Ult && has_signed_input {
            " unsigned"
        } else {
            ""
        };
        Some(format!(
            "{left} {} {right}{remark}",
            relation[usize::from(holds)]
        ))
    }

    /// `term` as a sum that holds among the integers, so that constants may change sides.
    fn sum(&mut self, term: Term, signed: bool, depth: u32) -> Option<Sum> {
        let operands = self.operands(term, depth)?;
        if let Some(bits) = self.terms.as_bits(term) {
            let constant = if signed {
                to_signed(bits, self.terms.width(term))
            } else {
                bits.try_into().ok()?
            };
            return Some(Sum {
                constant,
                ..Sum::default()
            });
        }
        if let Some(integers) = self.terms.integer_sum(term, signed) {
            let mut total = Sum {
                constant: integers.constant,
                ..Sum::default()
            };
            for (atom, signed, factor) in integers.addends {
                total.add(factor, self.sum(atom, signed, depth + 1)?)?;
            }
            return Some(total);
        }
        let (name, offset) = match (self.terms.op(term), operands) {
            (Op::ZeroExtend, &[inner]) => return self.sum(inner, false, depth),
            (Op::SignExtend, &[inner]) => return self.sum(inner, true, depth),
            (op, _) if op.is_draw() => self.draw(term),
            _ => (self.atom(term, depth + 1)?, 0),
        };
        Some(Sum {
            parts: vec![(1, name)],
            constant: -offset,
        })
    }

    fn atom(&mut self, term: Term, depth: u32) -> Option<String> {
        let (op, operands) = (self.terms.op(term), self.terms.operands(term));
        let signed = matches!(op, Op::SDiv | Op::SRem | Op::AShr | Op::Mul);
        match (op, operands) {
            (Op::Input(_), _) => Some(self.inputs.get(&term)?.0.clone()),
            _ if self.terms.sort(term) == Sort::Bool => {
                Some(format!("[{}]", self.formula(term, true, depth)?))
            }
            (Op::Extract { low }, &[whole]) => {
                let (whole, modulus) = (
                    self.factor(whole, false, depth)?,
                    1u128 << self.terms.width(term),
                );
                let shifted = if low == 0 {
                    whole
                } else {
                    format!("({whole} >> {low})")
                };
                Some(format!("({shifted} mod {modulus})"))
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let condition = self.formula(condition, true, depth)?;
                let (then, otherwise) = (
                    self.sum(then, true, depth)?,
                    self.sum(otherwise, true, depth)?,
                );
                Some(format!("({condition} ? {then} : {otherwise})"))
            }
            (Op::Add, _) => Some(format!("({})", self.addends(term, depth)?)),
            _ => {
                let (_, symbol) = INFIX.iter().find(|(infix, _)| *infix == op)?;
                let factors: Option<Vec<_>> = operands
                    .iter()
                    .map(|&operand| self.factor(operand, signed, depth))
                    .collect();
                Some(format!("({})", factors?.join(&format!(" {symbol} "))))
            }
        }
    }

    /// The operands of a sum that may wrap.
    fn addends(&mut self, term: Term, depth: u32) -> Option<Sum> {
        let linear = Linear::of(self.terms, term);
        let signed = |bits| to_signed(bits, linear.width);
        let mut total = Sum {
            constant: signed(linear.constant),
            ..Sum::default()
        };
        for addend in &linear.addends {
            total.add(
                signed(addend.coefficient),
                self.sum(addend.atom, true, depth + 1)?,
            )?;
        }
        Some(total)
    }

    /// `term` in a form that binds tighter than any operator.
    fn factor(&mut self, term: Term, signed: bool, depth: u32) -> Option<String> {
        let sum = self.sum(term, signed, depth)?;
        let is_single = sum.parts.len() + usize::from(sum.constant != 0) <= 1;
        Some(if is_single {
            sum.to_string()
        } else {
            format!("({sum})")
        })
    }
}

impl Sum {
    /// `None` on overflow.
    fn add(&mut self, factor: i128, other: Self) -> Option<()> {
        self.constant = self
            .constant
            .checked_add(factor.checked_mul(other.constant)?)?;
        for (coefficient, name) in other.parts {
            self.parts.push((factor.checked_mul(coefficient)?, name));
        }
        Some(())
    }
}

impl std::fmt::Display for Sum {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts = self.parts.iter().map(|(factor, name)| match factor {
            1 => name.clone(),
            -1 => format!("-{name}"),
            _ => format!("{factor}·{name}"),
        });
        let constant =
            (self.constant != 0 || self.parts.is_empty()).then(|| self.constant.to_string());
        f.write_str(
            &Vec::from_iter(parts.chain(constant))
                .join(" + ")
                .replace("+ -", "- "),
        )
    }
}

fn grouped(text: String, depth: u32) -> String {
    if depth == 0 {
        text
    } else {
        format!("({text})")
    }
}

/// `A[1][0]` for the element of a matrix at the flat position `index`.
fn element_name(input: &Input, mut index: usize) -> String {
    let mut subscripts = String::new();
    for length in input.shape.iter().rev() {
        subscripts = format!("[{}]{subscripts}", index % length);
        index /= length;
    }
    format!("{}{subscripts}", input.name)
}

fn calls(terms: &Terms, execution: &Execution) -> TermMap<Call> {
    let mut calls = TermMap::default();
    for site in &execution.draws {
        // Earlier draws can appear in the parameters; the call's own is the latest.
        let Some(&draw) = terms.draws_of(&[site.value]).iter().max() else {
            continue;
        };
        let is_truth_value = terms.sort(site.value) == Sort::Bool;
        let offset = if is_truth_value {
            Some(0)
        } else {
            offset(terms, site.value, draw)
        };
        calls.entry(draw).or_insert(Call {
            location: site.location.clone(),
            offset,
            is_truth_value,
        });
    }
    calls
}

/// `value - draw`, if that is a constant.
fn offset(terms: &Terms, value: Term, draw: Term) -> Option<i128> {
    if value == draw {
        return Some(0);
    }
    if let Some([inner]) = terms.matches(value, Op::ZeroExtend) {
        return offset(terms, inner, draw);
    }
    let sum = Linear::of(terms, value);
    let [addend] = sum.addends.as_slice() else {
        return None;
    };
    let [atom] = terms
        .matches(addend.atom, Op::ZeroExtend)
        .unwrap_or([addend.atom]);
    let least = terms.range(value).signed().0;
    (atom == draw && addend.coefficient == 1).then_some(least)
}
