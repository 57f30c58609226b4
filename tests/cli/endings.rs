//! Ctrl-C and a closed pipe end a run cleanly.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::{BINARY, Scratch, repository};

#[test]
fn an_interrupt_leaves_nothing_behind() {
    let scratch = Scratch::with_main("volatile unsigned long spins = 0; for (;;) spins++;");
    let temporary = Scratch::new();
    let is_empty = || temporary.path("").read_dir().unwrap().next().is_none();
    let mut command = Command::new(BINARY);
    command
        .args(["verify", "--claim", "1 > 0", "--timeout", "60"])
        .arg(scratch.path("harness.c"));
    let mut child = command.env("TMPDIR", temporary.path("")).spawn().unwrap();
    while is_empty() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    scratch
        .shell(&format!("kill -INT {}", child.id()))
        .assert()
        .success();
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
    assert!(is_empty());
}

#[test]
fn a_closed_pipe_keeps_the_exit_code_and_says_nothing() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(BINARY);
    command
        .args(["verify", "-DBUGGY"])
        .arg(repository("case_studies/monty_hall.c"));
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), output.stderr.as_slice()),
        (Some(1), &b""[..])
    );
}
