//! Exact evaluation. It shares no code with the simplifying constructors, so it can check them.

use num_traits::{Signed, Zero};

use super::rational::{in_lowest_terms, over_common_denominator};
use super::semantics::{binary, mask, to_signed};
use super::{Op, Rational, Sort, Term, TermMap, Terms, Value};

/// Evaluates one DAG under many assignments, visiting only the nodes that each one needs.
pub struct Evaluator<'a> {
    terms: &'a Terms,
    places: TermMap<u32>,
    slots: Vec<Slot>,
    /// The operands of all slots, as places.
    operands: Vec<u32>,
    round: u32,
    pending: Vec<(u32, u32)>,
    steps: u64,
}

struct Slot {
    term: Term,
    op: Op,
    sort: Sort,
    operands: std::ops::Range<u32>,
    /// The round that `value` belongs to; a constant's belongs to all.
    round: u32,
    value: Value,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, roots: &[Term]) -> Self {
        let (mut places, mut slots, mut operands) = (TermMap::default(), Vec::new(), Vec::new());
        for term in terms.postorder(roots) {
            let first = operands.len() as u32;
            operands.extend(terms.operands(term).iter().map(|operand| places[operand]));
            places.insert(term, slots.len() as u32);
            let constant = terms.value(term);
            slots.push(Slot {
                term,
                op: terms.op(term),
                sort: terms.sort(term),
                operands: first..operands.len() as u32,
                round: if constant.is_some() { u32::MAX } else { 0 },
                value: constant.unwrap_or(Value::Bool(false)),
            });
        }
        Self {
            terms,
            places,
            slots,
            operands,
            round: 1,
            pending: Vec::new(),
            steps: 0,
        }
    }

    /// Evaluates `root` once. Variables that `assignment` leaves out are 0.
    pub fn once(terms: &Terms, root: Term, assignment: &TermMap<Value>) -> Value {
        Evaluator::new(terms, &[root])
            .under(root, assignment)
            .clone()
    }

    /// Forgets the last assignment.
    pub fn reset(&mut self) {
        self.round += 1;
        if self.round == u32::MAX {
            self.round = 1;
            self.slots
                .iter_mut()
                .filter(|slot| slot.op != Op::Constant)
                .for_each(|slot| slot.round = 0);
        }
    }

    /// The number of nodes computed so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Whether `condition` holds under a new assignment.
    pub fn holds(&mut self, condition: Term, assignment: &TermMap<Value>) -> bool {
        self.reset();
        self.under(condition, assignment).is_true()
    }

    /// As [`Evaluator::value`], with variables that `assignment` leaves out at 0.
    pub fn under(&mut self, term: Term, assignment: &TermMap<Value>) -> &Value {
        let terms = self.terms;
        self.value(term, |variable, _| match assignment.get(&variable) {
            Some(value) => value.clone(),
            None => Value::of(terms.sort(variable), 0),
        })
    }

    /// The value of a node under the roots. `choose` is asked once between resets for each variable
    /// that matters, and is given the values of a draw's operands.
    pub fn value(&mut self, term: Term, mut choose: impl FnMut(Term, &[u128]) -> Value) -> &Value {
        let root = self.places[&term];
        self.pending.push((root, 0));
        while let Some((place, mut cursor)) = self.pending.pop() {
            if self.is_known(place) {
                continue;
            }
            match self.compute(place, &mut cursor, &mut choose) {
                Ok(value) => {
                    let slot = &mut self.slots[place as usize];
                    (slot.value, slot.round) = (value, self.round);
                    self.steps += 1;
                }
                Err(needed) => self.pending.extend([(place, cursor), (needed, 0)]),
            }
        }
        let value = &mut self.slots[root as usize].value;
        if let Value::Real(real) = value {
            let (numerator, denominator) = std::mem::take(real).into_raw();
            *real = in_lowest_terms(numerator, denominator);
        }
        value
    }

    fn is_known(&self, place: u32) -> bool {
        self.slots[place as usize].round >= self.round
    }

    fn known(&self, place: u32) -> Result<&Value, u32> {
        self.is_known(place)
            .then(|| &self.slots[place as usize].value)
            .ok_or(place)
    }

    fn operands_of(&self, place: u32) -> &[u32] {
        let range = &self.slots[place as usize].operands;
        &self.operands[range.start as usize..range.end as usize]
    }

    /// The value at `place`, or an operand that is needed first. `cursor` is kept between attempts.
    fn compute(
        &self,
        place: u32,
        cursor: &mut u32,
        choose: &mut impl FnMut(Term, &[u128]) -> Value,
    ) -> Result<Value, u32> {
        let (slot, operands) = (&self.slots[place as usize], self.operands_of(place));
        match slot.op {
            Op::Ite => {
                let taken = if self.known(operands[0])?.is_true() {
                    1
                } else {
                    2
                };
                return self.known(operands[taken]).cloned();
            }
            Op::Select => return self.element(operands, cursor),
            _ => {}
        }
        while let Some(&operand) = operands.get(*cursor as usize) {
            if !self.known(operand)?.is_true() && slot.op == Op::And {
                return Ok(Value::Bool(false));
            }
            *cursor += 1;
        }
        let values = operands
            .iter()
            .map(|&operand| &self.slots[operand as usize].value);
        if slot.op.is_variable() {
            let parameters: smallvec::SmallVec<[u128; 2]> = values.map(Value::bits).collect();
            return Ok(choose(slot.term, &parameters));
        }
        Ok(match self.slots[operands[0] as usize].sort {
            Sort::Real => on_reals(slot.op, values.map(Value::real)),
            first => {
                let last = self.slots[operands[operands.len() - 1] as usize].sort;
                let widths = (first.width(), last.width());
                Value::of(slot.sort, on_bits(slot.op, widths, values.map(Value::bits)))
            }
        })
    }

    /// Walks back through the writes to an array; `cursor` is one more than the place reached.
    fn element(&self, select: &[u32], cursor: &mut u32) -> Result<Value, u32> {
        let index = self.known(select[1])?.bits();
        loop {
            let array = cursor.checked_sub(1).unwrap_or(select[0]);
            let operands = self.operands_of(array);
            *cursor = 1 + match self.slots[array as usize].op {
                Op::Ite if self.known(operands[0])?.is_true() => operands[1],
                Op::Ite => operands[2],
                Op::Update if self.known(operands[1])?.bits() != index => operands[0],
                Op::Update => return self.known(operands[2]).cloned(),
                _ => {
                    let position = index.min(operands.len() as u128 - 1);
                    return self.known(operands[position as usize]).cloned();
                }
            };
        }
    }
}

/// Applies `op`, up to bits above the width of the result. `widths` are those of the first and of the last operand.
pub fn on_bits(op: Op, widths: (u32, u32), mut values: impl Iterator<Item = u128>) -> u128 {
    let first = values.next().unwrap_or_default();
    match op {
        Op::Not => !first & mask(1),
        Op::ZeroExtend | Op::ToReal => first,
        Op::SignExtend => to_signed(first, widths.0) as u128,
        Op::Extract { low } => first >> low,
        Op::Concat => values.fold(first, |high, low| high << widths.1 | low),
        _ => values.fold(first, |a, b| binary(op, widths.0, a, b)),
    }
}

/// Leaves fractions unreduced, with positive denominators.
fn on_reals<'a>(op: Op, mut values: impl Iterator<Item = &'a Rational>) -> Value {
    let first = values.next().cloned().unwrap_or_default();
    let crosswise = |a: &Rational, b: &Rational| (a.numer() * b.denom(), a.denom() * b.numer());
    let combine = |a: Rational, b: &Rational| match op {
        Op::Add => over_common_denominator(&a, b).0,
        Op::Mul => Rational::new_raw(a.numer() * b.numer(), a.denom() * b.denom()),
        _ if b.is_zero() => Rational::zero(),
        _ => {
            let (numerator, denominator) = crosswise(&a, b);
            Rational::new_raw(numerator * denominator.signum(), denominator.abs())
        }
    };
    match op {
        Op::Eq | Op::Less => {
            let (left, right) = values
                .next()
                .map(|second| crosswise(&first, second))
                .unwrap_or_default();
            Value::Bool(if op == Op::Eq {
                left == right
            } else {
                left < right
            })
        }
        _ => Value::Real(values.fold(first, combine)),
    }
}
