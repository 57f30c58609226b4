//! Values of every kind: symbols, instructions and constants.

use std::marker::PhantomData;
use std::ptr::null_mut;

use llvm_sys::LLVMAttributeFunctionIndex as FUNCTION;
use llvm_sys::comdat::LLVMSetComdat;
use llvm_sys::core::*;
use llvm_sys::prelude::*;

use super::{Context, Kind, Linkage, Opcode, Type, borrowed, chain, take_message};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value<'c> {
    pub(super) raw: LLVMValueRef,
    context: PhantomData<&'c Context>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Block<'c> {
    raw: LLVMBasicBlockRef,
    context: PhantomData<&'c Context>,
}

impl<'c> Value<'c> {
    pub(super) fn new(raw: LLVMValueRef) -> Self {
        let context = PhantomData;
        Self { raw, context }
    }

    pub(super) fn present(raw: LLVMValueRef) -> Option<Self> {
        (!raw.is_null()).then(|| Self::new(raw))
    }

    pub(super) fn all(raw: Vec<LLVMValueRef>) -> Vec<Self> {
        raw.into_iter().map(Self::new).collect()
    }

    pub(super) fn raw_context(self) -> LLVMContextRef {
        unsafe { LLVMGetTypeContext(LLVMTypeOf(self.raw)) }
    }

    pub fn kind(self) -> Kind {
        unsafe { LLVMGetValueKind(self.raw) }
    }

    pub fn type_of(self) -> Type<'c> {
        Type::new(unsafe { LLVMTypeOf(self.raw) })
    }

    pub fn name(self) -> String {
        let mut length = 0;
        let name = unsafe { borrowed(LLVMGetValueName2(self.raw, &mut length), length) };
        // A leading byte 1 only tells the code generator to add no prefix.
        String::from_utf8_lossy(name.strip_prefix(b"\x01").unwrap_or(name)).into_owned()
    }

    pub fn rename(self, name: &str) {
        unsafe { LLVMSetValueName2(self.raw, name.as_ptr().cast(), name.len()) }
    }

    pub fn is_used(self) -> bool {
        unsafe { !LLVMGetFirstUse(self.raw).is_null() }
    }

    /// Does nothing unless the two differ and have the same type.
    pub fn replace_uses(self, with: Self) {
        if self != with && self.type_of() == with.type_of() {
            unsafe { LLVMReplaceAllUsesWith(self.raw, with.raw) }
        }
    }

    /// Of an instruction or a constant.
    pub fn operands(self) -> Vec<Self> {
        let count = unsafe { LLVMGetNumOperands(self.raw) }.max(0) as u32;
        let operand = |index| Self::new(unsafe { LLVMGetOperand(self.raw, index) });
        (0..count).map(operand).collect()
    }

    /// Of an instruction or a constant expression.
    pub fn opcode(self) -> Option<Opcode> {
        match self.kind() {
            Kind::LLVMInstructionValueKind if !self.is_constant() => {
                Some(unsafe { LLVMGetInstructionOpcode(self.raw) })
            }
            Kind::LLVMConstantExprValueKind => Some(unsafe { LLVMGetConstOpcode(self.raw) }),
            _ => None,
        }
    }
}

/// Functions and global variables.
impl<'c> Value<'c> {
    pub fn is_declaration(self) -> bool {
        unsafe { LLVMIsDeclaration(self.raw) != 0 }
    }

    pub fn linkage(self) -> Linkage {
        unsafe { LLVMGetLinkage(self.raw) }
    }

    /// Also takes the symbol out of its comdat, so that it stands or falls alone.
    pub fn set_linkage(self, linkage: Linkage) {
        if self.kind() != Kind::LLVMGlobalAliasValueKind {
            unsafe { LLVMSetComdat(self.raw, null_mut()) };
        }
        unsafe { LLVMSetLinkage(self.raw, linkage) }
    }

    /// A function's signature, or the type of a variable's contents.
    pub fn content_type(self) -> Type<'c> {
        Type::new(unsafe { LLVMGlobalGetValueType(self.raw) })
    }

    pub fn initialiser(self) -> Option<Self> {
        Self::present(unsafe { LLVMGetInitializer(self.raw) })
    }

    pub fn remove_initialiser(self) {
        unsafe { LLVMSetInitializer(self.raw, null_mut()) };
        self.set_linkage(Linkage::LLVMExternalLinkage);
    }

    pub fn is_read_only(self) -> bool {
        unsafe { LLVMIsGlobalConstant(self.raw) != 0 }
    }

    pub fn blocks(self) -> Vec<Block<'c>> {
        let first = unsafe { LLVMGetFirstBasicBlock(self.raw) };
        let blocks = chain(first, LLVMGetNextBasicBlock);
        blocks.into_iter().map(Block::new).collect()
    }

    pub fn instructions(self) -> Vec<Self> {
        let blocks = self.blocks().into_iter();
        blocks.flat_map(Block::instructions).collect()
    }

    pub fn personality(self) -> Option<Self> {
        let present = unsafe { LLVMHasPersonalityFn(self.raw) != 0 };
        present.then(|| Self::new(unsafe { LLVMGetPersonalityFn(self.raw) }))
    }

    /// Removes one of LLVM's own attributes from a function, and tells whether it was there.
    pub fn take_attribute(self, name: &str) -> bool {
        unsafe {
            let kind = LLVMGetEnumAttributeKindForName(name.as_ptr().cast(), name.len());
            let present = !LLVMGetEnumAttributeAtIndex(self.raw, FUNCTION, kind).is_null();
            LLVMRemoveEnumAttributeAtIndex(self.raw, FUNCTION, kind);
            present
        }
    }

    /// Gives a function an attribute of our own, which survives linking and bitcode.
    pub fn mark(self, mark: &str) {
        let (start, length) = (mark.as_ptr().cast(), mark.len() as u32);
        unsafe {
            let attribute = LLVMCreateStringAttribute(self.raw_context(), start, length, start, 0);
            LLVMAddAttributeAtIndex(self.raw, FUNCTION, attribute);
        }
    }

    pub fn is_marked(self, mark: &str) -> bool {
        let (start, length) = (mark.as_ptr().cast(), mark.len() as u32);
        unsafe { !LLVMGetStringAttributeAtIndex(self.raw, FUNCTION, start, length).is_null() }
    }
}

/// Instructions.
impl<'c> Value<'c> {
    /// The instruction after one that is not a terminator.
    pub fn following(self) -> Self {
        Self::new(unsafe { LLVMGetNextInstruction(self.raw) })
    }

    pub fn set_operand(self, index: usize, operand: Self) {
        unsafe { LLVMSetOperand(self.raw, index as u32, operand.raw) }
    }

    /// Whether this calls inline assembly that is empty and has no result.
    pub fn is_compiler_barrier(self) -> bool {
        let callee = (self.opcode() == Some(Opcode::LLVMCall))
            .then(|| Self::new(unsafe { LLVMGetCalledValue(self.raw) }));
        callee.is_some_and(|callee| {
            let mut length = 1;
            if callee.kind() == Kind::LLVMInlineAsmValueKind {
                unsafe { LLVMGetInlineAsmAsmString(callee.raw, &mut length) };
            }
            length == 0 && !self.type_of().is_sized()
        })
    }

    /// Of an instruction that nothing uses.
    pub fn erase(self) {
        unsafe { LLVMInstructionEraseFromParent(self.raw) }
    }

    /// Of a load or a store.
    pub fn make_volatile(self) {
        unsafe { LLVMSetVolatile(self.raw, 1) }
    }

    /// What the first index of a `getelementptr`, constant or not, steps over.
    pub fn indexed_type(self) -> Type<'c> {
        Type::new(unsafe { LLVMGetGEPSourceElementType(self.raw) })
    }
}

/// Constants.
impl<'c> Value<'c> {
    pub fn is_constant(self) -> bool {
        unsafe { !LLVMIsAConstant(self.raw).is_null() }
    }

    pub fn is_zero(self) -> bool {
        unsafe { LLVMIsNull(self.raw) != 0 }
    }

    /// `undef` or `poison`.
    pub fn is_undefined(self) -> bool {
        unsafe { LLVMIsUndef(self.raw) != 0 }
    }

    /// A field, element or lane. `None` in a constant expression.
    pub fn member(self, index: u64) -> Option<Self> {
        Self::present(unsafe { LLVMGetAggregateElement(self.raw, index.try_into().ok()?) })
    }

    /// The bits of a scalar integer or float that is `width` wide, sign-extended.
    pub fn number(self, width: u32) -> Option<i128> {
        unsafe {
            let bits = LLVMConstBitCast(self.raw, LLVMIntTypeInContext(self.raw_context(), width));
            if LLVMIsAConstantInt(bits).is_null() {
                return None;
            }
            if width <= 64 {
                return Some(LLVMConstIntGetSExtValue(bits).into());
            }
            // The C API hands out 64 bits at most, except in print.
            let printed = take_message(LLVMPrintValueToString(bits));
            printed.rsplit_once(' ')?.1.parse().ok()
        }
    }

    /// The text of a string literal, without the zeros at its end.
    pub fn text(self) -> Option<String> {
        let is_data = self.kind() == Kind::LLVMConstantDataArrayValueKind;
        (is_data && unsafe { LLVMIsConstantString(self.raw) } != 0).then(|| {
            let mut length = 0;
            let bytes = unsafe { borrowed(LLVMGetAsString(self.raw, &mut length), length) };
            String::from_utf8_lossy(bytes)
                .trim_end_matches('\0')
                .to_owned()
        })
    }

    /// The function inside a `no_cfi` or a `dso_local_equivalent`. The C API has no kind for these,
    /// and calls them instructions.
    pub fn wrapped_function(self) -> Option<Self> {
        match (self.kind(), self.operands().as_slice()) {
            (Kind::LLVMInstructionValueKind, &[function]) => Some(function),
            _ => None,
        }
    }

    /// The function and the block that a `blockaddress` names.
    pub fn addressed_block(self) -> (Self, Block<'c>) {
        let function = Self::new(unsafe { LLVMGetBlockAddressFunction(self.raw) });
        let block = Block::new(unsafe { LLVMGetBlockAddressBasicBlock(self.raw) });
        (function, block)
    }
}

impl<'c> Block<'c> {
    fn new(raw: LLVMBasicBlockRef) -> Self {
        let context = PhantomData;
        Self { raw, context }
    }

    pub fn instructions(self) -> Vec<Value<'c>> {
        let first = unsafe { LLVMGetFirstInstruction(self.raw) };
        Value::all(chain(first, LLVMGetNextInstruction))
    }

    pub fn successors(self) -> Vec<Self> {
        let terminator = unsafe { LLVMGetBasicBlockTerminator(self.raw) };
        let count = unsafe { LLVMGetNumSuccessors(terminator) };
        let successor = |index| Self::new(unsafe { LLVMGetSuccessor(terminator, index) });
        (0..count).map(successor).collect()
    }
}
