//! Floats with few values, as step functions of an integer term.

use std::rc::Rc;

use super::formats::Trouble;
use super::{Lift, MAX_VALUES};
use crate::exec::machine::Machine;
use crate::exec::state::State;
use crate::exec::value::Value;
use crate::ir::Comparison;
use crate::term::{Term, Terms, to_signed};

/// Each row gives the value from its key up to the next row's. The first also holds below its key.
pub struct Steps {
    /// Read as signed.
    pub selector: Term,
    pub rows: Vec<(i128, Value)>,
}

impl Steps {
    fn at(&self, key: i128) -> Value {
        self.rows[self
            .rows
            .partition_point(|row| row.0 <= key)
            .saturating_sub(1)]
        .1
    }
}

impl Machine<'_> {
    /// An earlier result as it was computed, or else `term` as the identity on its few values.
    pub(super) fn steps_of(&mut self, state: &State, term: Term) -> Option<Rc<Steps>> {
        if let Some(steps) = self.floats.steps.get(&term) {
            return Some(steps.clone());
        }
        let width = self.terms.width(term);
        let row = |bits| (to_signed(bits, width), Value::new(width, bits));
        let mut rows: Vec<_> = self
            .candidates(state, term, MAX_VALUES)?
            .into_iter()
            .map(row)
            .collect();
        rows.sort_by_key(|row| row.0);
        (!rows.is_empty()).then(|| {
            Rc::new(Steps {
                selector: term,
                rows,
            })
        })
    }

    /// Fixes, row by row, every operand that has the selector of `steps`.
    pub(super) fn lift_over_steps(
        &mut self,
        lift: &mut Lift,
        operands: &[Value],
        steps: &Steps,
        depth: usize,
    ) -> Result<Value, Trouble> {
        let related = |(place, operand): (usize, &Value)| match *operand {
            Value::Symbolic(term) => Some((
                place,
                self.steps_of(lift.state, term)
                    .filter(|it| it.selector == steps.selector)?,
            )),
            _ => None,
        };
        let related: Vec<_> = operands.iter().enumerate().filter_map(related).collect();
        let mut keys: Vec<_> = related
            .iter()
            .flat_map(|(_, steps)| &steps.rows)
            .map(|row| row.0)
            .collect();
        keys.sort_unstable();
        keys.dedup();
        let (mut operands, mut rows) = (operands.to_vec(), Vec::new());
        for key in keys {
            related
                .iter()
                .for_each(|(place, steps)| operands[*place] = steps.at(key));
            rows.push((key, self.lift(lift, &operands, depth)?));
        }
        Ok(self.value_of_steps(Steps {
            selector: steps.selector,
            rows,
        }))
    }

    pub(super) fn value_of_steps(&mut self, mut steps: Steps) -> Value {
        steps.rows.dedup_by_key(|row| row.1);
        let value = search_tree(self.terms, Value::Symbolic(steps.selector), &steps.rows);
        if let (Value::Symbolic(term), true) =
            (value, steps.rows.iter().all(|row| row.1.bits().is_some()))
        {
            self.floats.steps.entry(term).or_insert(Rc::new(steps));
        }
        value
    }
}

fn search_tree(terms: &mut Terms, selector: Value, rows: &[(i128, Value)]) -> Value {
    if let [(_, only)] = rows {
        return *only;
    }
    let (lower, upper) = rows.split_at(rows.len() / 2);
    let below = selector.compare(
        terms,
        Comparison::Slt,
        selector.constant(terms, upper[0].0 as u128),
    );
    let [lower, upper] = [lower, upper].map(|half| search_tree(terms, selector, half));
    below.select(terms, lower, upper)
}
