//! Turning landing pads into calls of `runtime/cxx/exceptions.cpp`.
//!
//! The executor then only has to unwind to the nearest `invoke`. Every pad on the way is entered,
//! asks the runtime whether one of its clauses matches, and resumes if none does.

use crate::frontend::llvm::{Builder, Module, Opcode, Value};

/// The attribute of a function that has been rewritten.
const DONE: &str = "plinko-exceptions";

pub fn lower_exceptions(module: &Module<'_>) {
    for function in module.functions() {
        // A Rust panic is a fault at once, so Rust's pads are never entered.
        let is_cxx = |personality: Value<'_>| !personality.name().contains("rust_");
        if function.personality().is_some_and(is_cxx) && !function.is_marked(DONE) {
            function.mark(DONE);
            for instruction in function.instructions() {
                match instruction.opcode() {
                    Some(Opcode::LLVMLandingPad) => lower_pad(instruction, module),
                    Some(Opcode::LLVMResume) => lower_resume(instruction, module),
                    _ => {}
                }
            }
        }
    }
}

fn lower_pad<'c>(pad: Value<'c>, module: &Module<'c>) {
    let context = module.context();
    let (pointer, integer) = (context.pointer(), context.integer(32));
    let builder = Builder::before(pad.following(), module);
    let mut selector = integer.zero();
    for clause in pad.operands() {
        selector = match clause.type_of().length() {
            None => builder.call("__plinko_match_catch", integer, &[selector, clause]),
            Some(0) => builder.call("__plinko_match_nothrow", integer, &[selector]),
            Some(_) => builder.call("__plinko_match_throw_list", integer, &[selector]),
        };
    }
    let exception = builder.call("__plinko_exception", pointer, &[]);
    let pair = context.structure(&[pointer, integer], false).poison();
    let pair = builder.with_member(pair, 0, exception);
    pad.replace_uses(builder.with_member(pair, 1, selector));
}

/// The `resume` itself stays, and is never reached.
fn lower_resume<'c>(resume: Value<'c>, module: &Module<'c>) {
    let pair = resume.operands()[0];
    if pair.type_of().is_struct() && pair.type_of().length() == Some(2) {
        let builder = Builder::before(resume, module);
        let exception = builder.member(pair, 0);
        builder.call("__plinko_resume", module.context().void(), &[exception]);
    }
}
