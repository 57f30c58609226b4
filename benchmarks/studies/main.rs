//! Measures the case studies, and prints the results as Markdown.
//!
//! ```text
//! cargo bench --bench studies                                    # everything
//! cargo bench --bench studies -- ladder --only freivalds --limit 10
//! ```
//!
//! Times are of the whole process, compilation included. A wrong verdict fails the benchmark.

mod catalogue;
mod measure;
#[path = "../../src/plot.rs"]
mod plot;
mod sections;
mod table;

use std::fs;
use std::io;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use measure::Bench;

#[derive(Parser)]
struct Arguments {
    /// The sections to run [default: all]
    sections: Vec<Section>,
    /// Run only the rows whose name has this text; repeat it for several
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// The time limit of one run
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0)]
    limit: f64,
    /// The folder for results.md and scaling.svg
    #[arg(long, value_name = "DIR", default_value = env!("CARGO_TARGET_TMPDIR"))]
    output: PathBuf,
    /// The build to measure
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_plinko-smt"))]
    binary: PathBuf,
    /// A Python that has the stormpy package
    #[arg(long, value_name = "PATH", default_value = "python3")]
    python: PathBuf,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Each study and its buggy twin: time, memory and time per stage
    Ladder,
    /// The default encoding against the paper's, at the paper's sizes
    Paper,
    /// The portfolio against each solver alone
    Solvers,
    /// Path filtering and pruning, on and off
    Filtering,
    /// IR instructions a second on a program with no inputs or draws
    Concrete,
    /// The model checker Storm on small input domains
    Storm,
    /// The largest size of each study within the limit, with a plot
    Scaling,
}

fn main() -> io::Result<()> {
    let arguments = Arguments::parse();
    fs::create_dir_all(&arguments.output)?;
    let mut bench = Bench::new(&arguments);
    let mut results = String::new();
    let chosen = match arguments.sections.as_slice() {
        [] => Section::value_variants(),
        chosen => chosen,
    };
    for section in chosen {
        let text = match section {
            Section::Ladder => sections::ladder(&mut bench),
            Section::Paper => sections::paper(&mut bench),
            Section::Solvers => sections::solvers(&mut bench),
            Section::Filtering => sections::filtering(&mut bench),
            Section::Concrete => sections::concrete(&mut bench),
            Section::Storm => sections::storm(&mut bench),
            Section::Scaling => sections::scaling(&mut bench),
        }?;
        println!("{text}");
        results += &format!("{text}\n");
        fs::write(arguments.output.join("results.md"), &results)?;
    }
    eprintln!("The results are in {}", arguments.output.display());
    bench.finish()
}
