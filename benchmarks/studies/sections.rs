//! The sections of the results. Each returns its Markdown.

use std::fs;
use std::io::Result;
use std::process::Command;

use serde_json::Value;

use crate::catalogue::{FAMILIES, FILTERED, LARGE, PAPER, SMALL, STORM};
use crate::measure::{Bench, Measurement};
use crate::plot::{Plot, Series};
use crate::table::Table;

const PAPER_ENCODING: &str = "--encoding paper --solver z3";
/// A stage that takes less of a run is left out of its breakdown.
const NOTABLE_SHARE: f64 = 0.05;

fn paper_instances() -> impl Iterator<Item = &'static str> + Clone {
    PAPER.iter().map(|(instance, _)| *instance)
}

fn wanted<'a>(bench: &Bench, instances: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    instances
        .into_iter()
        .filter(|instance| bench.wants(instance))
        .collect()
}

pub fn ladder(bench: &mut Bench) -> Result<String> {
    let mut text = String::new();
    for (title, instances) in [
        ("The paper's sizes", wanted(bench, paper_instances())),
        ("Larger sizes", wanted(bench, LARGE.iter().copied())),
        ("Small studies", wanted(bench, SMALL.iter().copied())),
    ] {
        let mut table = Table::new(&[
            "study",
            "seconds",
            "MB",
            "twin, seconds",
            "twin, MB",
            "seconds by stage",
        ]);
        for instance in instances {
            let study = bench.study(instance, "")?;
            let twin = bench.study(&format!("{instance} BUGGY"), "")?;
            table.row(&[
                &instance,
                &study,
                &study.megabytes,
                &twin,
                &twin.megabytes,
                &stages(&study),
            ]);
        }
        text += &format!("## {title}\n\n{table}\n");
    }
    Ok(text)
}

fn stages(run: &Measurement) -> String {
    let stages = run.report["stats"]["stages"]
        .as_object()
        .into_iter()
        .flatten();
    let notable = stages.filter_map(|(stage, seconds)| {
        let seconds = seconds
            .as_f64()
            .filter(|&s| s >= NOTABLE_SHARE * run.seconds)?;
        Some(format!("{stage} {seconds:.2}"))
    });
    notable.collect::<Vec<_>>().join(", ")
}

pub fn paper(bench: &mut Bench) -> Result<String> {
    let mut table = Table::new(&[
        "study",
        "default",
        "paper's encoding, Z3",
        "ratio",
        "in the paper, on another machine",
    ]);
    let mut ratios = Vec::new();
    for (instance, published) in PAPER {
        if !bench.wants(instance) {
            continue;
        }
        let (ours, theirs) = (
            bench.study(instance, "")?,
            bench.study(instance, PAPER_ENCODING)?,
        );
        let ratio = theirs.seconds / ours.seconds;
        let at_least = if theirs.decided() { "" } else { "> " };
        table.row(&[
            instance,
            &ours,
            &theirs,
            &format!("{at_least}{ratio:.1}"),
            published,
        ]);
        ratios.push(ratio);
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    Ok(format!(
        "## Against the paper's encoding\n\n{table}\nGeometric mean of the ratios: {mean:.1}. \
         A run with no verdict counts with the time at which it stopped.\n"
    ))
}

pub fn solvers(bench: &mut Bench) -> Result<String> {
    let mut table = Table::new(&[
        "study",
        "portfolio",
        "z3",
        "cvc5",
        "yices",
        "portfolio / best",
    ]);
    for instance in wanted(bench, paper_instances().chain(LARGE.iter().copied())) {
        let portfolio = bench.study(instance, "")?;
        // A solver that needs twice as long as the portfolio is not the best: no need to wait.
        let limit = (2.0 * portfolio.seconds)
            .max(3.0)
            .ceil()
            .min(bench.arguments.limit);
        let mut alone = |name| bench.study_within(instance, &format!("--solver {name}"), limit);
        let [z3, cvc5, yices] = [alone("z3")?, alone("cvc5")?, alone("yices")?];
        let decided = [&z3, &cvc5, &yices].into_iter().filter(|run| run.decided());
        let ratio = decided
            .map(|run| portfolio.seconds / run.seconds)
            .reduce(f64::max);
        let ratio = ratio.map_or("–".into(), |ratio| format!("{ratio:.2}"));
        table.row(&[&instance, &portfolio, &z3, &cvc5, &yices, &ratio]);
    }
    Ok(format!("## The portfolio and each solver alone\n\n{table}"))
}

pub fn filtering(bench: &mut Bench) -> Result<String> {
    let mut table = Table::new(&[
        "study",
        "claim",
        "encoding",
        "dropping",
        "seconds",
        "paths kept",
        "paths dropped",
        "error bound",
    ]);
    for (instance, claim, threshold) in FILTERED {
        if !bench.wants(instance) {
            continue;
        }
        for (encoding, options) in [("paper", PAPER_ENCODING), ("auto", "")] {
            for dropping in ["", &format!("--filter {threshold}"), "--prune 0.002"] {
                let run =
                    bench.study(instance, &format!("--claim {claim} {options} {dropping}"))?;
                let (kept, dropped) = (
                    &run.report["stats"]["paths"],
                    &run.report["claims"][0]["omitted"],
                );
                let (paths, error) = (
                    cell(&dropped["dropped_paths"]),
                    cell(&dropped["error_bound"]),
                );
                table.row(&[
                    instance,
                    &format!("`{claim}`"),
                    &encoding,
                    &dropping,
                    &run,
                    &cell(kept),
                    &paths,
                    &error,
                ]);
            }
        }
    }
    Ok(format!("## Path filtering\n\n{table}"))
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => "–".into(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

pub fn concrete(bench: &mut Bench) -> Result<String> {
    let (file, limit) = ("benchmarks/concrete.c", bench.arguments.limit);
    let mut command = bench.verify(limit);
    command.arg(file);
    let run = bench.measure(file, command, limit, "proved")?;
    let millions = run.report["stats"]["instructions"].as_f64().unwrap_or(0.0) / 1e6;
    let mut table = Table::new(&[
        "program",
        "million IR instructions",
        "seconds",
        "million a second",
    ]);
    table.row(&[
        &file,
        &format!("{millions:.1}"),
        &run,
        &format!("{:.1}", millions / run.seconds),
    ]);
    Ok(format!("## Concrete execution\n\n{table}"))
}

pub fn storm(bench: &mut Bench) -> Result<String> {
    let python = || Command::new(&bench.arguments.python);
    let probe = python().args(["-c", "import stormpy"]).output();
    if !probe.is_ok_and(|probe| probe.status.success()) {
        return Ok("## Storm\n\nSkipped: give `--python` a Python that has `stormpy`.\n".into());
    }
    let mut table = Table::new(&[
        "storm.py",
        "seconds",
        "MB",
        "plinko-smt, over 32-bit inputs",
        "seconds",
        "MB",
    ]);
    for (problem, instance) in STORM {
        if !bench.wants(instance) {
            continue;
        }
        let mut command = python();
        command.arg("benchmarks/storm.py").args(problem.split(' '));
        let storm = bench.measure(problem, command, bench.arguments.limit, "proved")?;
        let ours = bench.study(instance, "")?;
        table.row(&[
            problem,
            &storm,
            &storm.megabytes,
            instance,
            &ours,
            &ours.megabytes,
        ]);
    }
    Ok(format!(
        "## Storm\n\n{table}\nThe arguments are `freivalds N BITS` and `reservoir N K VALUES`.\n"
    ))
}

pub fn scaling(bench: &mut Bench) -> Result<String> {
    let mut table = Table::new(&[
        "study",
        "largest size finished",
        "seconds",
        "MB",
        "next size tried",
    ]);
    let mut series = Vec::new();
    for family in FAMILIES {
        if !bench.wants(family.name) {
            continue;
        }
        let (mut points, mut largest, mut next) = (Vec::new(), None, "none".to_owned());
        for &size in family.sizes {
            let run = bench.study(&(family.instance)(size), "")?;
            if !run.decided() {
                next = format!("{size}: {run}");
                break;
            }
            points.push((f64::from(size), run.seconds));
            // Each size costs at least twice the one before.
            let is_last = 2.0 * run.seconds > bench.arguments.limit;
            largest = Some((size, run));
            if is_last {
                break;
            }
        }
        match largest {
            Some((size, run)) => table.row(&[&family.name, &size, &run, &run.megabytes, &next]),
            None => table.row(&[&family.name, &"none", &"", &"", &next]),
        }
        series.push(Series {
            name: family.name.into(),
            points,
        });
    }
    let plot = Plot {
        title: "Time to a verdict",
        x_label: "size",
        x_is_logarithmic: true,
        series,
    };
    fs::write(bench.arguments.output.join("scaling.svg"), plot.svg())?;
    Ok(format!(
        "## Scaling\n\n{table}\n![Time against size](scaling.svg)\n"
    ))
}
