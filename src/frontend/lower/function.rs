//! One function: its registers, its blocks, and the choice of a rule for each instruction.

use indexmap::IndexMap;
use llvm_ir::instruction::{self as parsed, Instruction as Parsed};
use llvm_ir::types::Typed;
use llvm_ir::{BasicBlock, Constant, Name};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::shapes::Shapes;
use super::{Lowered, Unsupported, unsupported};
use crate::frontend::prepare::{FunctionNotes, address_of};
use crate::ir::{
    Block, BlockId, Code, Exit, Instruction, Operand, Operation, Phi, Register, SiteId, Terminator,
};

pub type Leaves = SmallVec<[Operand; 2]>;
pub type Registers = SmallVec<[Register; 2]>;

pub struct Lowering<'a> {
    pub shapes: &'a Shapes<'a>,
    /// By address.
    functions: &'a IndexMap<u64, &'a FunctionNotes>,
    notes: &'a FunctionNotes,
    /// Whether a broken promise of `nsw` is a fault. An optimiser makes such promises lightly.
    pub checks_overflow: bool,
    widths: Vec<u32>,
    values: FxHashMap<&'a Name, Lowered<Leaves>>,
    blocks: FxHashMap<&'a Name, BlockId>,
    needs_dead_end: bool,
    /// Of the instruction being lowered.
    site: SiteId,
    emitted: Vec<Instruction>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        shapes: &'a Shapes<'a>,
        functions: &'a IndexMap<u64, &'a FunctionNotes>,
        notes: &'a FunctionNotes,
        check_overflow: bool,
    ) -> Self {
        Self {
            shapes,
            functions,
            notes,
            checks_overflow: check_overflow && !notes.optimised,
            widths: Vec::new(),
            values: FxHashMap::default(),
            blocks: FxHashMap::default(),
            needs_dead_end: false,
            site: notes.sites[0],
            emitted: Vec::new(),
        }
    }

    pub fn code(mut self, function: &'a llvm_ir::Function) -> Code {
        for parameter in &function.parameters {
            self.define(&parameter.name, parameter);
        }
        let parameters = self.widths.len();
        self.define_results(function);
        let mut sites = self.notes.sites.iter().copied();
        let mut placeholders = self.notes.constants.len();
        let mut blocks = Vec::from_iter(function.basic_blocks.iter().map(|block| {
            let skipped = std::mem::take(&mut placeholders);
            self.lower_block(block, skipped, &mut sites)
        }));
        if self.needs_dead_end {
            blocks.push(self.finish_block(Vec::new(), Exit::Unreachable));
        }
        Code {
            widths: self.widths,
            parameters,
            variadic: function.is_var_arg,
            optimised: self.notes.optimised,
            blocks,
        }
    }

    /// Ahead of everything else, since a use may stand before its definition.
    fn define_results(&mut self, function: &'a llvm_ir::Function) {
        let mut constants = self.notes.constants.iter();
        for (index, block) in function.basic_blocks.iter().enumerate() {
            self.blocks.insert(&block.name, BlockId::new(index));
            for instruction in &block.instrs {
                let Some(name) = instruction.try_get_result() else {
                    continue;
                };
                let Some(constant) = constants.next() else {
                    self.define_result(name, instruction);
                    continue;
                };
                let leaves = match constant {
                    Some(leaves) => Ok(Leaves::from_slice(leaves)),
                    None => unsupported("an oversized or unknown kind of constant"),
                };
                self.values.insert(name, leaves);
            }
            if let llvm_ir::Terminator::Invoke(invoke) = &block.term {
                self.define(&invoke.result, invoke);
            }
        }
    }

    fn define_result(&mut self, name: &'a Name, instruction: &Parsed) {
        let leaves = self.result_widths(instruction);
        let registers = leaves.map(|widths| self.registers(widths));
        self.values.insert(name, registers);
    }

    /// `llvm-ir` gets these types wrong, or panics when asked.
    fn result_widths(&self, instruction: &Parsed) -> Lowered<Vec<u32>> {
        match instruction {
            Parsed::ExtractValue(extract) => {
                let aggregate = self.shapes.type_of(&extract.aggregate);
                let range = self.shapes.member(&aggregate, &extract.indices)?;
                Ok(self.widths_of(&extract.aggregate)?[range].to_vec())
            }
            Parsed::GetElementPtr(address) => {
                let mut lanes = self.widths_of(&address.address)?.len();
                for index in &address.indices {
                    lanes = lanes.max(self.widths_of(index)?.len());
                }
                Ok(vec![64; lanes])
            }
            other => self.widths_of(other),
        }
    }

    fn widths_of(&self, value: &impl Typed) -> Lowered<Vec<u32>> {
        let leaves = self.shapes.leaves(&self.shapes.type_of(value))?;
        Ok(leaves.iter().map(|leaf| leaf.width).collect())
    }

    fn define(&mut self, name: &'a Name, value: &impl Typed) {
        let registers = self.widths_of(value).map(|widths| self.registers(widths));
        self.values.insert(name, registers);
    }

    fn registers(&mut self, widths: Vec<u32>) -> Leaves {
        let registers = widths.into_iter().map(|width| self.register(width));
        registers.map(Operand::Register).collect()
    }

    fn lower_block(
        &mut self,
        block: &BasicBlock,
        placeholders: usize,
        sites: &mut impl Iterator<Item = SiteId>,
    ) -> Block {
        let mut phis = Vec::new();
        for (index, instruction) in block.instrs.iter().enumerate() {
            self.site = sites.next().unwrap_or(self.site);
            let outcome = match instruction {
                _ if index < placeholders => Ok(()),
                Parsed::Phi(phi) => self.phi(phi).map(|lanes| phis.extend(lanes)),
                other => self.instruction(other),
            };
            outcome.unwrap_or_else(|what| self.refuse(what));
        }
        self.site = sites.next().unwrap_or(self.site);
        let exit = self.exit(&block.term).unwrap_or_else(|what| {
            self.refuse(what);
            Exit::Unreachable
        });
        self.finish_block(phis, exit)
    }

    fn finish_block(&mut self, phis: Vec<Phi>, exit: Exit) -> Block {
        let site = self.site;
        Block {
            phis,
            instructions: std::mem::take(&mut self.emitted),
            terminator: Terminator { exit, site },
        }
    }

    fn refuse(&mut self, Unsupported(what): Unsupported) {
        self.emit(Operation::Unsupported { what });
    }

    fn phi(&mut self, phi: &parsed::Phi) -> Lowered<Vec<Phi>> {
        let results = self.results(&phi.dest)?.into_iter();
        let mut lanes = Vec::from_iter(results.map(|result| Phi {
            result,
            incoming: Vec::new(),
        }));
        for (value, from) in &phi.incoming_values {
            for (lane, leaf) in lanes.iter_mut().zip(self.leaves(value)?) {
                lane.incoming.push((self.block(from), leaf));
            }
        }
        Ok(lanes)
    }

    fn instruction(&mut self, instruction: &Parsed) -> Lowered {
        match instruction {
            Parsed::Alloca(alloca) => self.allocate(alloca),
            Parsed::Load(load) => self.load(load),
            Parsed::Store(store) => self.store(store),
            Parsed::GetElementPtr(address) => self.address(address),
            Parsed::AtomicRMW(update) => self.read_modify_write(update),
            Parsed::CmpXchg(exchange) => self.compare_and_exchange(exchange),
            Parsed::Call(call) => self.call(call),
            Parsed::BitCast(cast) => self.reinterpret(cast),
            Parsed::ExtractValue(extract) => self.extract_member(extract),
            Parsed::InsertValue(insert) => self.insert_member(insert),
            Parsed::ExtractElement(extract) => self.extract_lane(extract),
            Parsed::InsertElement(insert) => self.insert_lane(insert),
            Parsed::ShuffleVector(shuffle) => self.shuffle(shuffle),
            Parsed::Freeze(freeze) => self.assign(&freeze.dest, self.leaves(&freeze.operand)?),
            // There is one thread, and what a pad yields has been replaced by calls.
            Parsed::Fence(_) => Ok(()),
            Parsed::LandingPad(pad) => {
                let widths = self.widths_of(pad)?.into_iter();
                self.assign(&pad.dest, widths.map(|width| constant(0, width)))
            }
            Parsed::VAArg(_) => unsupported("the `va_arg` instruction"),
            Parsed::CatchPad(_) | Parsed::CleanupPad(_) => unsupported("a Windows exception"),
            other => self.arithmetic(other),
        }
    }
}

/// What the rules in the other files are written with.
impl Lowering<'_> {
    pub fn leaves(&self, operand: &llvm_ir::Operand) -> Lowered<Leaves> {
        match operand {
            llvm_ir::Operand::LocalOperand { name, .. } => self.named(name),
            llvm_ir::Operand::ConstantOperand(value) => Ok(smallvec![plain_constant(value)?]),
            llvm_ir::Operand::MetadataOperand => Ok(Leaves::new()),
        }
    }

    pub fn scalar(&self, operand: &llvm_ir::Operand) -> Lowered<Operand> {
        match *self.leaves(operand)? {
            [scalar] => Ok(scalar),
            _ => unsupported("a vector in this place"),
        }
    }

    fn named(&self, name: &Name) -> Lowered<Leaves> {
        let value = self.values.get(name).cloned();
        value.unwrap_or_else(|| unsupported("the result of this kind of terminator"))
    }

    pub fn results(&self, name: &Name) -> Lowered<Registers> {
        let leaves = self.named(name)?.into_iter();
        Ok(leaves.filter_map(Operand::register).collect())
    }

    pub fn block(&self, name: &Name) -> BlockId {
        self.blocks[name]
    }

    /// A block that is a fault to reach.
    pub fn dead_end(&mut self) -> BlockId {
        self.needs_dead_end = true;
        BlockId::new(self.blocks.len())
    }

    /// The symbol of the function that `callee` is known to point to.
    pub fn symbol(&self, callee: Operand) -> Option<&str> {
        let Operand::Constant { bits, .. } = callee else {
            return None;
        };
        Some(&self.functions.get(&(bits as u64))?.symbol)
    }

    pub fn width(&self, operand: Operand) -> u32 {
        match operand {
            Operand::Register(register) => self.widths[register.index()],
            Operand::Constant { width, .. } | Operand::Undefined { width } => width,
        }
    }

    fn register(&mut self, width: u32) -> Register {
        self.widths.push(width);
        Register::new(self.widths.len() - 1)
    }

    pub fn emit(&mut self, operation: Operation) {
        let site = self.site;
        self.emitted.push(Instruction { operation, site });
    }

    /// Emits an operation whose result is a new register.
    pub fn compute(
        &mut self,
        width: u32,
        operation: impl FnOnce(Register) -> Operation,
    ) -> Operand {
        let result = self.register(width);
        self.emit(operation(result));
        Operand::Register(result)
    }

    pub fn assign(&mut self, name: &Name, values: impl IntoIterator<Item = Operand>) -> Lowered {
        for (result, value) in self.results(name)?.into_iter().zip(values) {
            self.emit(Operation::Copy { result, value });
        }
        Ok(())
    }

    /// Emits `operation` for each lane. A scalar among the operands serves every lane.
    pub fn for_each_lane<const N: usize>(
        &mut self,
        name: &Name,
        operands: [&llvm_ir::Operand; N],
        operation: impl Fn(Register, [Operand; N]) -> Operation,
    ) -> Lowered {
        let operands = operands.iter().map(|operand| self.leaves(operand));
        let operands = operands.collect::<Lowered<SmallVec<[_; 3]>>>()?;
        for (index, result) in self.results(name)?.into_iter().enumerate() {
            let lanes = std::array::from_fn(|which| lane(&operands[which], index));
            self.emit(operation(result, lanes));
        }
        Ok(())
    }
}

pub fn lane(leaves: &[Operand], index: usize) -> Operand {
    leaves[if leaves.len() == 1 { 0 } else { index }]
}

/// Keeps the low `width` bits.
pub fn constant(bits: u128, width: u32) -> Operand {
    let bits = bits & (u128::MAX >> (128 - width));
    Operand::Constant { bits, width }
}

/// One of the few kinds of constant that are left in the text.
pub fn plain_constant(value: &Constant) -> Lowered<Operand> {
    let bits = match value {
        Constant::Int { bits, value } => return Ok(constant((*value).into(), *bits)),
        Constant::Null(_) => Some(0),
        Constant::GlobalReference {
            name: Name::Name(name),
            ..
        } => address_of(name),
        _ => None,
    };
    match bits {
        Some(bits) => Ok(constant(bits.into(), 64)),
        None => unsupported(&format!("the constant `{value}`")),
    }
}
