//! Moving scalar local variables from memory to registers, without losing a fault.
//!
//! `mem2reg` is the only pass that is safe: `sroa` also deletes accesses past the end of a local
//! array, and dead divisions. Even `mem2reg` takes an undefined value to be whatever suits it, so a
//! variable that may hold one stays in memory, where the executor sees the read and its line.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::frontend::llvm::{Block, Module, Opcode, Value};

pub fn promote(module: &Module<'_>) -> Result<()> {
    module.functions().into_iter().for_each(pin_doubtful_locals);
    module.run_passes(c"mem2reg").map_err(Error::internal)
}

/// The accesses of one variable, by block.
#[derive(Default)]
struct Accesses<'c> {
    writing: FxHashSet<Block<'c>>,
    /// Those that read it before they write it.
    reading: Vec<Block<'c>>,
    a_load: Option<Value<'c>>,
    stores_undefined: bool,
}

fn pin_doubtful_locals(function: Value<'_>) {
    let blocks = function.blocks();
    let mut predecessors: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for &block in &blocks {
        for successor in block.successors() {
            predecessors.entry(successor).or_default().push(block);
        }
    }
    for accesses in accesses(&blocks).into_values() {
        if let Some(load) = accesses.a_load
            && (accesses.stores_undefined || reads_unwritten(accesses, blocks[0], &predecessors))
        {
            load.make_volatile();
        }
    }
}

fn accesses<'c>(blocks: &[Block<'c>]) -> FxHashMap<Value<'c>, Accesses<'c>> {
    let is_local = |address: &Value<'_>| address.opcode() == Some(Opcode::LLVMAlloca);
    let mut locals: FxHashMap<_, Accesses<'_>> = FxHashMap::default();
    for &block in blocks {
        for instruction in block.instructions() {
            match (instruction.opcode(), instruction.operands().as_slice()) {
                (Some(Opcode::LLVMLoad), [address]) if is_local(address) => {
                    let accesses = locals.entry(*address).or_default();
                    accesses.a_load = Some(instruction);
                    if !accesses.writing.contains(&block) {
                        accesses.reading.push(block);
                    }
                }
                (Some(Opcode::LLVMStore), [value, address]) if is_local(address) => {
                    let accesses = locals.entry(*address).or_default();
                    accesses.writing.insert(block);
                    accesses.stores_undefined |= value.is_undefined();
                }
                _ => {}
            }
        }
    }
    locals
}

/// Whether some path leads from `entry` to a read without passing a write.
fn reads_unwritten<'c>(
    accesses: Accesses<'c>,
    entry: Block<'c>,
    predecessors: &FxHashMap<Block<'c>, Vec<Block<'c>>>,
) -> bool {
    let (mut pending, mut excluded) = (accesses.reading, accesses.writing);
    while let Some(block) = pending.pop() {
        if block == entry {
            return true;
        }
        let earlier = predecessors.get(&block).into_iter().flatten();
        pending.extend(earlier.filter(|&&block| excluded.insert(block)));
    }
    false
}
