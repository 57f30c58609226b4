//! Operations that move leaves about: members of aggregates, lanes of vectors, and `bitcast`.

use llvm_ir::Constant;
use llvm_ir::instruction as parsed;

use super::function::{Leaves, Lowering, constant, plain_constant};
use super::{Lowered, unsupported};
use crate::ir::{BinaryOp, Cast, Comparison, Operand};

impl Lowering<'_> {
    pub fn extract_member(&mut self, it: &parsed::ExtractValue) -> Lowered {
        let range = (self.shapes).member(&self.shapes.type_of(&it.aggregate), &it.indices)?;
        self.assign(&it.dest, self.leaves(&it.aggregate)?[range].iter().copied())
    }

    pub fn insert_member(&mut self, it: &parsed::InsertValue) -> Lowered {
        let range = (self.shapes).member(&self.shapes.type_of(&it.aggregate), &it.indices)?;
        let mut leaves = self.leaves(&it.aggregate)?;
        leaves[range].copy_from_slice(&self.leaves(&it.element)?);
        self.assign(&it.dest, leaves)
    }

    pub fn extract_lane(&mut self, it: &parsed::ExtractElement) -> Lowered {
        let (lanes, index) = (self.leaves(&it.vector)?, self.scalar(&it.index)?);
        let width = self.width(lanes[0]);
        let mut chosen = Operand::Undefined { width };
        for (position, lane) in lanes.into_iter().enumerate() {
            chosen = self.if_index_is(index, position, lane, chosen);
        }
        self.assign(&it.dest, [chosen])
    }

    pub fn insert_lane(&mut self, it: &parsed::InsertElement) -> Lowered {
        let (element, index) = (self.scalar(&it.element)?, self.scalar(&it.index)?);
        let lanes = self.leaves(&it.vector)?.into_iter().enumerate();
        let lanes = lanes.map(|(position, lane)| self.if_index_is(index, position, element, lane));
        let lanes: Leaves = lanes.collect();
        self.assign(&it.dest, lanes)
    }

    fn if_index_is(
        &mut self,
        index: Operand,
        position: usize,
        then: Operand,
        or: Operand,
    ) -> Operand {
        if let Operand::Constant { bits, .. } = index {
            return if bits == position as u128 { then } else { or };
        }
        let index = self.cast(Cast::Resize, index, 64);
        let matches = self.compare(Comparison::Eq, index, constant(position as u128, 64));
        self.select(matches, then, or)
    }

    pub fn shuffle(&mut self, it: &parsed::ShuffleVector) -> Lowered {
        let both = [self.leaves(&it.operand0)?, self.leaves(&it.operand1)?].concat();
        let width = self.width(both[0]);
        let pick = |choice: &Constant| match plain_constant(choice) {
            Ok(Operand::Constant { bits, .. }) => both[bits as usize],
            _ => Operand::Undefined { width },
        };
        let count = self.results(&it.dest)?.len();
        let lanes = match &*it.mask {
            Constant::Vector(mask) => mask.iter().map(|choice| pick(choice)).collect(),
            Constant::AggregateZero(_) => vec![both[0]; count],
            Constant::Undef(_) | Constant::Poison(_) => vec![Operand::Undefined { width }; count],
            _ => return unsupported("this mask of a `shufflevector`"),
        };
        self.assign(&it.dest, lanes)
    }

    pub fn reinterpret(&mut self, it: &parsed::BitCast) -> Lowered {
        let target = self.shapes.leaves(&it.to_type)?;
        let lanes = self.regroup(&self.leaves(&it.operand)?, target[0].width, target.len());
        self.assign(&it.dest, lanes)
    }

    /// Cuts the bits of equally wide `lanes`, lowest first, into `count` lanes of `width`.
    pub fn regroup(&mut self, lanes: &[Operand], width: u32, count: usize) -> Leaves {
        let lane_width = self.width(lanes[0]);
        Leaves::from_iter((0..count as u32).map(|index| {
            let (start, end) = (index * width, (index + 1) * width);
            let overlapping = start / lane_width..end.div_ceil(lane_width).min(lanes.len() as u32);
            let mut joined = None;
            for source in overlapping {
                let from = source * lane_width;
                let piece = lanes[source as usize];
                let piece = self.shift(BinaryOp::LShr, piece, start.saturating_sub(from));
                let piece = self.cast(Cast::Resize, piece, width);
                let piece = self.shift(BinaryOp::Shl, piece, from.saturating_sub(start));
                joined = Some(joined.map_or(piece, |low| self.binary(BinaryOp::Or, low, piece)));
            }
            joined.unwrap_or(constant(0, width))
        }))
    }

    fn shift(&mut self, op: BinaryOp, value: Operand, by: u32) -> Operand {
        match by {
            0 => value,
            _ => self.binary(op, value, constant(by.into(), self.width(value))),
        }
    }
}
