//! Making and freeing objects.
//!
//! The k-th heap block of one size has the same number in every run that allocates it. A node that
//! each of many branches would allocate is then one object once the branches merge.

use indexmap::IndexMap;

use super::Memory;
use super::bytes::Byte;
use super::object::{Object, Storage};
use crate::exec::machine::{Flow, Machine};
use crate::exec::state::State;
use crate::exec::stops::{Fault, unsupported};
use crate::exec::value::Value;
use crate::ir::address::{OBJECTS, ObjectId, of_global};
use crate::ir::{BinaryOp, Comparison, GlobalId, Program};
use crate::term::{Term, Terms};

const MAX_SIZE: u64 = 1 << 32;

pub struct Allocator {
    first: ObjectId,
    next: ObjectId,
    /// The heap blocks of each size, and whether they start as zeros.
    pools: IndexMap<(u64, bool), Vec<ObjectId>, rustc_hash::FxBuildHasher>,
}

impl Allocator {
    pub fn new(program: &Program) -> Self {
        let first = program.first_free_object();
        Self {
            first,
            next: first,
            pools: IndexMap::default(),
        }
    }

    /// No state has more objects than this.
    pub fn issued(&self) -> u32 {
        self.next.0
    }

    pub fn has_issued(&self, id: ObjectId) -> bool {
        (self.first..self.next).contains(&id)
    }

    fn fresh(&mut self) -> ObjectId {
        let id = self.next;
        self.next.0 += 1;
        id
    }
}

impl Memory {
    /// A global that is only declared, or is too large, is left out, so that using it is an error.
    pub fn with_globals(terms: &mut Terms, program: &Program) -> Self {
        let mut memory = Self::default();
        for (index, global) in program.globals.iter().enumerate() {
            let Some(initial) = global.initial.as_ref().filter(|_| global.size <= MAX_SIZE) else {
                continue;
            };
            let storage = if global.read_only {
                Storage::Constant
            } else {
                Storage::Global
            };
            let mut object = Object::new(global.size, storage, Byte::loose(0));
            for (offset, chunk) in (0..).step_by(32).zip(initial.chunks(32)) {
                if chunk.iter().any(|&byte| byte != 0) {
                    object.put(
                        terms,
                        offset,
                        &chunk.iter().copied().map(Byte::loose).collect::<Vec<_>>(),
                    );
                }
            }
            memory
                .objects
                .insert(ObjectId::at(of_global(GlobalId::new(index))).0, object);
        }
        memory
    }
}

impl Machine<'_> {
    /// The caller must release the object when its function returns.
    pub fn allocate_on_stack(&mut self, state: &mut State, size: u128) -> Flow<ObjectId> {
        let size = self.allowed_size(state, size)?;
        let id = self.allocator.fresh();
        state
            .memory
            .objects
            .insert(id.0, Object::new(size, Storage::Stack, Byte::Undefined));
        Ok(id)
    }

    pub fn allocate_on_heap(&mut self, state: &mut State, size: u128, zeroed: bool) -> Flow<Value> {
        let size = self.allowed_size(state, size)?;
        let pool = self.allocator.pools.entry((size, zeroed));
        let index = pool.index();
        let known = pool.or_default().len();
        let ordinal = state.memory.allocated.increment(index as u32);
        if ordinal as usize == known {
            let id = self.allocator.fresh();
            self.allocator.pools[index].push(id);
        }
        let id = self.allocator.pools[index][ordinal as usize];
        let background = if zeroed {
            Byte::loose(0)
        } else {
            Byte::Undefined
        };
        let storage = Storage::Heap {
            pool: index as u32,
            ordinal,
        };
        state
            .memory
            .objects
            .insert(id.0, Object::new(size, storage, background));
        Ok(Value::word(id.start()))
    }

    pub fn reallocate(&mut self, state: &mut State, address: Value, size: u128) -> Flow<Value> {
        let old = self.concrete(state, address, "the pointer that `realloc` is given")? as u64;
        let Some(&block) = self.checked_blocks(state, Value::word(old))?.first() else {
            return self.allocate_on_heap(state, size, false);
        };
        let mut new = Value::word(0);
        if size > 0 {
            new = self.allocate_on_heap(state, size, false)?;
            let kept = state.memory.expect(block.0).size.min(size as u64);
            self.copy_bytes(state, new, Value::word(old), kept)?;
        }
        state.memory.release(block.0);
        Ok(new)
    }

    pub fn free(&mut self, state: &mut State, address: Value) -> Flow {
        for (id, guard) in self.checked_blocks(state, address)? {
            let object = state.memory.expect_mut(id);
            object.free_if(self.terms, guard);
            if object.freed == Term::TRUE {
                state.memory.release(id);
            }
        }
        Ok(())
    }

    /// Empties a variable at the start or the end of its scope.
    pub fn forget(&mut self, state: &mut State, address: Value) {
        let id = ObjectId::at(address.bits().unwrap_or(0) as u64);
        if let Some(object) = state
            .memory
            .get(id)
            .filter(|it| it.storage == Storage::Stack && !it.is_blank())
        {
            let blank = Object::new(object.size, Storage::Stack, Byte::Undefined);
            state.memory.objects.insert(id.0, blank);
        }
    }

    /// The heap blocks that `address` can be the start of. Anything else but null is a fault.
    fn checked_blocks(
        &mut self,
        state: &mut State,
        address: Value,
    ) -> Flow<Vec<(ObjectId, Value)>> {
        let mut blocks = Vec::new();
        for target in self.targets(state, address)? {
            let expected = if target.object == ObjectId::NULL {
                target.object.start().wrapping_neg()
            } else {
                0
            };
            let astray = target
                .offset
                .compare(self.terms, Comparison::Ne, Value::word(expected));
            let (foreign, freed) = match state.memory.get(target.object) {
                Some(Object {
                    storage: Storage::Heap { .. },
                    freed,
                    ..
                }) => {
                    blocks.push((target.object, target.guard));
                    (astray, *freed)
                }
                None if target.object == ObjectId::NULL => (astray, Term::FALSE),
                None if self.allocator.has_issued(target.object) => (astray, Term::TRUE),
                _ => (Value::truth(true), Term::FALSE),
            };
            let freed = Value::of(self.terms, freed);
            for (bad, what) in [
                (foreign, "that the allocator did not return"),
                (freed, "that is already free"),
            ] {
                let bad = target.guard.binary(self.terms, BinaryOp::And, bad);
                self.fail_if(state, bad, |_| {
                    Fault::InvalidFree.with(format!("freeing a pointer {what}"))
                })?;
            }
        }
        Ok(blocks)
    }

    fn allowed_size(&mut self, state: &State, size: u128) -> Flow<u64> {
        let what = if size > MAX_SIZE.into() {
            format!("an allocation of {size} bytes (the limit is {MAX_SIZE})")
        } else if self.allocator.issued() >= OBJECTS {
            format!("allocating more than {OBJECTS} objects")
        } else {
            return Ok(size as u64);
        };
        Err(self.stop(state, unsupported(what)))
    }
}
