//! What the commands that ask about a program have in common: their options, and their course
//! from sources to a report.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use num_traits::{One, Signed};

use super::options::{Harness, Limits, Solving};
use crate::budget::Budget;
use crate::claim::{self, ExprKind, Operator};
use crate::engine::{Doubt, Encoding, Options, Outcome, PaperOptimisations, Sampling, Session};
use crate::error::{Error, Result};
use crate::frontend;
use crate::report::replay::Replay;
use crate::report::{self, Report, caveats, fault, statistics};
use crate::supervisor::supervise;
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
    pub fn answer<T>(
        &self,
        ask: impl FnOnce(&mut Session) -> Result<Outcome<T>> + Send + 'static,
        show: impl FnOnce(T, &Budget) -> Result<Report> + Send + 'static,
    ) -> Result<Report> {
        self.answer_or(ask, show, report::given_up)
    }

    /// As [`answer`](Self::answer), with `give_up` to report that there is no answer.
    pub fn answer_or<T>(
        &self,
        ask: impl FnOnce(&mut Session) -> Result<Outcome<T>> + Send + 'static,
        show: impl FnOnce(T, &Budget) -> Result<Report> + Send + 'static,
        give_up: impl FnOnce(&Doubt) -> Report,
    ) -> Result<Report> {
        let (harness, options, replay) = (self.harness.clone(), self.options()?, self.replay());
        let budget = self.limits.budget();
        let shared = budget.clone();
        let reported = supervise(&budget, move || {
            let program = frontend::load(&harness.sources(), &harness.entry, &shared)?;
            let Outcome { answer, context } =
                ask(&mut Session::new(program, options, shared.clone())?)?;
            let report = match answer {
                Ok(answer) => show(answer, &shared)?,
                Err(found) => fault::report(&found, &context.claims, &replay),
            };
            let report = report.and(caveats::idealised(&context.idealised));
            Ok((report, Some(context.statistics)))
        });
        let (report, counts) = reported.or_else(|error| {
            let doubt = match error {
                Error::Exhausted(resource) => Doubt::Exhausted(resource, budget.current_stage()),
                Error::Undecided(reason) => Doubt::GaveUp(reason),
                error => return Err(error),
            };
            Ok((give_up(&doubt), None))
        })?;
        if !self.stats {
            return Ok(report);
        }
        Ok(report.and(statistics::report(&budget, counts.as_ref())))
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
