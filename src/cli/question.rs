//! What the commands that ask about a program have in common: their options, and their course
//! from sources to a report.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use num_traits::{One, Signed};

use super::options::{Harness, Limits, Solving};
use crate::supervisor::supervise;
use crate::budget::Budget;
use crate::claim::{self, ExprKind, Operator};
use crate::engine::{Doubt, Encoding, Options, Outcome, PaperOptimisations, Sampling, Session};
use crate::error::{Error, Result};
use crate::frontend;
use crate::report::replay::Replay;
use crate::report::{self, Report, caveats, fault, statistics};
use crate::term::Rational;

#[derive(Args)]
pub struct Question {
    #[command(flatten)]
    pub harness: Harness,
    #[command(flatten)]
    solving: Solving,
    /// How claims are put to the solvers
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = encoding())]
    #[arg(help_heading = "Solving")]
    encoding: Encoding,
    /// The optimisations of --encoding paper [default: simple-guards]
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        help_heading = "Solving"
    )]
    #[arg(alias = "paper-optimizations")]
    paper_optimisations: Vec<Optimisation>,
    /// Have a second solver confirm each solver's proof
    #[arg(long, help_heading = "Solving")]
    cross_check: bool,
    #[command(flatten)]
    omitting: Omitting,
    #[command(flatten)]
    limits: Limits,
    /// Show where the time went, and how large the problem was
    #[arg(long, help_heading = None)]
    stats: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Optimisation {
    None,
    SimpleGuards,
    Algebra,
    Sharing,
}

/// Which runs to leave out. Their probability widens every result, so verdicts stay sound.
#[derive(Args)]
#[command(next_help_heading = "Leaving runs out")]
struct Omitting {
    /// Cut loops that have no bound after N rounds [default: deepen until settled]
    #[arg(long, value_name = "N")]
    unwind: Option<u32>,
    /// Drop the paths that are less likely than this
    #[arg(long, value_name = "EPSILON", value_parser = probability)]
    prune: Option<Rational>,
    /// Drop the classes of plinko_partition that are less likely than this
    #[arg(long, value_name = "THRESHOLD", value_parser = probability)]
    filter: Option<Rational>,
    /// Estimate how likely they are on this many inputs
    #[arg(long, value_name = "N", default_value_t = Sampling::default().inputs)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    sample_inputs: u32,
    /// Make this many runs on each of those inputs
    #[arg(long, value_name = "N", default_value_t = Sampling::default().runs)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    sample_runs: u32,
    /// The seed of that sampling
    #[arg(long, value_name = "N", default_value_t = Sampling::default().seed)]
    seed: u64,
}

impl Question {
    /// Loads the program, puts a question to it with `ask`, and has `show` report the answer.
    pub fn answer<T: Send + 'static>(
        &self,
        ask: impl FnOnce(&mut Session) -> Result<Outcome<T>> + Send + 'static,
        show: impl FnOnce(T, &Budget) -> Result<Report>,
    ) -> Result<Report> {
        self.answer_or(ask, show, report::given_up)
    }

    /// As [`answer`](Self::answer), with `give_up` to report that time or memory ran out first.
    pub fn answer_or<T: Send + 'static>(
        &self,
        ask: impl FnOnce(&mut Session) -> Result<Outcome<T>> + Send + 'static,
        show: impl FnOnce(T, &Budget) -> Result<Report>,
        give_up: impl FnOnce(&Doubt) -> Report,
    ) -> Result<Report> {
        let (sources, options, budget) = (
            self.harness.sources(),
            self.options()?,
            self.limits.budget(),
        );
        let (shared, entry) = (budget.clone(), self.harness.entry.clone());
        let outcome = supervise(&budget, move || {
            let program = frontend::load(&sources, &entry, &shared)?;
            ask(&mut Session::new(program, options, shared)?)
        });
        let (report, counts) = match outcome {
            Ok(Outcome { answer, context }) => {
                let report = match answer {
                    Ok(answer) => show(answer, &budget)?,
                    Err(found) => fault::report(&found, &context.claims, &self.replay()),
                };
                (
                    report.and(caveats::idealised(&context.idealised)),
                    Some(context.statistics),
                )
            }
            Err(Error::Exhausted(resource)) => (
                give_up(&Doubt::Exhausted(resource, budget.current_stage())),
                None,
            ),
            Err(error) => return Err(error),
        };
        Ok(if self.stats {
            report.and(statistics::report(&budget, counts.as_ref()))
        } else {
            report
        })
    }

    pub fn replay(&self) -> Replay {
        Replay(self.harness.arguments())
    }

    fn options(&self) -> Result<Options> {
        let Omitting {
            unwind,
            prune,
            filter,
            sample_inputs,
            sample_runs,
            seed,
        } = &self.omitting;
        Ok(Options {
            solvers: self.solving.solvers.clone(),
            jobs: self.solving.jobs,
            unwind: *unwind,
            encoding: self.encoding()?,
            cross_check: self.cross_check,
            filter: filter.clone(),
            prune: prune.clone(),
            sampling: Sampling {
                seed: *seed,
                inputs: *sample_inputs,
                runs: *sample_runs,
            },
        })
    }

    fn encoding(&self) -> Result<Encoding> {
        let chosen = &self.paper_optimisations;
        match self.encoding {
            encoding if chosen.is_empty() => Ok(encoding),
            Encoding::Paper(_) => Ok(Encoding::Paper(PaperOptimisations {
                simple_guards: chosen.contains(&Optimisation::SimpleGuards),
                algebraic_simplification: chosen.contains(&Optimisation::Algebra),
                formula_sharing: chosen.contains(&Optimisation::Sharing),
            })),
            _ => Err(Error::input("--paper-optimisations needs --encoding paper")),
        }
    }
}

fn encoding() -> impl TypedValueParser<Value = Encoding> {
    PossibleValuesParser::new(Encoding::NAMED.map(|(name, _)| name)).try_map(|chosen| {
        let named = Encoding::NAMED
            .into_iter()
            .find(|(name, _)| *name == chosen);
        named
            .map(|(_, encoding)| encoding)
            .ok_or("no such encoding")
    })
}

/// A decimal or a fraction, read exactly.
fn probability(text: &str) -> Result<Rational, &'static str> {
    let value = match claim::parse_expression(text).map(|parsed| parsed.expr.kind) {
        Ok(ExprKind::Number(value)) => Some(value),
        Ok(ExprKind::Binary(Operator::Divide, ..)) => text.parse().ok(),
        _ => None,
    };
    value
        .filter(|value: &Rational| !value.is_negative() && *value <= Rational::one())
        .ok_or("expected a number from 0 to 1, such as 0.01, 1e-6 or 1/64")
}
