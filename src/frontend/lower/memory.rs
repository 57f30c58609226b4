//! Addresses and accesses. With one thread, an atomic access is an ordinary one.

use llvm_ir::instruction::{self as parsed, RMWBinOp};
use llvm_ir::{Type, TypeRef};

use super::function::{Lowering, constant, lane};
use super::{Lowered, unsupported};
use crate::ir::{BinaryOp, Cast, Comparison, Operand, Operation};

impl Lowering<'_> {
    pub fn allocate(&mut self, it: &parsed::Alloca) -> Lowered {
        let size = self.shapes.size(&it.allocated_type)?;
        self.for_each_lane(&it.dest, [&it.num_elements], |result, [count]| {
            Operation::Allocate {
                result,
                size,
                count,
            }
        })
    }

    pub fn load(&mut self, it: &parsed::Load) -> Lowered {
        let (base, leaves) = (
            self.scalar(&it.address)?,
            self.shapes.leaves(&it.loaded_ty)?,
        );
        if let Some(bits) = self.packed_bits(&it.loaded_ty)? {
            let packed = self.read(base, bits);
            let lanes = self.regroup(&[packed], leaves[0].width, leaves.len());
            return self.assign(&it.dest, lanes);
        }
        for (result, leaf) in self.results(&it.dest)?.into_iter().zip(&*leaves) {
            let address = self.displaced(base, leaf.offset);
            self.emit(Operation::Load { result, address });
        }
        Ok(())
    }

    pub fn store(&mut self, it: &parsed::Store) -> Lowered {
        let (base, stored) = (self.scalar(&it.address)?, self.shapes.type_of(&it.value));
        let mut values = self.leaves(&it.value)?;
        if let Some(bits) = self.packed_bits(&stored)? {
            values = self.regroup(&values, bits, 1);
        }
        for (value, leaf) in values.into_iter().zip(&*self.shapes.leaves(&stored)?) {
            let address = self.displaced(base, leaf.offset);
            self.emit(Operation::Store { address, value });
        }
        Ok(())
    }

    /// The size in bits of a vector whose lanes, unlike an array's elements, have no padding.
    fn packed_bits(&self, accessed: &TypeRef) -> Lowered<Option<u32>> {
        let Type::VectorType {
            element_type,
            num_elements,
            ..
        } = &**accessed
        else {
            return Ok(None);
        };
        let width = u64::from(self.shapes.leaves(element_type)?[0].width);
        match width * *num_elements as u64 {
            _ if width == 8 * self.shapes.size(element_type)? => Ok(None),
            bits @ ..=128 => Ok(Some(bits as u32)),
            _ => unsupported("an access to a long vector of odd-sized lanes"),
        }
    }

    pub fn address(&mut self, it: &parsed::GetElementPtr) -> Lowered {
        let layout = self.shapes.layout;
        let bases = self.leaves(&it.address)?;
        for (position, result) in self.results(&it.dest)?.into_iter().enumerate() {
            let mut within = self.shapes.measurable(&it.source_element_type)?.array(0);
            let (mut offset, mut indices) = (0i64, Vec::new());
            for index in &it.indices {
                let member = match lane(&self.leaves(index)?, position) {
                    Operand::Constant { bits, width } => {
                        ((bits << (128 - width)) as i128 >> (128 - width)) as i64
                    }
                    index => {
                        let index = self.cast(Cast::Resize, index, self.width(index).min(64));
                        indices.push((index, layout.offset(within, 1)));
                        0
                    }
                };
                offset = offset.wrapping_add(layout.offset(within, member));
                within = within.member(member);
            }
            let base = lane(&bases, position);
            self.emit(Operation::Address {
                result,
                base,
                offset,
                indices,
            });
        }
        Ok(())
    }

    pub fn read_modify_write(&mut self, it: &parsed::AtomicRMW) -> Lowered {
        let (address, operand) = (self.scalar(&it.address)?, self.scalar(&it.value)?);
        let width = self.width(operand);
        let old = self.read(address, width);
        let value = match it.operation {
            RMWBinOp::Xchg => operand,
            RMWBinOp::Add => self.binary(BinaryOp::Add, old, operand),
            RMWBinOp::Sub => self.binary(BinaryOp::Sub, old, operand),
            RMWBinOp::And => self.binary(BinaryOp::And, old, operand),
            RMWBinOp::Or => self.binary(BinaryOp::Or, old, operand),
            RMWBinOp::Xor => self.binary(BinaryOp::Xor, old, operand),
            RMWBinOp::Nand => {
                let both = self.binary(BinaryOp::And, old, operand);
                self.binary(BinaryOp::Xor, both, constant(u128::MAX, width))
            }
            RMWBinOp::Max => self.extreme(Comparison::Slt, true, old, operand),
            RMWBinOp::Min => self.extreme(Comparison::Slt, false, old, operand),
            RMWBinOp::UMax => self.extreme(Comparison::Ult, true, old, operand),
            RMWBinOp::UMin => self.extreme(Comparison::Ult, false, old, operand),
            other => return unsupported(&format!("the atomic operation `{other}`")),
        };
        self.emit(Operation::Store { address, value });
        self.assign(&it.dest, [old])
    }

    pub fn compare_and_exchange(&mut self, it: &parsed::CmpXchg) -> Lowered {
        let (address, expected) = (self.scalar(&it.address)?, self.scalar(&it.expected)?);
        let old = self.read(address, self.width(expected));
        let matched = self.compare(Comparison::Eq, old, expected);
        let value = self.select(matched, self.scalar(&it.replacement)?, old);
        self.emit(Operation::Store { address, value });
        self.assign(&it.dest, [old, matched])
    }

    pub fn read(&mut self, address: Operand, width: u32) -> Operand {
        self.compute(width, |result| Operation::Load { result, address })
    }

    fn displaced(&mut self, base: Operand, offset: i64) -> Operand {
        match offset {
            0 => base,
            _ => self.indexed(base, offset, Vec::new()),
        }
    }

    pub fn indexed(&mut self, base: Operand, offset: i64, indices: Vec<(Operand, i64)>) -> Operand {
        self.compute(64, |result| Operation::Address {
            result,
            base,
            offset,
            indices,
        })
    }
}
