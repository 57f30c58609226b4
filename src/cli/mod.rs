//! The command line: a file per subcommand, each with its `Arguments` and their `run`.
//!
//! However a run ends, by a usage error or a panic too, `--json` prints exactly one object.

mod batch;
mod bounds;
mod emit;
mod eval;
mod header;
mod options;
mod question;
mod replay;
mod shell;
mod solve;
mod solvers;
mod suite;
mod tree;
mod verify;

use std::ffi::OsString;
use std::panic;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{Parser, Subcommand};

use crate::error::{Error, Result};
use crate::report::{self, Report};

/// Proves or refutes claims about the probabilities of randomized C, C++ and Rust programs.
#[derive(Parser)]
#[command(name = "plinko-smt", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object on standard output, also on errors
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

const AFTER_HELP: &str = "\
Examples:
  plinko-smt verify harness.c
  plinko-smt verify harness.c -DN=8 --claim 'P(fooled) <= 1/2'
  plinko-smt eval harness.c --expr 'P(win)' --input choice=1
  plinko-smt bounds harness.c --expr 'E(comparisons)'

Exit codes:
  0  every claim is proved, or the command did its job
  1  a claim is refuted
  2  input error
  3  a claim is unknown or vacuous
  4  the program has a fault
  5  internal error";

#[derive(Subcommand)]
enum Command {
    Verify(verify::Verify),
    Eval(eval::Eval),
    Bounds(bounds::Bounds),
    Replay(replay::Replay),
    Tree(tree::Tree),
    Emit(emit::Emit),
    Solve(solve::Solve),
    Suite(suite::Suite),
    Solvers(solvers::Solvers),
    Header(header::Header),
    Completions(shell::Completions),
    Man(shell::Man),
}

impl Command {
    fn run(self) -> Result<Report> {
        match self {
            Self::Replay(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Eval(arguments) => arguments.run(),
            Self::Bounds(arguments) => arguments.run(),
            Self::Tree(arguments) => arguments.run(),
            Self::Emit(arguments) => arguments.run(),
            Self::Solve(arguments) => arguments.run(),
            Self::Suite(arguments) => arguments.run(),
            Self::Solvers(arguments) => arguments.run(),
            Self::Header(arguments) => arguments.run(),
            Self::Completions(arguments) => arguments.run(),
            Self::Man(arguments) => arguments.run(),
        }
    }
}

/// Runs the `plinko-smt` command with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let exit_code = match Cli::try_parse_from(&arguments).map_err(with_better_tip) {
        Ok(cli) => conclude(catch_panic(|| cli.command.run()), cli.json),
        Err(usage) if usage.use_stderr() && arguments.contains(&"--json".into()) => {
            let message = usage.to_string();
            let message = message.trim_start_matches("error: ").trim_end();
            conclude(Err(Error::input(message)), true)
        }
        Err(usage) => usage.exit(),
    };
    exit_code.into()
}

/// For `-O2` or `-std=c11`, clap's own tip would make the flag a file name.
fn with_better_tip(mut usage: clap::Error) -> clap::Error {
    const COMPILER_FLAGS: [&str; 7] = ["-O", "-s", "-f", "-W", "-m", "-U", "-g"];
    if let Some(ContextValue::String(flag)) = usage.get(ContextKind::InvalidArg)
        && COMPILER_FLAGS.contains(&flag.as_str())
    {
        let tip = "a flag for the compiler goes after --cflag, as in `--cflag -O2`";
        usage.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![tip.into()]),
        );
    }
    usage
}

fn conclude(outcome: Result<Report>, as_json: bool) -> u8 {
    let printed = outcome.and_then(|report| report.print(as_json).map(|()| report.exit_code));
    printed.unwrap_or_else(|error| {
        let failure = report::failure(&error);
        if !as_json || failure.print(true).is_err() {
            report::print_aside(&failure.text);
        }
        failure.exit_code
    })
}

fn catch_panic(job: impl FnOnce() -> Result<Report>) -> Result<Report> {
    panic::catch_unwind(panic::AssertUnwindSafe(job)).unwrap_or_else(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Error::internal(message.unwrap_or("a panic")))
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_options_are_consistent() {
        Cli::command().debug_assert();
    }

    #[test]
    fn a_panic_is_an_internal_error() {
        let failure = report::failure(&catch_panic(|| panic!("lost {}", 7)).unwrap_err());
        assert_eq!(failure.exit_code, 5);
        assert_eq!(failure.json["error"]["message"], "internal error: lost 7");
    }
}
