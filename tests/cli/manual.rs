//! The examples of the README and the manual do what they show.
//!
//! Each page runs in a folder of its own that holds `case_studies/`. A code block whose first line
//! is a comment with a file name becomes that file. In a `console` block, each `$` line is run by
//! the shell and must print the lines below it, where `...` stands for anything.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use regex_lite::Regex;

use crate::support::{BINARY, Outcome, Scratch, plinko, repository};

#[test]
fn the_examples_print_what_they_show() {
    let docs = repository("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let commands: usize = pages
        .chain([repository("README.md")])
        .map(|page| run_page(&page))
        .sum();
    assert!(commands > 0);
}

#[test]
fn the_reference_has_every_option() {
    let reference = fs::read_to_string(repository("docs/reference.md")).unwrap();
    let option = Regex::new("--[a-z-]+").unwrap();
    for command in ["verify", "eval", "bounds", "emit", "tree"] {
        for name in option.find_iter(&plinko(&format!("{command} --help")).exits(0).stdout) {
            assert!(
                reference.contains(name.as_str()),
                "{command} {}",
                name.as_str()
            );
        }
    }
}

/// Returns the number of commands that were run.
fn run_page(page: &Path) -> usize {
    let scratch = Scratch::new();
    symlink(repository("case_studies"), scratch.path("case_studies")).unwrap();
    let text = fs::read_to_string(page).unwrap();
    let block = Regex::new(r"(?ms)^```(\w+)\n(.*?)^```$").unwrap();
    let file_name = Regex::new(r"\A(?://|#|;) ([\w-]+\.\w+)\n").unwrap();
    let mut commands = 0;
    for (_, [language, body]) in block.captures_iter(&text).map(|block| block.extract()) {
        if let Some(name) = file_name.captures(body) {
            scratch.write(&name[1], body);
        } else if language == "console" {
            for example in format!("\n{}", body.replace("\\\n", ""))
                .split("\n$ ")
                .skip(1)
            {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                check(&scratch, line, shown);
                commands += 1;
            }
        }
    }
    commands
}

fn check(scratch: &Scratch, line: &str, shown: &str) {
    let folder = Path::new(BINARY).parent().unwrap().display();
    let mut shell = scratch.shell(&format!("exec 2>&1; {line}"));
    let outcome = Outcome::of(shell.env(
        "PATH",
        format!("{folder}:{}", std::env::var("PATH").unwrap()),
    ));
    let pieces = Vec::from_iter(
        steady(shown)
            .split("...")
            .map(|piece| regex_lite::escape(piece.trim())),
    );
    let pattern = Regex::new(&format!(r"(?s)\A{}\z", pieces.join(".*"))).unwrap();
    assert!(
        pattern.is_match(&steady(&outcome.stdout)),
        "the manual shows\n{shown}\nfor {outcome}"
    );
}

/// Without what changes from run to run: times, and who won a race.
fn steady(text: &str) -> String {
    let varying = Regex::new(r#"(?m) *\(([^()]*, )?[\d.]+ s\)$|"(seconds|solver|method)": .*| +$"#);
    varying.unwrap().replace_all(text, "").trim().to_owned()
}
