//! Byte-addressed memory: objects that states share until one of them writes.
//!
//! An object's number means the same in every state, so memories merge object by object. An object
//! that has been freed, or whose function has returned, is simply absent.

mod access;
mod allocation;
mod array;
mod bytes;
mod object;
mod pointer;
mod targets;
mod transfer;

pub use allocation::Allocator;
pub use pointer::Pointers;
pub use targets::Access;

use self::object::{Object, Storage};
use super::trie::{Trie, hash};
use super::value::Value;
use crate::ir::address::ObjectId;
use crate::term::Terms;

#[derive(Clone, Default)]
pub struct Memory {
    objects: Trie<Object>,
    /// For each kind of heap block, how many this state has allocated.
    allocated: Trie<u32>,
}

impl Memory {
    pub fn release(&mut self, id: ObjectId) {
        self.objects.remove(id.0);
    }

    /// A hash of the concrete pointers and of where they are, which is the shape of the data
    /// structures; or with `ALL`, of every concrete byte. A memory must always be asked the same way.
    pub fn digest<const ALL: bool>(&self) -> u64 {
        self.objects.digest(|object| match object.digest::<ALL>() {
            0 => 0,
            digest => hash(digest),
        })
    }

    /// Becomes `other` where `choice` holds.
    pub fn merge(&mut self, terms: &mut Terms, choice: Value, other: &Self) {
        for key in self.objects.differing_keys(&other.objects) {
            let id = ObjectId(key);
            let (mine, theirs) = (self.get(id), other.get(id));
            let [freed_here, freed_there] = [(&*self, theirs), (other, mine)]
                .map(|(memory, object)| object.is_some_and(|object| memory.once_had(object)));
            match (mine, theirs) {
                (Some(_), Some(theirs)) => self.expect_mut(id).merge(terms, choice, theirs),
                (Some(_), None) if freed_there => self.expect_mut(id).free_if(terms, choice),
                (None, Some(theirs)) => {
                    self.objects.insert(key, theirs.clone());
                    if freed_here {
                        let elsewhere = choice.not(terms);
                        self.expect_mut(id).free_if(terms, elsewhere);
                    }
                }
                // The side that never had the object has no pointer to it either.
                _ => {}
            }
        }
        self.allocated.raise_to(&other.allocated);
    }

    fn once_had(&self, object: &Object) -> bool {
        matches!(object.storage, Storage::Heap { pool, ordinal } if ordinal < self.allocated.count(pool))
    }

    #[inline]
    fn get(&self, id: ObjectId) -> Option<&Object> {
        self.objects.get(id.0)
    }

    fn expect(&self, id: ObjectId) -> &Object {
        self.get(id).expect("the access was checked")
    }

    fn expect_mut(&mut self, id: ObjectId) -> &mut Object {
        self.objects.get_mut(id.0).expect("the access was checked")
    }
}
