//! Solvers that misbehave, as shell scripts, and the means to watch what becomes of them.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{BINARY, Outcome, Scratch};

/// Where a scratch folder keeps its solver profiles.
const PROFILES: &str = "backends";

/// Shell that reads a script up to its `check-sat`.
pub const READ_SCRIPT: &str =
    "while read -r line; do case $line in *'(check-sat'*) break;; esac; done";

impl Scratch {
    /// Adds a solver that runs the shell commands `body`, and is started before the real ones.
    pub fn add_solver(&self, name: &str, body: &str) {
        let program = self.write(&format!("{PROFILES}/{name}.sh"), body);
        let arguments = serde_json::json!([program]);
        let profile =
            format!("version = 1\ncommand = '/bin/sh'\narguments = {arguments}\nrank = -9");
        self.write(&format!("{PROFILES}/{name}.toml"), profile);
    }

    /// Adds a solver that gives `answer` to everything.
    pub fn add_liar(&self, name: &str, answer: &str) {
        self.add_solver(name, &format!("{READ_SCRIPT}; echo {answer}"));
    }

    /// Adds the solver `once`, which adds a line to the file `starts` whenever it starts.
    pub fn add_solver_that_hangs_on_its_second_start(&self, answer: &str) {
        let hang = "echo >>starts; [ $(wc -l <starts) = 2 ] && sleep 1000";
        self.add_solver("once", &format!("{hang}; {READ_SCRIPT}; echo {answer}"));
    }

    /// Adds an executable file that does nothing.
    pub fn add_program(&self, name: &str) {
        let permissions = std::fs::Permissions::from_mode(0o755);
        std::fs::set_permissions(self.write(name, "#!/bin/sh\n"), permissions).unwrap();
    }

    /// Runs `plinko-smt LINE` with the added solvers.
    pub fn with_mocks(&self, line: &str) -> Outcome {
        Outcome::of(
            self.command(line)
                .env("PLINKO_SMT_BACKENDS", self.path(PROFILES)),
        )
    }

    /// Starts `plinko-smt LINE` with the added solvers, and sends it SIGKILL at `moment`.
    pub fn kill_when(&self, line: &str, moment: impl Fn() -> bool) {
        let mut command = Command::new(BINARY);
        command.args(line.split(' ')).current_dir(self.path(""));
        command.env("PLINKO_SMT_BACKENDS", self.path(PROFILES));
        let mut tool = command.stdout(Stdio::null()).spawn().unwrap();
        wait_until(moment);
        tool.kill().unwrap();
        tool.wait().unwrap();
    }

    /// Runs `plinko-smt LINE --list-jobs` through GNU parallel, last job first.
    pub fn run_in_parallel(&self, line: &str) -> usize {
        let list = self.plinko(&format!("{line} --list-jobs")).exits(0).stdout;
        let jobs = Vec::from_iter(list.lines().rev());
        let mut parallel = assert_cmd::Command::new("parallel");
        parallel
            .current_dir(self.path(""))
            .env("PARALLEL_HOME", self.path(""));
        Outcome::of(parallel.write_stdin(jobs.join("\n"))).exits(0);
        jobs.len()
    }

    /// The lines of a file that may not exist yet.
    pub fn lines(&self, name: &str) -> Vec<String> {
        let text = std::fs::read_to_string(self.path(name)).unwrap_or_default();
        text.lines().map(str::to_owned).collect()
    }
}

/// The letter for a process's state, such as `T` for stopped; `None` once it is dead.
pub fn state_of(process: &str) -> Option<char> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let state = status
        .lines()
        .find_map(|line| line.strip_prefix("State:"))?;
    state
        .trim()
        .chars()
        .next()
        .filter(|state| !"ZX".contains(*state))
}

#[track_caller]
pub fn wait_until(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}
