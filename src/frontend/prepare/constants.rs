//! The values of constants, once every symbol has an address.

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::frontend::llvm::{Kind, Layout, Opcode, Type, Value};
use crate::frontend::names;
use crate::ir::address::{ObjectId, REACH};
use crate::ir::{Global, Operand};

/// An optimiser stores tables of pointers as 32-bit distances, for `llvm.load.relative`. Our objects
/// lie too far apart for that, so such a distance is counted in this unit instead.
pub const RELATIVE_UNIT: u64 = ObjectId(1).middle();

/// The most bytes that an initialiser may spell out. Trailing zeros cost nothing.
const MAX_INITIALISER: usize = 1 << 30;

/// What `&&label` gives for the block at `index` in its function.
pub fn block_address(index: usize) -> u128 {
    index as u128 + 1
}

pub struct Constants<'a, 'c> {
    layout: Layout<'a>,
    addresses: &'a FxHashMap<Value<'c>, u64>,
}

impl<'a, 'c> Constants<'a, 'c> {
    pub fn new(layout: Layout<'a>, addresses: &'a FxHashMap<Value<'c>, u64>) -> Self {
        Self { layout, addresses }
    }

    pub fn global(&self, variable: Value<'c>) -> Result<Global> {
        let name = names::readable(&variable.name());
        let contents = variable.content_type();
        let size = match contents.is_sized() {
            true => self.layout.size(contents),
            false => 0,
        };
        if size >= REACH {
            let problem = format!("the variable `{name}` has {size} bytes; the limit is {REACH}");
            return Err(Error::input(problem));
        }
        let initial = variable.initialiser().and_then(|constant| {
            let mut bytes = Vec::new();
            self.write(constant, 0, &mut bytes).map(|()| bytes)
        });
        Ok(Global {
            name,
            size,
            initial,
            read_only: variable.is_read_only(),
        })
    }

    /// Undefined bytes become zeros, as they do in an executable.
    fn write(&self, constant: Value<'c>, offset: usize, bytes: &mut Vec<u8>) -> Option<()> {
        let shape = constant.type_of();
        if constant.is_zero() || constant.is_undefined() {
            return Some(());
        }
        if let Some(length) = shape.length() {
            let is_packed = |lane| self.layout.bits(lane) != 8 * self.layout.size(lane);
            if shape.is_vector() && is_packed(shape.member(0)) {
                return None;
            }
            return (0..length).try_for_each(|index| {
                let start = offset.checked_add(self.layout.offset(shape, index as i64) as usize)?;
                self.write(constant.member(index)?, start, bytes)
            });
        }
        let (bits, width) = self.scalar(constant)?;
        let length = width.div_ceil(8) as usize;
        let end = offset
            .checked_add(length)
            .filter(|&end| end <= MAX_INITIALISER)?;
        bytes.resize(bytes.len().max(end), 0);
        bytes[offset..end].copy_from_slice(&bits.to_le_bytes()[..length]);
        Some(())
    }

    /// One operand for each scalar in `constant`.
    pub fn leaves(&self, constant: Value<'c>) -> Option<Vec<Operand>> {
        let (mut pending, mut leaves) = (vec![constant], Vec::new());
        let mut allowance = crate::frontend::lower::MAX_LEAVES as u64;
        while let Some(part) = pending.pop() {
            if let Some(length) = part.type_of().length() {
                allowance = allowance.checked_sub(length)?;
                for index in (0..length).rev() {
                    pending.push(part.member(index)?);
                }
            } else if part.is_undefined() {
                let width = self.width(part.type_of())?;
                leaves.push(Operand::Undefined { width });
            } else {
                let (bits, width) = self.scalar(part)?;
                leaves.push(Operand::Constant { bits, width });
            }
        }
        Some(leaves)
    }

    fn width(&self, scalar: Type<'c>) -> Option<u32> {
        let is_scalar = scalar.is_sized() && scalar.length().is_none();
        let bits = is_scalar.then(|| self.layout.bits(scalar))?;
        (1..=128).contains(&bits).then_some(bits as u32)
    }

    /// The bits and their number.
    fn scalar(&self, constant: Value<'c>) -> Option<(u128, u32)> {
        let width = self.width(constant.type_of())?;
        let bits = match constant.kind() {
            Kind::LLVMConstantIntValueKind | Kind::LLVMConstantFPValueKind => {
                constant.number(width)? as u128
            }
            Kind::LLVMConstantPointerNullValueKind => 0,
            Kind::LLVMFunctionValueKind | Kind::LLVMGlobalVariableValueKind => {
                (*self.addresses.get(&constant)?).into()
            }
            Kind::LLVMBlockAddressValueKind => {
                let (function, block) = constant.addressed_block();
                block_address(function.blocks().iter().position(|&other| other == block)?)
            }
            Kind::LLVMConstantExprValueKind => self.expression(constant, width)?,
            _ => self.scalar(constant.wrapped_function()?)?.0,
        };
        Some((bits & (u128::MAX >> (128 - width)), width))
    }

    fn expression(&self, constant: Value<'c>, width: u32) -> Option<u128> {
        let operands = constant.operands();
        let operand = |index: usize| Some(self.scalar(*operands.get(index)?)?.0);
        Some(match constant.opcode()? {
            Opcode::LLVMAdd => operand(0)?.wrapping_add(operand(1)?),
            Opcode::LLVMSub => operand(0)?.wrapping_sub(operand(1)?),
            Opcode::LLVMMul => operand(0)?.wrapping_mul(operand(1)?),
            Opcode::LLVMXor => operand(0)? ^ operand(1)?,
            Opcode::LLVMTrunc if width == 32 && operands[0].opcode() == Some(Opcode::LLVMSub) => {
                relative(operand(0)? as i64)? as u128
            }
            Opcode::LLVMTrunc
            | Opcode::LLVMPtrToInt
            | Opcode::LLVMIntToPtr
            | Opcode::LLVMBitCast
            | Opcode::LLVMAddrSpaceCast => operand(0)?,
            Opcode::LLVMGetElementPtr => {
                let offset = self.offset(constant.indexed_type(), &operands[1..])?;
                operand(0)?.wrapping_add(offset as u128)
            }
            _ => return None,
        })
    }

    fn offset(&self, element: Type<'c>, indices: &[Value<'c>]) -> Option<i64> {
        let (mut within, mut offset) = (element.array(0), 0i64);
        for &index in indices {
            let (bits, width) = self.scalar(index)?;
            let index = ((bits << (128 - width)) as i128 >> (128 - width)) as i64;
            offset = offset.wrapping_add(self.layout.offset(within, index));
            within = within.member(index);
        }
        Some(offset)
    }
}

/// A distance between labels is kept, and one between objects is scaled.
fn relative(distance: i64) -> Option<i64> {
    let unit = RELATIVE_UNIT as i64;
    match i32::try_from(distance) {
        Ok(_) => Some(distance),
        Err(_) => (distance % unit == 0).then_some(distance / unit),
    }
}
