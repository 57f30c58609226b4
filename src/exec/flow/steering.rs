//! The registers that steer a loop or a recursion, and are worth more concrete than merged.
//!
//! The bounds of a binary search are the model: one state for each interval reads concrete
//! elements and ends without a solver, while one merged state would do neither.

use rustc_hash::FxHashSet;

use super::graph::{Definition, Graph, registers};
use super::loops::{LoopId, Loops};
use crate::ir::{BinaryOp, BlockId, Call, Exit, FunctionId, Operand, Operation, Register};

type Registers = FxHashSet<Register>;

/// What the tests of a loop depend on. Nothing, if a counter ends the loop whatever else happens,
/// or if they only look at running totals, as in a random walk: those merge into one plain sum.
pub fn of_loop(graph: &Graph, loops: &Loops, id: LoopId) -> Registers {
    let blocks = || {
        graph
            .order
            .iter()
            .copied()
            .filter(|&block| loops.contains(id, block))
    };
    let exits = blocks().filter(|&block| loops.exited_from(graph, block).contains(&id));
    let tests: Vec<_> = exits.filter_map(|block| graph.tested(block)).collect();
    if tests
        .iter()
        .any(|&test| compares_counter(graph, loops, id, test))
    {
        return Registers::default();
    }
    let inside = |register: Register| loops.contains(id, graph.definitions[register.index()].0);
    let tested = slice(graph, tests, inside);
    let carried = graph.code[loops.headers[id]]
        .phis
        .iter()
        .map(|phi| phi.result);
    let operations = blocks().flat_map(|block| graph.code[block].operations());
    let operands = operations
        .filter(|it| does_more_than_add(it))
        .map(Operation::operands);
    let calls = blocks()
        .flat_map(|block| graph.calls(block))
        .map(Call::operands);
    let worked_on = slice(
        graph,
        operands.chain(calls).flat_map(registers).collect(),
        inside,
    );
    match carried
        .filter(|it| tested.contains(it))
        .any(|it| worked_on.contains(&it))
    {
        true => tested,
        false => Registers::default(),
    }
}

/// What the returned values are computed from, as the place that a partition step returns is.
pub fn of_result(graph: &Graph) -> Registers {
    let exits = graph
        .order
        .iter()
        .map(|&block| &graph.code[block].terminator.exit);
    let returned = exits
        .filter(|exit| matches!(exit, Exit::Return(_)))
        .flat_map(|exit| registers(exit.operands()));
    slice(graph, returned.collect(), |register| {
        !is_opaque(graph.definition(register))
    })
}

fn does_more_than_add(operation: &Operation) -> bool {
    match operation {
        Operation::Binary { op, .. } => {
            !matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Xor)
        }
        Operation::Address { .. } | Operation::Load { .. } | Operation::Float { .. } => true,
        _ => false,
    }
}

fn compares_counter(graph: &Graph, loops: &Loops, id: LoopId, test: Register) -> bool {
    let is_counter = |register: Register| match graph.definitions[register.index()] {
        (block, Definition::Phi(phi)) if block == loops.headers[id] => {
            let mut repeats = phi
                .incoming
                .iter()
                .filter(|entry| loops.contains(id, entry.0));
            repeats.all(|&(_, next)| {
                next != Operand::Register(register) && origin(graph, next) == Some(register)
            })
        }
        _ => false,
    };
    match graph.definition(test) {
        Definition::Operation(&Operation::Compare { left, right, .. }) => [left, right]
            .into_iter()
            .filter_map(|side| origin(graph, side))
            .any(is_counter),
        _ => false,
    }
}

/// The register that `operand` is at a constant distance from.
fn origin(graph: &Graph, operand: Operand) -> Option<Register> {
    let earlier = |register: &Register| match graph.definition(*register) {
        Definition::Operation(
            Operation::Copy { value, .. }
            | Operation::Cast { value, .. }
            | Operation::Binary {
                op: BinaryOp::Add | BinaryOp::Sub,
                left: value,
                right: Operand::Constant { .. },
                ..
            },
        ) => value.register(),
        Definition::Operation(Operation::Address { base, indices, .. }) if indices.is_empty() => {
            base.register()
        }
        _ => None,
    };
    std::iter::successors(operand.register(), earlier).last()
}

/// How a function calls itself.
#[derive(Default)]
pub struct Recursion {
    /// The blocks whose branch decides whether it does.
    pub tests: FxHashSet<BlockId>,
    /// What the arguments that those tests look at are computed from. Empty if the recursion is a
    /// simple chain, which one merged state follows at less cost than a state for each value.
    pub steering: Registers,
}

impl Recursion {
    pub fn new(graph: &Graph, loops: &Loops, function: FunctionId) -> Self {
        let calls_in = |&block| graph.calls(block).map(move |call| (block, call));
        let mut calls: Vec<_> = graph.order.iter().flat_map(calls_in).collect();
        calls.retain(|(_, call)| graph.callee(call) == Some(function));
        let tests = deciding_blocks(graph, calls.iter().map(|call| call.0).collect());
        if calls.len() < 2
            && calls
                .iter()
                .all(|call| loops.around(call.0).next().is_none())
        {
            return Self {
                tests,
                steering: Registers::default(),
            };
        }
        let conditions = tests.iter().filter_map(|&block| graph.tested(block));
        let tested = slice(graph, conditions.collect(), |_| true);
        let calls: Vec<_> = calls.into_iter().map(|call| call.1).collect();
        let parameters = (0..graph.code.parameters).map(Register::new);
        let varying = parameters.filter(|&parameter| tested.contains(&parameter));
        let seeds = varying
            .flat_map(|parameter| varying_arguments(parameter, &calls))
            .collect();
        let steering = slice(graph, seeds, |register| {
            !is_opaque(graph.definition(register))
        });
        Self { tests, steering }
    }

    /// Whether to split on `register` as soon as it is assigned. Whatever is computed from such
    /// registers is then concrete too.
    pub fn splits_on(&self, graph: &Graph, register: Register) -> bool {
        let definition = graph.definition(register);
        let chooses = matches!(
            definition,
            Definition::Phi(_) | Definition::Operation(Operation::Select { .. })
        );
        self.steering.contains(&register) && (chooses || is_opaque(definition))
    }
}

/// The parameter and what the calls pass for it, unless they all pass it on unchanged.
fn varying_arguments(parameter: Register, calls: &[&Call]) -> Vec<Register> {
    let passed = calls
        .iter()
        .filter_map(|call| call.arguments.get(parameter.index()));
    let mut operands: Vec<_> = passed.map(|argument| argument.value).collect();
    operands.retain(|&operand| operand != Operand::Register(parameter));
    if operands.is_empty() {
        return Vec::new();
    }
    registers(operands).chain([parameter]).collect()
}

/// Whether the value is anything but arithmetic on the operands.
fn is_opaque(definition: Definition) -> bool {
    matches!(
        definition,
        Definition::Parameter
            | Definition::Invoke(_)
            | Definition::Operation(
                Operation::Load { .. } | Operation::Call(_) | Operation::Compare { .. }
            )
    )
}

/// The blocks with one way on that can reach any of `targets` and another that cannot.
fn deciding_blocks(graph: &Graph, mut targets: Vec<BlockId>) -> FxHashSet<BlockId> {
    let mut reaching = FxHashSet::default();
    while let Some(block) = targets.pop() {
        if reaching.insert(block) {
            targets.extend(&graph.predecessors[block.index()]);
        }
    }
    let decides = |&&block: &&BlockId| {
        let some_way = |wanted| {
            graph
                .live_successors(block)
                .any(|to| reaching.contains(&to) == wanted)
        };
        some_way(true) && some_way(false)
    };
    reaching.iter().filter(decides).copied().collect()
}

/// `seeds`, and the operands of every register so found that `follow` accepts.
fn slice(graph: &Graph, mut seeds: Vec<Register>, follow: impl Fn(Register) -> bool) -> Registers {
    let mut found = Registers::default();
    while let Some(register) = seeds.pop() {
        if found.insert(register) && follow(register) {
            seeds.extend(registers(graph.definition(register).operands()));
        }
    }
    found
}
