//! Terminators.

use llvm_ir::terminator::{self as parsed, Terminator};

use super::function::{Lowering, plain_constant};
use super::{Lowered, unsupported};
use crate::frontend::prepare::block_address;
use crate::ir::{Exit, Operand};

impl Lowering<'_> {
    pub fn exit(&mut self, terminator: &Terminator) -> Lowered<Exit> {
        Ok(match terminator {
            Terminator::Ret(it) => Exit::Return(match &it.return_operand {
                Some(value) => self.leaves(value)?.into_vec(),
                None => Vec::new(),
            }),
            Terminator::Br(it) => Exit::Jump(self.block(&it.dest)),
            Terminator::CondBr(it) => Exit::Branch {
                condition: self.scalar(&it.condition)?,
                if_true: self.block(&it.true_dest),
                if_false: self.block(&it.false_dest),
            },
            Terminator::Switch(it) => self.switch(it)?,
            Terminator::IndirectBr(it) => self.computed_goto(it)?,
            Terminator::Invoke(it) => {
                let callee = self.callee(it.function.as_ref().right())?;
                Exit::Invoke {
                    call: self.plain_call(callee, &it.arguments, self.results(&it.result)?)?,
                    normal: self.block(&it.return_label),
                    unwind: self.block(&it.exception_label),
                }
            }
            Terminator::Unreachable(_) => Exit::Unreachable,
            // C++'s own are preceded by a call that does not return.
            Terminator::Resume(_) => return unsupported("an exception that leaves Rust code"),
            Terminator::CallBr(_) => return unsupported("inline assembly"),
            Terminator::CleanupRet(_) | Terminator::CatchRet(_) | Terminator::CatchSwitch(_) => {
                return unsupported("a Windows exception");
            }
        })
    }

    fn switch(&self, it: &parsed::Switch) -> Lowered<Exit> {
        let cases = it
            .dests
            .iter()
            .map(|(case, target)| match plain_constant(case)? {
                Operand::Constant { bits, .. } => Ok((bits, self.block(target))),
                _ => unsupported("this case of a `switch`"),
            });
        Ok(Exit::Switch {
            value: self.scalar(&it.operand)?,
            cases: cases.collect::<Lowered<_>>()?,
            default: self.block(&it.default_dest),
        })
    }

    fn computed_goto(&mut self, it: &parsed::IndirectBr) -> Lowered<Exit> {
        let mut targets = Vec::from_iter(it.possible_dests.iter().map(|name| self.block(name)));
        targets.sort_unstable();
        targets.dedup();
        let cases = targets
            .into_iter()
            .map(|block| (block_address(block.index()), block));
        Ok(Exit::Switch {
            value: self.scalar(&it.operand)?,
            cases: cases.collect(),
            default: self.dead_end(),
        })
    }
}
