//! The leaves of each type, and where they lie in memory. LLVM does the measuring.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use llvm_ir::types::{FPType, NamedStructDef, Typed, Types};
use llvm_ir::{Type as Parsed, TypeRef};
use rustc_hash::FxHashMap;

use super::{Lowered, MAX_LEAVES, unsupported};
use crate::frontend::llvm::{Context, Layout, Module, Type};

#[derive(Clone, Copy)]
pub struct Leaf {
    /// In bytes.
    pub offset: i64,
    /// In bits.
    pub width: u32,
}

pub struct Shapes<'a> {
    context: &'a Context,
    pub layout: Layout<'a>,
    types: &'a Types,
    rebuilt: RefCell<FxHashMap<TypeRef, Type<'a>>>,
    leaves: RefCell<FxHashMap<TypeRef, Lowered<Rc<[Leaf]>>>>,
}

impl<'a> Shapes<'a> {
    pub fn new(module: &'a Module<'a>, types: &'a Types) -> Self {
        Self {
            context: module.context(),
            layout: module.layout(),
            types,
            rebuilt: RefCell::default(),
            leaves: RefCell::default(),
        }
    }

    pub fn type_of(&self, value: &impl Typed) -> TypeRef {
        self.types.type_of(value)
    }

    pub fn size(&self, of: &TypeRef) -> Lowered<u64> {
        Ok(self.layout.size(self.measurable(of)?))
    }

    /// The same type as LLVM's own.
    pub fn measurable(&self, parsed: &TypeRef) -> Lowered<Type<'a>> {
        if let Some(&known) = self.rebuilt.borrow().get(parsed) {
            return Ok(known);
        }
        let rebuilt = self.rebuild(parsed)?;
        self.rebuilt.borrow_mut().insert(parsed.clone(), rebuilt);
        Ok(rebuilt)
    }

    fn rebuild(&self, parsed: &Parsed) -> Lowered<Type<'a>> {
        Ok(match parsed {
            Parsed::VoidType | Parsed::MetadataType => self.context.structure(&[], false),
            Parsed::IntegerType { bits } => self.context.integer(*bits),
            Parsed::PointerType { addr_space: 0 } => self.context.pointer(),
            Parsed::FPType(FPType::Half) => self.context.float(16),
            Parsed::FPType(FPType::Single) => self.context.float(32),
            Parsed::FPType(FPType::Double) => self.context.float(64),
            Parsed::FPType(FPType::X86_FP80) => self.context.float(80),
            Parsed::FPType(FPType::FP128) => self.context.float(128),
            Parsed::VectorType {
                element_type,
                num_elements,
                scalable: false,
            } => self.measurable(element_type)?.vector(*num_elements as u32),
            Parsed::ArrayType {
                element_type,
                num_elements,
            } => self.measurable(element_type)?.array(*num_elements as u64),
            Parsed::StructType {
                element_types,
                is_packed,
            } => {
                let fields = element_types.iter().map(|field| self.measurable(field));
                let fields = fields.collect::<Lowered<Vec<_>>>()?;
                self.context.structure(&fields, *is_packed)
            }
            Parsed::NamedStructType { name } => match self.types.named_struct_def(name) {
                Some(NamedStructDef::Defined(body)) => self.measurable(body)?,
                _ => return unsupported("a value of an opaque type"),
            },
            other => return unsupported(&format!("a value of the type `{other}`")),
        })
    }

    pub fn leaves(&self, of: &TypeRef) -> Lowered<Rc<[Leaf]>> {
        let mut known = self.leaves.borrow_mut();
        let flatten = || Ok(self.flatten(self.measurable(of)?)?.into());
        known.entry(of.clone()).or_insert_with(flatten).clone()
    }

    fn flatten(&self, shape: Type<'a>) -> Lowered<Vec<Leaf>> {
        let (mut pending, mut leaves) = (vec![(shape, 0i64)], Vec::new());
        let mut allowance = MAX_LEAVES as u64;
        while let Some((part, offset)) = pending.pop() {
            match (part.length(), self.layout.bits(part)) {
                (Some(length), _) if length > allowance => {
                    return unsupported(&format!("a value of more than {MAX_LEAVES} parts"));
                }
                (Some(length), _) => {
                    allowance -= length;
                    pending.extend((0..length as i64).rev().map(|index| {
                        let start = self.layout.offset(part, index);
                        (part.member(index), offset.wrapping_add(start))
                    }));
                }
                (None, 129..) => return unsupported("an integer of more than 128 bits"),
                (None, width) => leaves.push(Leaf {
                    offset,
                    width: width as u32,
                }),
            }
        }
        Ok(leaves)
    }

    /// The leaves of `aggregate` that make up the member at `path`.
    pub fn member(&self, aggregate: &TypeRef, path: &[u32]) -> Lowered<Range<usize>> {
        let (mut shape, mut start) = (self.measurable(aggregate)?, 0);
        for &index in path {
            for earlier in 0..index {
                start += self.flatten(shape.member(earlier.into()))?.len();
            }
            shape = shape.member(index.into());
        }
        Ok(start..start + self.flatten(shape)?.len())
    }
}
