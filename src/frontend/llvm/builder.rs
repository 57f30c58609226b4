//! Adding instructions.

use llvm_sys::core::*;
use llvm_sys::debuginfo::LLVMInstructionGetDebugLoc;
use llvm_sys::prelude::*;

use super::{Module, Type, Value};

/// Inserts before one instruction, at that instruction's source line.
pub struct Builder<'m, 'c> {
    raw: LLVMBuilderRef,
    module: &'m Module<'c>,
}

impl<'m, 'c> Builder<'m, 'c> {
    pub fn before(instruction: Value<'c>, module: &'m Module<'c>) -> Self {
        unsafe {
            let raw = LLVMCreateBuilderInContext(module.context().raw);
            LLVMPositionBuilderBefore(raw, instruction.raw);
            LLVMSetCurrentDebugLocation2(raw, LLVMInstructionGetDebugLoc(instruction.raw));
            Self { raw, module }
        }
    }

    /// Calls the function called `name`, declaring it if need be.
    pub fn call(&self, name: &str, result: Type<'c>, arguments: &[Value<'c>]) -> Value<'c> {
        let parameters: Vec<_> = arguments.iter().map(|value| value.type_of()).collect();
        let signature = result.function(&parameters);
        let callee = self.module.declare(name, signature).raw;
        let (start, count) = (arguments.as_ptr().cast_mut().cast(), arguments.len() as u32);
        Value::new(unsafe {
            LLVMBuildCall2(self.raw, signature.raw, callee, start, count, c"".as_ptr())
        })
    }

    pub fn member(&self, aggregate: Value<'c>, index: u32) -> Value<'c> {
        Value::new(unsafe { LLVMBuildExtractValue(self.raw, aggregate.raw, index, c"".as_ptr()) })
    }

    pub fn with_member(&self, aggregate: Value<'c>, index: u32, member: Value<'c>) -> Value<'c> {
        Value::new(unsafe {
            LLVMBuildInsertValue(self.raw, aggregate.raw, member.raw, index, c"".as_ptr())
        })
    }

    /// An instruction that has a type and no particular value.
    pub fn placeholder(&self, of: Type<'c>) -> Value<'c> {
        Value::new(unsafe { LLVMBuildFreeze(self.raw, of.poison().raw, c"".as_ptr()) })
    }
}

impl Drop for Builder<'_, '_> {
    fn drop(&mut self) {
        unsafe { LLVMDisposeBuilder(self.raw) }
    }
}
