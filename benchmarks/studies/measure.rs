//! Running a command, and measuring it together with every process that it starts.

use std::collections::HashMap;
use std::fmt;
use std::fs;
use std::io::{self, Seek};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::{Arguments, catalogue};

const POLL_INTERVAL: Duration = Duration::from_millis(1);
const POLLS_PER_MEMORY_SAMPLE: u32 = 20;
/// How long past its limit a run may take to report that it gave up.
const GRACE_SECONDS: f64 = 2.0;
/// Runs shorter than this are noisy, so their median is taken.
const SHORT_SECONDS: f64 = 1.0;
const REPEATS_WHEN_SHORT: usize = 3;

#[derive(Clone)]
pub struct Measurement {
    pub seconds: f64,
    /// The largest sum of resident sizes that was sampled.
    pub megabytes: u64,
    /// What the command printed, or null.
    pub report: Value,
    limit: f64,
}

impl Measurement {
    pub fn verdict(&self) -> &str {
        match self.report["verdict"].as_str() {
            Some(verdict) => verdict,
            None if self.timed_out() => "unknown",
            None => "error",
        }
    }

    pub fn decided(&self) -> bool {
        matches!(self.verdict(), "proved" | "refuted") && !self.timed_out()
    }

    pub fn timed_out(&self) -> bool {
        self.seconds >= self.limit
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.timed_out() {
            write!(f, "> {:.0}", self.limit)
        } else if self.decided() {
            write!(f, "{:.2}", self.seconds)
        } else {
            write!(f, "{:.2} ({})", self.seconds, self.verdict())
        }
    }
}

/// Measures each command once, however many sections ask for it, and checks its verdict.
pub struct Bench<'a> {
    pub arguments: &'a Arguments,
    measured: HashMap<String, Measurement>,
    wrong: Vec<String>,
}

impl<'a> Bench<'a> {
    pub fn new(arguments: &'a Arguments) -> Self {
        Self {
            arguments,
            measured: HashMap::new(),
            wrong: Vec::new(),
        }
    }

    pub fn wants(&self, row: &str) -> bool {
        let only = &self.arguments.only;
        only.is_empty() || only.iter().any(|text| row.contains(text))
    }

    pub fn study(&mut self, instance: &str, options: &str) -> io::Result<Measurement> {
        self.study_within(instance, options, self.arguments.limit)
    }

    pub fn study_within(
        &mut self,
        instance: &str,
        options: &str,
        limit: f64,
    ) -> io::Result<Measurement> {
        let mut command = self.verify(limit);
        command
            .args(catalogue::arguments(instance))
            .args(options.split_whitespace());
        let name = format!("{instance} {options}");
        self.measure(&name, command, limit, catalogue::right_verdict(instance))
    }

    /// The `verify` command, without its files.
    pub fn verify(&self, limit: f64) -> Command {
        let mut command = Command::new(&self.arguments.binary);
        command.args([
            "verify",
            "--json",
            "--stats",
            "--timeout",
            &limit.to_string(),
        ]);
        command
    }

    pub fn measure(
        &mut self,
        name: &str,
        mut command: Command,
        limit: f64,
        right: &str,
    ) -> io::Result<Measurement> {
        if let Some(earlier) = self.measured.get(name) {
            return Ok(earlier.clone());
        }
        let mut runs = vec![run(&mut command, limit)?];
        while runs[0].seconds < SHORT_SECONDS && runs.len() < REPEATS_WHEN_SHORT {
            runs.push(run(&mut command, limit)?);
        }
        if let Some(wrong) = runs
            .iter()
            .find(|run| ![right, "unknown"].contains(&run.verdict()))
        {
            self.wrong
                .push(format!("{name}: {}, not {right}", wrong.verdict()));
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let median = runs.swap_remove(runs.len() / 2);
        eprintln!("  {name}: {median}");
        self.measured.insert(name.to_owned(), median.clone());
        Ok(median)
    }

    pub fn finish(self) -> io::Result<()> {
        if self.wrong.is_empty() {
            return Ok(());
        }
        Err(io::Error::other(format!(
            "wrong verdicts: {}",
            self.wrong.join("; ")
        )))
    }
}

fn run(command: &mut Command, limit: f64) -> io::Result<Measurement> {
    let mut output = tempfile::tempfile()?;
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdout(output.try_clone()?).stderr(Stdio::null());
    let start = Instant::now();
    let mut child = command.spawn()?;
    let mut family = Family::of(child.id());
    let (mut polls, mut kilobytes) = (0, 0);
    while child.try_wait()?.is_none() {
        if polls % POLLS_PER_MEMORY_SAMPLE == 0 {
            kilobytes = kilobytes.max(family.resident_kilobytes()?);
        }
        if start.elapsed().as_secs_f64() > limit + GRACE_SECONDS {
            child.kill()?;
        }
        polls += 1;
        sleep(POLL_INTERVAL);
    }
    let seconds = start.elapsed().as_secs_f64();
    output.rewind()?;
    let report = serde_json::from_str(&io::read_to_string(output)?).unwrap_or_default();
    Ok(Measurement {
        seconds,
        megabytes: kilobytes / 1024,
        report,
        limit,
    })
}

/// For each process seen so far, whether it descends from the measured one.
struct Family(HashMap<u32, bool>);

impl Family {
    fn of(root: u32) -> Self {
        Self(HashMap::from([(root, true)]))
    }

    fn contains(&mut self, process: u32) -> bool {
        if let Some(&known) = self.0.get(&process) {
            return known;
        }
        let descends = status(process, "PPid:").is_some_and(|parent| self.contains(parent));
        self.0.insert(process, descends);
        descends
    }

    fn resident_kilobytes(&mut self) -> io::Result<u64> {
        let processes = fs::read_dir("/proc")?
            .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        let members = processes.filter(|&process| self.contains(process));
        Ok(members
            .filter_map(|process| status(process, "VmRSS:"))
            .map(u64::from)
            .sum())
    }
}

/// A number from the status of a process, unless the process has gone.
fn status(process: u32, field: &str) -> Option<u32> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(field))?;
    line.split_whitespace().next()?.parse().ok()
}
