//! The names that a program mentions, whether or not a run gets there.

use indexmap::IndexSet;

use crate::ir::address::ObjectId;
use crate::ir::{Body, Call, Harness, Operand, Primitive, Program};

/// The constant strings that are passed first to `primitive`.
pub fn mentioned(program: &Program, primitive: Harness) -> IndexSet<String> {
    let blocks = program
        .functions
        .iter()
        .flat_map(|function| match &function.body {
            Body::Code(code) => &code.blocks[..],
            Body::Primitive(_) | Body::Missing => &[],
        });
    let calls_it = |call: &&Call| {
        let body = program
            .direct_callee(call)
            .map(|callee| &program[callee].body);
        matches!(body, Some(&Body::Primitive(Primitive::Harness(called))) if called == primitive)
    };
    let calls = blocks.flat_map(|block| block.calls()).filter(calls_it);
    calls
        .filter_map(|call| constant_string(program, call.arguments.first()?.value))
        .collect()
}

fn constant_string(program: &Program, address: Operand) -> Option<String> {
    let Operand::Constant { bits, .. } = address else {
        return None;
    };
    let object = ObjectId::at(bits as u64);
    let global = Some(&program[program.global_of(object)?]).filter(|global| global.read_only)?;
    let offset = (bits as u64).checked_sub(object.start())?;
    let text = global
        .initial
        .as_ref()?
        .get(offset as usize..)?
        .split(|&byte| byte == 0)
        .next()?;
    Some(String::from_utf8_lossy(text).into_owned())
}
