//! Copying, filling and reading stretches of memory.

use std::ops::Range;

use super::bytes::{Byte, Scalar, byte_of};
use super::targets::{Access, plainly_valid};
use crate::exec::machine::{Flow, Interrupt, Machine};
use crate::exec::state::State;
use crate::exec::value::Value;
use crate::ir::BinaryOp;
use crate::ir::address::ObjectId;

/// Up to this length, a copy to or from a symbolic address goes field by field. Longer ones split
/// on the address.
const MAX_PIECEWISE: u64 = 256;
/// How much is moved between two looks at the budget.
const CHUNK: u64 = 1 << 16;

impl Machine<'_> {
    /// The stretches may overlap.
    pub fn copy_bytes(&mut self, state: &mut State, to: Value, from: Value, length: u64) -> Flow {
        if length == 0 {
            return Ok(());
        }
        if length <= MAX_PIECEWISE && to.bits().and(from.bits()).is_none() {
            return self.copy_fields(state, to, from, length);
        }
        let (source, start) = self.stretch(state, from, length, Access::Read)?;
        let (target, offset) = self.stretch(state, to, length, Access::Write)?;
        let backwards = source == target && start < offset;
        let chunks = length.div_ceil(CHUNK);
        for step in 0..chunks {
            self.budget.check()?;
            let done = CHUNK * if backwards { chunks - 1 - step } else { step };
            let range = start + done..start + length.min(done + CHUNK);
            let bytes = state.memory.expect(source).bytes(self.terms, range);
            state
                .memory
                .expect_mut(target)
                .put(self.terms, offset + done, &bytes);
        }
        Ok(())
    }

    pub fn fill_bytes(&mut self, state: &mut State, to: Value, value: Value, length: u64) -> Flow {
        if length == 0 {
            return Ok(());
        }
        let value = value.resize(self.terms, 8);
        if length <= MAX_PIECEWISE && to.bits().is_none() {
            for field in self.fields(state, to, length, Access::Write)? {
                let repeated = field
                    .clone()
                    .skip(1)
                    .fold(value, |low, _| value.concat(self.terms, low));
                let address = self.beyond(to, field.start);
                self.store(state, address, repeated)?;
            }
            return Ok(());
        }
        let (target, offset) = self.stretch(state, to, length, Access::Write)?;
        let byte = value
            .bits()
            .map_or(byte_of(value, 0, 1), |bits| Byte::loose(bits as u8));
        for done in (0..length).step_by(CHUNK as usize) {
            self.budget.check()?;
            let range = offset + done..offset + length.min(done + CHUNK);
            state
                .memory
                .expect_mut(target)
                .fill(self.terms, range, byte);
        }
        Ok(())
    }

    /// The text at `address`, up to its zero byte. `what` says what the text is.
    pub fn read_string(&mut self, state: &mut State, address: Value, what: &str) -> Flow<String> {
        let start = self.concrete(state, address, what)? as u64;
        let mut bytes = Vec::new();
        loop {
            let byte = self.load(state, Value::word(start + bytes.len() as u64), 8)?;
            match self.concrete(state, byte, what)? {
                0 => return Ok(String::from_utf8_lossy(&bytes).into_owned()),
                byte => bytes.push(byte as u8),
            }
        }
    }

    pub fn beyond(&mut self, address: Value, distance: u64) -> Value {
        address.binary(self.terms, BinaryOp::Add, Value::word(distance))
    }

    /// The object and the offset of `length` bytes, once all of them are known to be accessible.
    pub fn stretch(
        &mut self,
        state: &mut State,
        address: Value,
        length: u64,
        access: Access,
    ) -> Flow<(ObjectId, u64)> {
        if let Some((id, _, offset)) = plainly_valid(state, address, length, access) {
            return Ok((id, offset));
        }
        self.checked_targets(state, address, length, access)?;
        let address = self.concrete(state, address, "the address of a large block")? as u64;
        let targets = self.checked_targets(state, Value::word(address), length, access)?;
        let id = targets.first().ok_or(Interrupt::Stopped)?.object;
        Ok((id, address - id.start()))
    }

    fn copy_fields(&mut self, state: &mut State, to: Value, from: Value, length: u64) -> Flow {
        let fields = self.fields(state, from, length, Access::Read)?;
        self.checked_targets(state, to, length, Access::Write)?;
        let mut values = Vec::new();
        for field in &fields {
            let address = self.beyond(from, field.start);
            values.push(self.load_by_cases(state, address, field.end - field.start)?);
        }
        for (field, value) in fields.into_iter().zip(values) {
            let address = self.beyond(to, field.start);
            self.store(state, address, value)?;
        }
        Ok(())
    }

    /// Cuts `length` bytes into scalars, as they were stored at the first place that `address` can be.
    fn fields(
        &mut self,
        state: &mut State,
        address: Value,
        length: u64,
        access: Access,
    ) -> Flow<Vec<Range<u64>>> {
        let mut sample = Scalar::new();
        for target in self.checked_targets(state, address, length, access)? {
            if let (true, Some(&start)) = (
                sample.is_empty(),
                self.places(state, target, length)?.offsets().first(),
            ) {
                sample = state
                    .memory
                    .expect(target.object)
                    .bytes(self.terms, start..start + length);
            }
        }
        if sample.is_empty() {
            return Err(Interrupt::Stopped);
        }
        let stored = |start: u64| {
            sample[start as usize]
                .cell(start)
                .filter(|cell| cell.start == start)
        };
        let field_at = |start: u64| {
            // Bytes that no store accounts for go in aligned pieces, up to the next that one does.
            let aligned = (start + 1).next_multiple_of(
                if length.is_multiple_of(8) && start.is_multiple_of(8) {
                    8
                } else {
                    4
                },
            );
            let loose = || (start + 1..aligned.min(length)).find(|&next| stored(next).is_some());
            let end = || {
                stored(start)
                    .map(|cell| cell.end)
                    .or_else(loose)
                    .unwrap_or(aligned)
            };
            (start < length).then(|| start..end().min(length))
        };
        Ok(std::iter::successors(field_at(0), |field| field_at(field.end)).collect())
    }
}
