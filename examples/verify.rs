// Loads a harness, decides two claims about it, and writes one of them as SMT-LIB.

use plinko_smt::{Harness, Settings, Sources, Verdict};

fn main() -> plinko_smt::Result<()> {
    let mut sources = Sources::default();
    sources
        .files
        .push(concat!(env!("CARGO_MANIFEST_DIR"), "/case_studies/monty_hall.c").into());
    let harness = Harness::load(&sources, Settings::default())?;

    let verdicts = harness.verify(&["P(win) >= 1/3", "P(win) == 2/3"])?;
    assert_eq!(verdicts[0].1, Verdict::Proved);
    let Verdict::Refuted(counterexample) = &verdicts[1].1 else {
        panic!("staying wins only one game in three");
    };
    assert!(
        counterexample
            .inputs
            .contains(&("door_switch".into(), vec![0.into()]))
    );
    println!("{} fails for {:?}", verdicts[1].0, counterexample.inputs);

    let scripts = harness.emit(&["P(win) == 2/3"])?;
    assert!(scripts[0].contains("(check-sat)"));
    print!("{}", scripts[0]);
    Ok(())
}
