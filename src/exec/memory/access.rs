//! Address arithmetic, loads and stores.

use super::array::Grid;
use super::object::Object;
use super::targets::{Access, Target, plainly_valid};
use crate::exec::machine::{Flow, Interrupt, Machine};
use crate::exec::state::State;
use crate::exec::stops::unsupported;
use crate::exec::value::Value;
use crate::ir::address::{ObjectId, REACH};
use crate::ir::{BinaryOp, Comparison};
use crate::term::{Term, to_signed};

/// The most places that one access at a symbolic index may choose from.
const MAX_PLACES: u64 = 1 << 22;
/// An offset with no pattern to it is worth listing if it has at most this many values.
const MAX_LISTED: usize = 1 << 10;

/// The offsets that an access can have, given that it is within bounds.
pub enum Places {
    /// With the index of the cell.
    Grid(Grid, Term),
    Listed(Vec<u64>),
}

impl Places {
    pub fn offsets(self) -> Vec<u64> {
        match self {
            Self::Grid(grid, _) => grid.offsets().collect(),
            Self::Listed(offsets) => offsets,
        }
    }
}

impl Machine<'_> {
    /// `base + index * stride`. A pointer that would reach another object's slot stops short of it.
    #[inline]
    pub fn displace(&mut self, state: &State, base: Value, index: Value, stride: i64) -> Value {
        let index = index.sign_extend(self.terms, 64);
        let limit = REACH / stride.unsigned_abs().max(1);
        let index = match index.bits() {
            Some(bits) if (bits as i64).unsigned_abs() <= limit => index,
            _ if base
                .bits()
                .is_some_and(|base| ObjectId::at(base as u64) == ObjectId::NULL) =>
            {
                index
            }
            _ => self.clamp(state, index, limit),
        };
        let distance = index.binary(self.terms, BinaryOp::Mul, Value::word(stride as u64));
        base.binary(self.terms, BinaryOp::Add, distance)
    }

    fn clamp(&mut self, state: &State, index: Value, limit: u64) -> Value {
        let (least, greatest) = self.range(state, index).signed();
        if least.unsigned_abs().max(greatest.unsigned_abs()) <= limit.into() {
            return index;
        }
        let raised = index.binary(self.terms, BinaryOp::Add, Value::word(limit));
        let near = raised.compare(self.terms, Comparison::Ule, Value::word(2 * limit));
        near.select(self.terms, index, Value::word(limit.max(1)))
    }

    #[inline]
    pub fn load(&mut self, state: &mut State, address: Value, width: u32) -> Flow<Value> {
        let size = u64::from(width.div_ceil(8));
        let value = match plainly_valid(state, address, size, Access::Read) {
            Some((_, object, offset)) => object.read(self.terms, offset, size),
            None => self.load_by_cases(state, address, size)?,
        };
        Ok(self.loaded(state, value).resize(self.terms, width))
    }

    #[inline]
    pub fn store(&mut self, state: &mut State, address: Value, value: Value) -> Flow {
        let size = u64::from(value.width(self.terms).div_ceil(8));
        let value = value.resize(self.terms, 8 * size as u32);
        match plainly_valid(state, address, size, Access::Write) {
            Some((id, _, offset)) => state
                .memory
                .expect_mut(id)
                .write(self.terms, offset, size, value),
            None => self.store_by_cases(state, address, size, value)?,
        }
        Ok(())
    }

    pub fn load_by_cases(&mut self, state: &mut State, address: Value, size: u64) -> Flow<Value> {
        let mut loaded = None;
        for target in self.checked_targets(state, address, size, Access::Read)? {
            let places = self.places(state, target, size)?;
            if let Some(value) =
                self.read_at(state.memory.expect(target.object), target, places, size)
            {
                loaded =
                    Some(loaded.map_or(value, |rest| target.guard.select(self.terms, value, rest)));
            }
        }
        // With nowhere to read from, every run that comes here has met one of the stops.
        loaded.ok_or(Interrupt::Stopped)
    }

    fn read_at(
        &mut self,
        object: &Object,
        target: Target,
        places: Places,
        size: u64,
    ) -> Option<Value> {
        if let Places::Grid(grid, index) = places
            && let Some(value) = object.select(self.terms, grid, index)
        {
            return Some(value);
        }
        let mut offsets = places.offsets();
        let last = object.read(self.terms, offsets.pop()?, size);
        Some(offsets.into_iter().rev().fold(last, |rest, offset| {
            let here = target
                .offset
                .compare(self.terms, Comparison::Eq, Value::word(offset));
            let value = object.read(self.terms, offset, size);
            here.select(self.terms, value, rest)
        }))
    }

    fn store_by_cases(
        &mut self,
        state: &mut State,
        address: Value,
        size: u64,
        value: Value,
    ) -> Flow {
        let targets = self.checked_targets(state, address, size, Access::Write)?;
        for &target in &targets {
            let places = self.places(state, target, size)?;
            let guard = if targets.len() == 1 {
                Value::truth(true)
            } else {
                target.guard
            };
            self.write_at(
                state.memory.expect_mut(target.object),
                Target { guard, ..target },
                places,
                value,
            );
        }
        Ok(())
    }

    fn write_at(&mut self, object: &mut Object, target: Target, places: Places, value: Value) {
        let size = u64::from(value.width(self.terms) / 8);
        if let Places::Grid(grid, index) = places
            && let Some(old) = object.select(self.terms, grid, index)
            && let new = target.guard.select(self.terms, value, old)
            && object.update(self.terms, grid, index, new).is_some()
        {
            return;
        }
        let offsets = places.offsets();
        for &offset in &offsets {
            let mut here = target.guard;
            if offsets.len() > 1 {
                let matches =
                    target
                        .offset
                        .compare(self.terms, Comparison::Eq, Value::word(offset));
                here = here.binary(self.terms, BinaryOp::And, matches);
            }
            let old = object.read(self.terms, offset, size);
            let new = here.select(self.terms, value, old);
            object.write(self.terms, offset, size, new);
        }
    }

    pub fn places(&mut self, state: &State, target: Target, size: u64) -> Flow<Places> {
        let last = state.memory.expect(target.object).size - size;
        let Value::Symbolic(offset) = target.offset else {
            return Ok(Places::Listed(
                target
                    .offset
                    .bits()
                    .map(|at| at as u64)
                    .into_iter()
                    .collect(),
            ));
        };
        self.has_indexed = true;
        let (base, stride, index) = self.progression(state, offset);
        if stride < size.into()
            && let Some(offsets) = self.terms.possible_values(offset, MAX_LISTED)
        {
            let inside = offsets.into_iter().filter(|&at| at <= last.into());
            return Ok(Places::Listed(inside.map(|at| at as u64).collect()));
        }
        let (least, greatest) = state
            .knowledge
            .facts(self.terms)
            .range(self.terms, index)
            .signed();
        let first = least.max((stride - 1 - base).div_euclid(stride));
        let count = greatest.min((i128::from(last) - base).div_euclid(stride)) - first + 1;
        if count > MAX_PLACES.into() {
            let what = format!("an index that can select any of more than {MAX_PLACES} elements");
            return Err(self.stop(state, unsupported(what)));
        }
        let (start, count) = ((base + first * stride) as u64, count.max(0) as u64);
        let grid = Grid {
            start,
            stride: stride as u64,
            count,
            size,
        };
        Ok(match count > 1 && grid.stride >= size {
            true => Places::Grid(grid, self.terms.offset(index, first.wrapping_neg() as u128)),
            false => Places::Listed(grid.offsets().collect()),
        })
    }

    /// Writes `offset` as `base + stride * index`, among the integers and not only modulo 2^64.
    fn progression(&mut self, state: &State, offset: Term) -> (i128, i128, Term) {
        if let Some((base, stride, index)) = self.terms.factor(offset) {
            let (least, greatest) = state
                .knowledge
                .facts(self.terms)
                .range(self.terms, index)
                .signed();
            if least.unsigned_abs().max(greatest.unsigned_abs()) * stride < 1 << 62 {
                return (to_signed(base, 64), stride as i128, index);
            }
        }
        let zeros = self.terms.trailing_zeros(offset).min(32);
        let index = self.terms.extract(offset, zeros, 64 - zeros);
        (0, 1 << zeros, self.terms.zero_extend(index, 64))
    }
}
