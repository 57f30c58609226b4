//! Child processes that never outlive this one.
//!
//! Every child leads a process [`Group`] of its own, so that it is paused, measured and killed
//! together with whatever it starts. The hazard is our own sudden death, which runs no destructor:
//! each group therefore has a watchdog process that kills it when a pipe from us closes.

mod group;
mod launcher;

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};
use std::thread::{self, JoinHandle};
use std::time::Duration;

pub use group::{Group, Watchdog};
pub use launcher::{Launched, launcher};

use crate::budget::{Budget, resident_bytes};
use crate::error::{Error, Resource, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(1);
const POLLS_PER_MEMORY_CHECK: u32 = 20;

/// Runs `command` to its end with an empty standard input, and collects what it prints.
///
/// A status other than success is not an error here. Running out of `budget` is, and the child's
/// memory counts towards it.
pub fn output(mut command: Command, budget: &Budget) -> Result<Output> {
    let program = command.get_program().display().to_string();
    let cannot_run = |error: io::Error| Error::input(format!("cannot run `{program}`: {error}"));
    command.stdin(Stdio::null()).process_group(0);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());

    let watchdog = Watchdog::start().map_err(cannot_run)?;
    let mut child = command.spawn().map_err(cannot_run)?;
    let group = watchdog.guard(child.id());
    let (stdout, stderr) = (collect(child.stdout.take()), collect(child.stderr.take()));

    let ended = wait_within(&group, budget);
    drop(group);
    let status = child.wait().map_err(cannot_run)?;
    ended?;
    Ok(Output {
        status,
        stdout: stdout.join().unwrap_or_default(),
        stderr: stderr.join().unwrap_or_default(),
    })
}

fn wait_within(group: &Group, budget: &Budget) -> Result<()> {
    loop {
        for _ in 0..POLLS_PER_MEMORY_CHECK {
            if group.has_ended() {
                return Ok(());
            }
            budget.check()?;
            thread::sleep(POLL_INTERVAL);
        }
        if exceeds_memory(budget, || group.resident_bytes()) {
            return Err(Error::Exhausted(Resource::Memory));
        }
    }
}

/// Whether this process and its `children`, in bytes, together hold more than `budget` allows.
pub fn exceeds_memory(budget: &Budget, children: impl FnOnce() -> u64) -> bool {
    let over = |limit| resident_bytes("self").unwrap_or(0) + children() > limit;
    budget.memory_limit().is_some_and(over)
}

fn collect(pipe: Option<impl Read + Send + 'static>) -> JoinHandle<Vec<u8>> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(mut pipe) = pipe {
            // A broken pipe ends the output; the exit status tells the rest.
            let _ = pipe.read_to_end(&mut bytes);
        }
        bytes
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        command
    }

    #[test]
    fn collects_both_streams_beyond_the_size_of_a_pipe() {
        let script = "head -c 200000 /dev/zero >&2; echo done; exit 7";
        let output = output(shell(script), &Budget::unlimited()).unwrap();
        assert_eq!(output.stdout, b"done\n");
        assert_eq!(output.stderr.len(), 200_000);
        assert_eq!(output.status.code(), Some(7));
    }

    #[test]
    fn a_lingering_grandchild_does_not_hold_up_the_result() {
        let output = output(shell("sleep 1000 & echo left"), &Budget::unlimited()).unwrap();
        assert_eq!(output.stdout, b"left\n");
    }

    #[test]
    fn stops_at_the_time_limit() {
        let budget = Budget::new(Some(Duration::from_millis(30)), None);
        let result = output(shell("sleep 1000"), &budget);
        assert!(matches!(result, Err(Error::Exhausted(Resource::Time))));
    }

    #[test]
    fn a_missing_program_is_named() {
        let error = output(Command::new("no-such-program"), &Budget::unlimited()).unwrap_err();
        assert!(error.to_string().contains("`no-such-program`"));
        assert_eq!(error.exit_code(), 2);
    }
}
