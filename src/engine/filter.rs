//! The paper's path filtering: estimates the weight of each class of runs by sampling, and drops
//! the light ones. Their true mass widens every interval, so a bad estimate costs only precision.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::oracle::Possibility;
use super::study::{Path, Study, across_runs};
use super::{Class, Sampling};
use crate::error::{Diagnostic, Result};
use crate::exec::{End, Oracle};
use crate::search::{Assignment, Domains};
use crate::term::{Evaluator, Rational, Term, Terms, Value, to_signed};

const MAX_CLASSES: usize = 1024;
/// How many random inputs to draw for each admitted one that is wanted.
const TRIES_PER_INPUT: u32 = 16;

pub fn drop_light_classes(
    study: &mut Study,
    threshold: &Rational,
    sampling: Sampling,
) -> Result<()> {
    study.adviser.searcher.budget.enter("filtering paths");
    let (terms, mut rng) = (&mut study.terms, Rng::with_seed(sampling.seed));
    let (runs, zero) = (&study.execution.runs, terms.bits(64, 0));
    let class = across_runs(terms, runs, zero, |run| {
        (run.end == End::Finished).then_some(run.partition)
    });
    let finished = terms.or_all(study.paths.iter().map(|path| path.condition));
    let mut inputs = random_inputs(terms, study.admitted, class, sampling, &mut rng);
    // A rare class is likeliest at an input that was chosen for it.
    let examples = examples_by_class(study)?;
    let mut most: BTreeMap<u128, u32> = examples.keys().map(|&id| (id, 0)).collect();
    inputs.extend(examples.into_values().flatten());
    let terms = &study.terms;
    let mut evaluator = Evaluator::new(terms, &[class, finished]);
    for input in &inputs {
        let mut counts: BTreeMap<u128, u32> = BTreeMap::new();
        for _ in 0..sampling.runs {
            study.adviser.searcher.budget.check()?;
            evaluator.reset();
            let mut choose = |variable, parameters: &[u128]| {
                sample(terms, variable, parameters, input, &mut rng)
            };
            if evaluator.value(finished, &mut choose).is_true() {
                *counts
                    .entry(evaluator.value(class, &mut choose).bits())
                    .or_default() += 1;
            }
        }
        most.iter_mut()
            .for_each(|(id, most)| *most = counts.get(id).map_or(*most, |count| *count.max(most)));
    }
    for (id, count) in most {
        let estimated_weight = Rational::new(count.into(), sampling.runs.max(1).into());
        study.omissions.classes.push(Class {
            id: to_signed(id, 64) as i64,
            dropped: estimated_weight < *threshold,
            estimated_weight,
        });
    }
    omit_dropped_classes(study);
    Ok(())
}

/// Each class that may occur, with an input for it if one is found.
fn examples_by_class(study: &mut Study) -> Result<BTreeMap<u128, Option<Assignment>>> {
    let Study {
        terms,
        adviser,
        execution,
        paths,
        admitted,
        ..
    } = study;
    let mut examples = BTreeMap::new();
    for path in paths {
        let (class, conditions) = (
            execution.runs[path.run].partition,
            [*admitted, path.condition],
        );
        let ids = match terms.possible_values(class, MAX_CLASSES) {
            Some(ids) => ids,
            None => adviser
                .values(terms, &conditions, class, MAX_CLASSES)?
                .ok_or_else(|| {
                    let message = format!(
                        "--filter cannot show that there are at most {MAX_CLASSES} classes"
                    );
                    Diagnostic::new(message).help("pass fewer distinct values to plinko_partition")
                })?,
        };
        for id in ids {
            if let None | Some(None) = examples.get(&id) {
                let within = terms.equals(class, id);
                match adviser.satisfy(terms, &[&conditions[..], &[within]].concat())? {
                    Possibility::Example(example) => examples.insert(id, Some(example)),
                    Possibility::Unsure => examples.insert(id, None),
                    Possibility::Impossible => None,
                };
            }
        }
    }
    Ok(examples)
}

fn random_inputs(
    terms: &mut Terms,
    admitted: Term,
    class: Term,
    sampling: Sampling,
    rng: &mut Rng,
) -> Vec<Assignment> {
    let domains = Domains::of(terms, &[admitted, class], admitted);
    let mut evaluator = Evaluator::new(terms, &[admitted]);
    let candidates = (0..sampling.inputs.saturating_mul(TRIES_PER_INPUT))
        .map(|_| domains.assign(|_, range| rng.u128(..=range.span())));
    let is_admitted = |input: &Assignment| evaluator.holds(admitted, input);
    candidates
        .filter(is_admitted)
        .take(sampling.inputs as usize)
        .collect()
}

fn sample(
    terms: &Terms,
    variable: Term,
    parameters: &[u128],
    inputs: &Assignment,
    rng: &mut Rng,
) -> Value {
    let bits = match *parameters {
        [greatest] => rng.u128(..=greatest),
        [numerator, denominator] => u128::from(
            (1..=denominator).contains(&numerator) && rng.u128(..denominator) < numerator,
        ),
        _ => inputs.get(&variable).map_or(0, Value::bits),
    };
    Value::of(terms.sort(variable), bits)
}

fn omit_dropped_classes(study: &mut Study) {
    for Path { condition, run } in std::mem::take(&mut study.paths) {
        let (terms, class) = (&mut study.terms, study.execution.runs[run].partition);
        let dropped = study.omissions.classes.iter().filter(|class| class.dropped);
        let matches: Vec<_> = dropped
            .map(|dropped| terms.equals(class, dropped.id as u128))
            .collect();
        let is_dropped = terms.or_all(matches);
        study.omissions.dropped_paths += usize::from(is_dropped == Term::TRUE);
        for (paths, holds) in [(&mut study.omitted, true), (&mut study.paths, false)] {
            let part = terms.literal(is_dropped, holds);
            let condition = terms.and(condition, part);
            paths.extend((condition != Term::FALSE).then_some(Path { condition, run }));
        }
    }
}
