//! Runs the programs under `tests/programs/`, which carry their own commands and expected results.
//!
//! ```c
//! // run: verify -DN=3 --claim 'P(hit) == 1/3'
//! // exit: 4
//! // json: {"fault": {"line": $overrun}}
//! // says: out-of-bounds
//! //
//! // run: eval -DN=2
//! // value: P(hit) = 1/2
//! table[i] = 0; // <- overrun
//! ```
//!
//! `run` starts a command, in the program's folder, with the program as its first file. The lines
//! after it say what to expect; the comment marker may be `//`, `;` or `#`.
//!
//! | line | expects |
//! |---|---|
//! | `exit: N` | this exit code; 0 if there is no such line |
//! | `json: PATTERN` | at least these fields; adds `--json` |
//! | `value: EXPR = V` | this exact value; adds `--json --expr EXPR` |
//! | `says: TEXT`, `never: TEXT` | this text, or its absence, in either output |
//!
//! `$name` stands for the number of the line that ends in `<- name`. A file with no `run` line
//! must be named by another file of its folder, so that no program is skipped in silence.

use std::path::Path;

use serde_json::json;

use crate::support::{Outcome, command, repository};

type Directive<'a> = (&'a str, &'a str);

const KEYWORDS: [&str; 6] = ["run", "exit", "json", "value", "says", "never"];

/// Checks every program in `tests/programs/FOLDER`, and fails at the end if any did.
///
/// With `PROGRAM=text` in the environment, only those whose name has that text are run.
pub fn run_folder(folder: &str) {
    let folder = repository("tests/programs").join(folder);
    let programs = programs_in(&folder);
    assert!(!programs.is_empty(), "{} is empty", folder.display());
    let wanted = std::env::var("PROGRAM").unwrap_or_default();
    let mut failed = Vec::new();
    for (name, text) in programs.iter().filter(|(name, _)| name.contains(&wanted)) {
        let text = with_line_numbers(text);
        let directives = directives(&text);
        let is_companion = || {
            programs
                .iter()
                .any(|(other, text)| other != name && text.contains(name))
        };
        assert!(
            !directives.is_empty() || is_companion(),
            "{name} is never run"
        );
        for case in directives.chunk_by(|_, (keyword, _)| *keyword != "run") {
            if std::panic::catch_unwind(|| check(&folder, name, case)).is_err() {
                failed.push(format!("{name}: {}", case[0].1));
            }
        }
    }
    assert!(failed.is_empty(), "failed: {failed:#?}");
}

fn programs_in(folder: &Path) -> Vec<(String, String)> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let read = |path: &Path| {
        let name = path.file_name().unwrap().to_string_lossy().into();
        (
            name,
            String::from_utf8_lossy(&std::fs::read(path).unwrap()).into(),
        )
    };
    let mut programs: Vec<_> = paths
        .filter(|path| path.is_file())
        .map(|path| read(&path))
        .collect();
    programs.sort();
    programs
}

fn with_line_numbers(text: &str) -> String {
    let labelled = |(line, number): (&str, u32)| {
        Some((format!("${}", line.rsplit_once("<- ")?.1.trim()), number))
    };
    let mut labels: Vec<_> = text.lines().zip(1..).filter_map(labelled).collect();
    // `$read` must not replace the start of `$reader`.
    labels.sort_by_key(|(label, _)| std::cmp::Reverse(label.len()));
    let substitute =
        |text: String, (label, number): &(String, u32)| text.replace(label, &number.to_string());
    labels.iter().fold(text.to_owned(), substitute)
}

fn directives(text: &str) -> Vec<Directive<'_>> {
    let comments = text.lines().filter_map(|line| {
        ["// ", "; ", "# "]
            .iter()
            .find_map(|marker| line.strip_prefix(marker))
    });
    let pairs = comments.filter_map(|comment| comment.split_once(": "));
    pairs
        .filter(|(keyword, _)| KEYWORDS.contains(keyword))
        .collect()
}

fn check(folder: &Path, program: &str, case: &[Directive]) {
    let [("run", line), expectations @ ..] = case else {
        panic!("{program} has an expectation before its first `run`");
    };
    let all = |wanted| {
        expectations
            .iter()
            .filter(move |d| d.0 == wanted)
            .map(|d| d.1.trim())
    };
    let values: Vec<_> = all("value")
        .map(|text| text.rsplit_once(" = ").unwrap())
        .collect();

    let (subcommand, options) = line.split_once(' ').unwrap_or((line, ""));
    let mut command = command(&format!("{subcommand} '{program}' {options}"));
    command.args(
        values
            .iter()
            .flat_map(|(expression, _)| ["--expr", expression]),
    );
    if all("json").chain(all("value")).next().is_some() && !options.contains("--json") {
        command.arg("--json");
    }

    let exit_code = all("exit").next().map_or(0, |code| code.parse().unwrap());
    let outcome = Outcome::of(command.current_dir(folder)).exits(exit_code);
    let outcome = all("says").fold(outcome, Outcome::says);
    let outcome = all("never").fold(outcome, Outcome::never_says);
    let patterns = all("json").map(|pattern| serde_json::from_str(pattern).unwrap());
    let values = values
        .iter()
        .map(|&(expression, value)| json!({"values": {expression: value}}));
    patterns.chain(values).fold(outcome, Outcome::has);
}
