// Builds a formula with no program behind it, and compiles it to SMT-LIB.
//
// As a tree the formula would have over 2^50 nodes. As a DAG, and as a script, it is small.

use plinko_smt::{Dag, Operation, Type};

fn main() -> plinko_smt::Result<()> {
    let mut dag = Dag::default();
    let (seed, key) = (
        dag.variable("seed", Type::Bits(16))?,
        dag.variable("key", Type::Bits(16))?,
    );
    let mut state = seed;
    for _ in 0..50 {
        let keyed = dag.apply(Operation::Add, &[state, key])?;
        let quotient = dag.apply(Operation::Divide, &[state, key])?;
        state = dag.apply(Operation::BitXor, &[keyed, quotient])?;
    }
    let returns_to_seed = dag.apply(Operation::Equal, &[state, seed])?;

    let script = dag.to_smtlib(&[returns_to_seed])?;
    assert!(script.contains("(set-logic QF_BV)"));
    assert_eq!(script.matches("bvudiv").count(), 50);
    print!("{script}");
    Ok(())
}
