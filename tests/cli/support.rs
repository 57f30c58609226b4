//! Running the command, and asserting on what it did.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_plinko-smt");
pub const SOLVERS: [&str; 3] = ["z3", "cvc5", "yices"];

/// Ends a run that hangs. It is no statement about speed.
const PATIENCE: Duration = Duration::from_secs(150);

/// The absolute form of a path within the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The command with the arguments of `line`, split as a shell would, in the repository's root.
pub fn command(line: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(shlex::split(line).expect("balanced quotes"));
    command.current_dir(repository("")).timeout(PATIENCE);
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// Runs `plinko-smt LINE` in the repository's root.
pub fn plinko(line: &str) -> Outcome {
    Outcome::of(&mut command(line))
}

/// A temporary folder to write files and run the command in.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder with `harness.c`, whose `main` has the statements `body`.
    pub fn with_main(body: &str) -> Self {
        let scratch = Self::new();
        let source = format!("#include <plinko.h>\nint main(void) {{\n{body}\n}}\n");
        scratch.write("harness.c", source);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = command(line);
        command.current_dir(self.0.path());
        command
    }

    /// A command line for `sh`, in this folder.
    pub fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .timeout(PATIENCE);
        command
    }

    pub fn plinko(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command(line))
    }
}

/// What a command did. Each assertion shows all of it on failure.
pub struct Outcome {
    line: String,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let words: Vec<_> = command.get_args().map(OsStr::to_string_lossy).collect();
        let line = words.join(" ");
        let output = command.output().unwrap();
        Self {
            line,
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "wrong exit code from {self}");
        self
    }

    /// Asserts that `text` is on standard output or standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.mentions(text), "no {text:?} from {self}");
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.mentions(text), "unwanted {text:?} from {self}");
        self
    }

    /// Asserts that standard output is JSON with at least the fields of `pattern`.
    #[track_caller]
    pub fn has(self, pattern: Value) -> Self {
        assert!(matches(&self.json(), &pattern), "no {pattern} from {self}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_str(&self.stdout) {
            Ok(json) => json,
            Err(error) => panic!("bad JSON ({error}) from {self}"),
        }
    }

    fn mentions(&self, text: &str) -> bool {
        self.stdout.contains(text) || self.stderr.contains(text)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            line,
            code,
            stdout,
            stderr,
        } = self;
        write!(
            f,
            "`{line}`, exit {code:?}\n--- stdout\n{stdout}--- stderr\n{stderr}"
        )
    }
}

/// Objects may have more fields than their pattern; arrays have exactly its elements.
fn matches(actual: &Value, pattern: &Value) -> bool {
    match (actual, pattern) {
        (Value::Object(actual), Value::Object(pattern)) => pattern
            .iter()
            .all(|(key, pattern)| actual.get(key).is_some_and(|field| matches(field, pattern))),
        (Value::Array(actual), Value::Array(pattern)) => {
            actual.len() == pattern.len() && actual.iter().zip(pattern).all(|(a, p)| matches(a, p))
        }
        _ => actual == pattern,
    }
}
