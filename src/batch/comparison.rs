//! Scores in the manner of SMT-COMP, and the files that a run of `solve` leaves.
//!
//! An answer is wrong if it contradicts the script's `:status`. Where there is none and the solvers
//! disagree, nobody can be blamed, and nobody is credited.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use serde_json::json;

use super::records;
use super::solve::{Attempt, Outcome, conflict};
use crate::error::{Error, Result};
use crate::files;
use crate::plot::{Plot, Series};
use crate::smt::Status;
use crate::stored::Version;

const COLUMNS: [&str; 7] = [
    "file", "solver", "answer", "seconds", "status", "outcome", "reason",
];

pub struct Comparison<'a> {
    scripts: &'a [Vec<Attempt>],
    /// Best first, and the virtual best solver last.
    pub scores: Vec<Score>,
}

#[derive(Serialize)]
pub struct Score {
    pub solver: String,
    pub solved: usize,
    pub wrong: usize,
    pub unsolved: usize,
    /// The seconds for the solved scripts, plus twice the time limit for each of the others.
    pub par2: f64,
    /// The seconds for each solved script, ascending.
    #[serde(skip)]
    times: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Mark {
    Solved(f64),
    Wrong,
    Unsolved,
}

impl<'a> Comparison<'a> {
    /// With `each_alone` there is a score for each solver; otherwise one, for the portfolio.
    /// Without a time limit, the longest attempt stands in for it.
    pub fn of(scripts: &'a [Vec<Attempt>], each_alone: bool, limit: Option<Duration>) -> Self {
        let longest = || {
            scripts
                .iter()
                .flatten()
                .map(|a| a.seconds)
                .fold(0.0, f64::max)
        };
        let limit = limit.map_or_else(longest, |limit| limit.as_secs_f64());
        let scored = scripts
            .iter()
            .filter(|attempts| attempts[0].outcome != Outcome::Refused);
        let marks = Vec::from_iter(scored.map(|attempts| marks(attempts)));

        let score = |(column, attempt): (usize, &Attempt)| {
            let solver = attempt.solver.as_deref().filter(|_| each_alone);
            let marks = marks.iter().map(|row| row[column]);
            Score::of(solver.unwrap_or("portfolio"), marks, limit)
        };
        let mut scores = Vec::from_iter(scripts[0].iter().enumerate().map(score));
        scores.sort_by(|a, b| {
            let by_counts = (a.wrong, a.unsolved).cmp(&(b.wrong, b.unsolved));
            by_counts.then(a.par2.total_cmp(&b.par2))
        });
        if each_alone {
            scores.push(Score::of(
                "virtual best",
                marks.iter().map(|row| best(row)),
                limit,
            ));
        }
        Self { scripts, scores }
    }

    /// Writes the table of all attempts, the scores and the plot, and returns their paths.
    pub fn write(&self, folder: &Path) -> Result<[PathBuf; 3]> {
        let paths = ["results.csv", "summary.json", "cactus.svg"].map(|name| folder.join(name));
        let [table, summary, plot] = &paths;
        let csv = self
            .csv()
            .map_err(|error| Error::internal(error.to_string()))?;
        files::write_whole(table, &csv)?;
        let conflicts = Vec::from_iter(self.scripts.iter().filter_map(|row| conflict(row)));
        let scores =
            json!({ "version": Version, "scores": self.scores, "disagreements": conflicts });
        records::write_json(summary, &scores)?;
        files::write_whole(plot, self.cactus().as_bytes())?;
        records::sweep_drafts(folder);
        Ok(paths)
    }

    fn csv(&self) -> csv::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(COLUMNS)?;
        for attempt in self.scripts.iter().flatten() {
            let optional = |text: &Option<String>| text.as_deref().map(text_cell);
            writer.serialize((
                text_cell(&attempt.file),
                optional(&attempt.solver),
                attempt.answer,
                attempt.seconds,
                attempt.status,
                attempt.outcome,
                optional(&attempt.reason),
            ))?;
        }
        Ok(writer
            .into_inner()
            .map_err(csv::IntoInnerError::into_error)?)
    }

    fn cactus(&self) -> String {
        let series = |score: &Score| Series {
            name: score.solver.clone(),
            points: (1..)
                .map(f64::from)
                .zip(score.times.iter().copied())
                .collect(),
        };
        let plot = Plot {
            title: "Scripts solved within a time",
            x_label: "scripts solved",
            x_is_logarithmic: false,
            series: self.scores.iter().map(series).collect(),
        };
        plot.svg()
    }
}

impl Score {
    fn of(solver: &str, marks: impl Iterator<Item = Mark>, limit: f64) -> Self {
        let (mut times, mut wrong, mut unsolved) = (Vec::new(), 0, 0);
        for mark in marks {
            match mark {
                Mark::Solved(seconds) => times.push(seconds),
                Mark::Wrong => wrong += 1,
                Mark::Unsolved => unsolved += 1,
            }
        }
        times.sort_by(f64::total_cmp);
        Self {
            solver: solver.to_owned(),
            solved: times.len(),
            wrong,
            unsolved,
            par2: times.iter().sum::<f64>() + 2.0 * limit * (wrong + unsolved) as f64,
            times,
        }
    }
}

fn marks(attempts: &[Attempt]) -> Vec<Mark> {
    let disputed = conflict(attempts).is_some();
    let mark = |attempt: &Attempt| match (attempt.answer, attempt.status) {
        (Status::Unknown, _) => Mark::Unsolved,
        (_, Status::Unknown) if disputed => Mark::Unsolved,
        (Status::Sat, Status::Unsat) | (Status::Unsat, Status::Sat) => Mark::Wrong,
        _ => Mark::Solved(attempt.seconds),
    };
    attempts.iter().map(mark).collect()
}

fn best(marks: &[Mark]) -> Mark {
    let times = marks.iter().filter_map(|mark| match mark {
        Mark::Solved(seconds) => Some(*seconds),
        _ => None,
    });
    times.reduce(f64::min).map_or(Mark::Unsolved, Mark::Solved)
}

/// A spreadsheet runs a cell that starts like a formula, quoted or not, unless a `'` comes first.
fn text_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;
    use Status::{Sat, Unknown, Unsat};

    fn script(status: Status, answers: [(Status, f64); 2]) -> Vec<Attempt> {
        let attempt = |(solver, (answer, seconds)): (&str, _)| Attempt {
            file: "a.smt2".to_owned(),
            answer,
            solver: Some(solver.to_owned()),
            seconds,
            status,
            outcome: Outcome::Answered,
            reason: None,
        };
        ["hasty", "steady"]
            .into_iter()
            .zip(answers)
            .map(attempt)
            .collect()
    }

    #[test]
    fn a_wrong_answer_ranks_below_any_number_of_timeouts() {
        let scripts = [
            script(Sat, [(Sat, 1.0), (Sat, 3.0)]),
            script(Sat, [(Unsat, 0.5), (Sat, 4.0)]),
            script(Unknown, [(Unsat, 2.0), (Unknown, 10.0)]),
            script(Unknown, [(Unsat, 0.25), (Unknown, 10.0)]),
            script(Unknown, [(Sat, 1.0), (Unsat, 1.0)]),
        ];
        let scores = Comparison::of(&scripts, true, Some(Duration::from_secs(10))).scores;
        let rows = scores
            .iter()
            .map(|s| (&*s.solver, s.solved, s.wrong, s.unsolved, s.par2));
        let expected = [
            ("steady", 2, 0, 3, 67.0),
            ("hasty", 3, 1, 1, 43.25),
            ("virtual best", 4, 0, 1, 27.25),
        ];
        assert_eq!(Vec::from_iter(rows), expected);
    }
}
