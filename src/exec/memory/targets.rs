//! From an address to the objects that it can point into, and the faults on the way.

use smallvec::SmallVec;

use super::object::{Object, Storage};
use super::pointer::{Case, slot_of};
use crate::exec::execution::Cause;
use crate::exec::machine::{Flow, Machine};
use crate::exec::state::State;
use crate::exec::stops::{Fault, unsupported};
use crate::exec::value::Value;
use crate::ir::address::{ObjectId, REACH};
use crate::ir::{BinaryOp, Comparison};
use crate::term::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

/// Where `guard` holds, an address points `offset` bytes into `object`.
#[derive(Clone, Copy)]
pub struct Target {
    pub guard: Value,
    pub object: ObjectId,
    pub offset: Value,
}

type Targets = SmallVec<[Target; 1]>;

impl Machine<'_> {
    /// The objects that `address` can point into, null included.
    pub fn targets(&mut self, state: &mut State, address: Value) -> Flow<Targets> {
        let address = self.used(address);
        let address = state.pinned(self.terms, address);
        if let Some(object) = slot_of(self.range(state, address)) {
            let offset = address.binary(self.terms, BinaryOp::Sub, Value::word(object.start()));
            return Ok([Target {
                guard: Value::truth(true),
                object,
                offset,
            }]
            .into());
        }
        let term = address.term(self.terms);
        let mut targets = Targets::new();
        for &case in self.pointers.cases(self.terms, term).iter() {
            let guard = Value::of(self.terms, case.guard);
            let guard = self.known(state, guard);
            if guard.bits() != Some(0) {
                targets.extend(self.target(state, address, guard, case)?);
            }
        }
        Ok(targets)
    }

    fn target(
        &mut self,
        state: &mut State,
        address: Value,
        guard: Value,
        case: Case,
    ) -> Flow<Option<Target>> {
        let Some(object) = case.slot else {
            return self
                .fail_as_undefined(state, guard, case.residue)
                .map(|()| None);
        };
        let residue = Value::of(self.terms, case.residue);
        if slot_of(self.range(state, residue)) != Some(ObjectId::NULL) {
            if object == ObjectId::NULL {
                // A pointer that was masked, or put together from bytes.
                let hidden = if guard.bits().is_some() {
                    address
                } else {
                    guard
                };
                self.concrete(state, hidden, "a pointer")?;
            }
            let raised = residue.binary(self.terms, BinaryOp::Add, Value::word(2 * REACH));
            let far = Value::word(4 * REACH).compare(self.terms, Comparison::Ule, raised);
            let strays = guard.binary(self.terms, BinaryOp::And, far);
            self.fail_if(state, strays, |_| {
                unsupported("a pointer that cannot be traced to its object")
            })?;
        }
        let before_start = Value::word(object.start() - object.middle());
        let offset = residue.binary(self.terms, BinaryOp::Sub, before_start);
        Ok(Some(Target {
            guard,
            object,
            offset,
        }))
    }

    /// The targets that an access can succeed in. Stops are recorded for the ways it can fail.
    pub fn checked_targets(
        &mut self,
        state: &mut State,
        address: Value,
        size: u64,
        access: Access,
    ) -> Flow<Targets> {
        let mut valid = Targets::new();
        for target in self.targets(state, address)? {
            let Some(object) = state.memory.get(target.object) else {
                self.fail_if(state, target.guard, |machine| {
                    machine.absence(target.object)
                })?;
                continue;
            };
            let (extent, storage, freed) = (object.size, object.storage, object.freed);
            let mut fail_if = |machine: &mut Self, bad: Value, cause: &dyn Fn() -> Cause| {
                let bad = target.guard.binary(machine.terms, BinaryOp::And, bad);
                machine.fail_if(state, bad, |_| cause())
            };
            let freed = Value::of(self.terms, freed);
            fail_if(self, freed, &|| {
                Fault::UseAfterFree.with("access to memory that has been freed")
            })?;
            let outside = match extent.checked_sub(size) {
                Some(last) => Value::word(last).compare(self.terms, Comparison::Ult, target.offset),
                None => Value::truth(true),
            };
            fail_if(self, outside, &|| {
                out_of_bounds(access, size, target.offset, extent)
            })?;
            let forbidden = Value::truth(access == Access::Write && storage == Storage::Constant);
            fail_if(self, forbidden, &|| {
                Fault::WriteToConstant.with("write to a constant")
            })?;
            if outside.bits() != Some(1) {
                valid.push(target);
            }
        }
        Ok(valid)
    }

    /// What it means to use an object that the state does not have.
    fn absence(&self, object: ObjectId) -> Cause {
        if object == ObjectId::NULL {
            Fault::NullPointer.with("access through a null pointer")
        } else if let Some(global) = self.program.global_of(object) {
            unsupported(format!(
                "the external variable `{}`",
                self.program[global].name
            ))
        } else if self.allocator.has_issued(object) {
            Fault::UseAfterFree
                .with("access to memory that has been freed, or whose function has returned")
        } else {
            Fault::OutOfBounds.with("access through a pointer to no object")
        }
    }
}

/// The object and the offset of a concrete access that cannot fail.
#[inline]
pub fn plainly_valid(
    state: &State,
    address: Value,
    size: u64,
    access: Access,
) -> Option<(ObjectId, &Object, u64)> {
    let address = address.bits()? as u64;
    let id = ObjectId::at(address);
    let (object, offset) = (state.memory.get(id)?, address.wrapping_sub(id.start()));
    let allowed = object.freed == Term::FALSE
        && (access == Access::Read || object.storage != Storage::Constant);
    (allowed && offset <= object.size.checked_sub(size)?).then_some((id, object, offset))
}

fn out_of_bounds(access: Access, size: u64, offset: Value, extent: u64) -> Cause {
    let verb = if access == Access::Read {
        "read"
    } else {
        "write"
    };
    let place = match offset.bits() {
        Some(offset) => format!("at offset {} of", offset as i64),
        None => "outside".to_owned(),
    };
    Fault::OutOfBounds.with(format!("{size}-byte {verb} {place} a {extent}-byte object"))
}
