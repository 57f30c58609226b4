//! How printing SMT-LIB scales with the size of the DAG: `cargo bench --bench printing`.
//!
//! Each size runs in a process of its own, so that its peak memory is its own.

use std::process::Command;
use std::time::Instant;

use plinko_smt::{Dag, Node, Operation, Result, Type};

const SIZES: [usize; 4] = [100_000, 200_000, 500_000, 1_000_000];
/// How many recent nodes a new one picks its operands from. This makes the DAG deep and shared.
const WINDOW: usize = 64;

fn main() -> Result<()> {
    if let Some(size) = std::env::args().find_map(|argument| argument.parse().ok()) {
        return measure(size);
    }
    println!("| nodes | build (s) | print (s) | print (ns a node) | script (MB) | peak (MB) |");
    println!("|--:|--:|--:|--:|--:|--:|");
    let program = std::env::current_exe().expect("a path to this program");
    for size in SIZES {
        let status = Command::new(&program).arg(size.to_string()).status();
        assert!(status.is_ok_and(|status| status.success()));
    }
    Ok(())
}

fn measure(size: usize) -> Result<()> {
    let start = Instant::now();
    let mut dag = Dag::default();
    let assertion = build(&mut dag, size)?;
    let building = start.elapsed().as_secs_f64();

    let start = Instant::now();
    let text = dag.to_smtlib(&[assertion])?;
    let printing = start.elapsed().as_secs_f64();

    let nodes = text.matches("(bv").count();
    let each = printing * 1e9 / nodes as f64;
    let (script, peak) = (text.len() as f64 / 1e6, peak_bytes() / 1e6);
    println!("| {nodes} | {building:.2} | {printing:.2} | {each:.0} | {script:.1} | {peak:.0} |");
    Ok(())
}

/// Each node uses the one before it, so all are printed. Division keeps the constructors from
/// simplifying any of them away.
fn build(dag: &mut Dag, size: usize) -> Result<Node> {
    let mut random = fastrand::Rng::with_seed(0);
    let variables = (0..WINDOW).map(|_| dag.variable("x", Type::Bits(32)));
    let mut nodes = variables.collect::<Result<Vec<_>>>()?;
    let mut last = dag.variable("y", Type::Bits(32))?;
    for step in 0..size {
        let recent = nodes[nodes.len() - 1 - random.usize(..WINDOW)];
        nodes.push(last);
        let operation = [Operation::Divide, Operation::BitXor][step % 2];
        last = dag.apply(operation, &[last, recent])?;
    }
    dag.apply(Operation::Less, &[last, nodes[0]])
}

fn peak_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("Linux");
    let field = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kilobytes = field.and_then(|field| field.split_whitespace().next()?.parse::<f64>().ok());
    kilobytes.expect("a peak size") * 1024.0
}
