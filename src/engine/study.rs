//! One execution without faults, as a probability space for each admitted input.

use num_bigint::BigInt;

use super::audit::{Audit, Mode};
use super::oracle::Adviser;
use super::{Encoding, Fault, InputValue, Inputs, Omissions, Options, filter};
use crate::claim::nearest;
use crate::error::{Diagnostic, Error, Place, Result};
use crate::exec::{Assumption, End, Execution, Run, Settings, Unwind};
use crate::normal::{Arrays, split_draws};
use crate::search::Assignment;
use crate::sum::Summation;
use crate::term::{Evaluator, Sort, Term, TermMap, Terms, to_signed};

/// The terms of the runs and the assumptions hold no array and no undefined value.
pub struct Study {
    pub terms: Terms,
    pub execution: Execution,
    pub adviser: Adviser,
    pub summation: Summation,
    pub encoding: Encoding,
    /// Over inputs alone.
    pub admitted: Term,
    /// The runs that count in full.
    pub paths: Vec<Path>,
    /// The runs that were cut off, pruned or filtered out.
    pub omitted: Vec<Path>,
    /// Whether `klee_assume` drops runs, so that the paths weigh less than 1.
    pub drops_runs: bool,
    pub omissions: Omissions,
    /// Conditions under which there is a fault, where the audit was not complete.
    pub open_faults: Vec<Term>,
}

#[derive(Clone, Copy)]
pub struct Path {
    pub condition: Term,
    /// Its place among the execution's runs.
    pub run: usize,
}

impl Study {
    pub fn new(
        mut terms: Terms,
        execution: Execution,
        mut adviser: Adviser,
        settings: &Settings,
        options: &Options,
        mode: Mode,
    ) -> Result<Result<Self, Box<Fault>>> {
        let mut audit = Audit {
            terms: &mut terms,
            execution: &execution,
            adviser: &mut adviser,
            mode,
            open: Vec::new(),
        };
        if let Some(fault) = audit.find_fault()? {
            return Ok(Err(fault));
        }
        let (Unwind::Exactly(unwind) | Unwind::Deepening(unwind)) = settings.unwind;
        let mut study = Self {
            open_faults: audit.open,
            terms,
            execution,
            adviser,
            summation: Summation::default(),
            encoding: options.encoding,
            admitted: Term::TRUE,
            paths: Vec::new(),
            omitted: Vec::new(),
            drops_runs: false,
            omissions: Omissions {
                unwind,
                ..Omissions::default()
            },
        };
        study.adviser.searcher.budget.enter("simplifying");
        study.clean()?;
        let kept = study.admit()?;
        study.check_names(settings)?;
        study.sort_runs(kept, settings.merge);
        if let Some(threshold) = &options.filter {
            filter::drop_light_classes(&mut study, threshold, options.sampling)?;
        }
        Ok(Ok(study))
    }

    /// Whether following loops further would tell more.
    pub fn is_cut_off(&self) -> bool {
        !self.omissions.cut_off.is_empty()
    }

    /// Whether some runs were not followed to their end.
    pub fn has_unfinished_runs(&self) -> bool {
        self.omitted
            .iter()
            .any(|path| self.run(path).end != End::Finished)
    }

    /// Says where the harness made the claim that `error` points into, if it did.
    pub fn locate(&self, mut error: Error) -> Error {
        if let Error::Input(diagnostic) = &mut error
            && let Some(Place::Text { name, text, .. }) = &mut diagnostic.place
            && let Some((_, Some(location))) = self
                .execution
                .claims
                .iter()
                .find(|(claim, _)| claim == text)
        {
            *name = format!("{location}, {name}");
        }
        error
    }

    pub fn run(&self, path: &Path) -> &Run {
        &self.execution.runs[path.run]
    }

    /// The condition that a run finishes, and the value of `name` that it then has.
    pub fn finished_value(&mut self, name: &str) -> (Term, Term) {
        let Self {
            terms,
            execution,
            paths,
            omitted,
            ..
        } = self;
        let finished = paths
            .iter()
            .chain(&*omitted)
            .filter(|path| execution.runs[path.run].end == End::Finished);
        let (mut conditions, mut merged) = (Vec::new(), None);
        for path in finished {
            let value = value_on(terms, &execution.runs[path.run], name);
            merged = Some(merged.map_or(value, |others| terms.ite(path.condition, value, others)));
            conditions.push(path.condition);
        }
        (
            terms.or_all(conditions),
            merged.unwrap_or_else(|| terms.bits(64, 0)),
        )
    }

    /// The audit has shown that no result depends on an undefined value, so 0 will do for each.
    fn clean(&mut self) -> Result<()> {
        let Self {
            terms,
            execution: Execution {
                runs, assumptions, ..
            },
            adviser,
            ..
        } = self;
        let is_plain = |&holds: &Term| {
            !terms.depends_on_draws(holds)
                && !terms.depends_on_arrays(holds)
                && !terms.depends_on_undefined(holds)
        };
        let mut arrays = Arrays::assuming(
            assumptions
                .iter()
                .map(|assumption| assumption.holds)
                .filter(is_plain)
                .collect(),
        );
        let mut slots: Vec<&mut Term> = assumptions
            .iter_mut()
            .map(|assumption| &mut assumption.holds)
            .collect();
        for Run {
            guard,
            events,
            values,
            observed,
            partition,
            ..
        } in runs
        {
            slots.extend(guard.iter_mut().map(|branch| &mut branch.condition));
            slots.extend(
                events
                    .values_mut()
                    .chain(values.values_mut())
                    .chain([observed, partition]),
            );
        }
        let mut done = TermMap::default();
        let mut zeroed = |terms: &mut Terms, term| match terms.operands(term) {
            _ if !terms.depends_on_undefined(term) => Some(term),
            operands => operands.is_empty().then(|| terms.constant_like(term, 0)),
        };
        for slot in slots {
            let resolved = arrays.resolve(terms, *slot, &adviser.searcher.budget)?;
            *slot = terms.rewrite(resolved, &mut done, &mut zeroed);
        }
        Ok(())
    }

    /// Works out which inputs are admitted, and returns the condition that a run is not dropped.
    fn admit(&mut self) -> Result<Term> {
        let terms = &mut self.terms;
        let (random, fixed): (Vec<_>, Vec<_>) = self
            .execution
            .assumptions
            .iter()
            .partition(|assumption| terms.depends_on_draws(assumption.holds));
        self.admitted = terms.and_all(fixed.iter().map(|assumption| assumption.holds));
        let (mut kept, mut failures) = (Term::TRUE, Vec::new());
        for assumption in random {
            if assumption.drops_runs {
                kept = terms.and(kept, assumption.holds);
            } else {
                let fails = terms.not(assumption.holds);
                failures.push((terms.and(kept, fails), assumption.clone()));
            }
        }
        self.drops_runs = kept != Term::TRUE;
        if !failures.is_empty() {
            self.admit_on_every_draw(kept, &failures)?;
        }
        Ok(kept)
    }

    /// Assumptions that mention draws must still hold on all runs of an input, or on none.
    fn admit_on_every_draw(&mut self, kept: Term, failures: &[(Term, Assumption)]) -> Result<()> {
        let terms = &mut self.terms;
        let rejected = terms.or_all(failures.iter().map(|&(fails, _)| fails));
        let unfinished = across_runs(terms, &self.execution.runs, Term::FALSE, |run| {
            (run.end != End::Finished).then_some(Term::TRUE)
        });
        let [not_rejected, finished] = [rejected, unfinished].map(|condition| terms.not(condition));
        let accepted = terms.and_all([kept, not_rejected, finished]);
        let [sometimes_rejected, sometimes_accepted] =
            [self.can_happen(rejected)?, self.can_happen(accepted)?];
        let mixed = self
            .terms
            .and_all([self.admitted, sometimes_rejected, sometimes_accepted]);
        if let Some(example) = self.adviser.searcher.find(&mut self.terms, mixed)?.example {
            for (fails, assumption) in failures {
                let fails = self.terms.instantiate(&[*fails], &example)[0];
                if self.can_happen(fails)? == Term::TRUE {
                    return Err(Diagnostic::new(
                        "for one input, this assumption holds on some draws and fails on others",
                    )
                    .at(assumption.location.clone())
                    .help("plinko_assume chooses inputs; to condition on draws, use plinko_observe")
                    .into());
                }
            }
        }
        let never_rejected = self.terms.not(sometimes_rejected);
        self.admitted = self.terms.and(self.admitted, never_rejected);
        Ok(())
    }

    /// The condition on the inputs that `event` has a probability above 0.
    fn can_happen(&mut self, event: Term) -> Result<Term> {
        let event = split_draws(&mut self.terms, event);
        let chance =
            self.summation
                .expectation(&mut self.terms, event, &self.adviser.searcher.budget)?;
        let zero = self.terms.real_zero();
        Ok(self.terms.less(zero, chance))
    }

    fn check_names(&self, settings: &Settings) -> Result<()> {
        let known: Vec<_> = self
            .execution
            .inputs
            .iter()
            .map(|input| input.name.as_str())
            .collect();
        // A run that was rejected or cut off may not have come to all of its inputs.
        let is_whole = self.admitted != Term::FALSE
            && self
                .execution
                .runs
                .iter()
                .any(|run| run.end == End::Finished);
        let Some(name) = settings
            .fixed_inputs
            .keys()
            .find(|name| is_whole && !known.contains(&name.as_str()))
        else {
            return Ok(());
        };
        let mistake = Diagnostic::new(format!("the program has no input named `{name}`"));
        Err(match nearest(name, &known) {
            Some(nearest) => mistake.help(format!("did you mean `{nearest}`?")).into(),
            None => mistake.into(),
        })
    }

    fn sort_runs(&mut self, kept: Term, merged: bool) {
        let Self {
            terms,
            execution,
            omissions,
            ..
        } = self;
        let (mut finished, mut unfinished) = (Vec::new(), Vec::new());
        for (place, run) in execution.runs.iter().enumerate() {
            let guard = guard_of(terms, run);
            match &run.end {
                End::Finished => finished.push((place, guard)),
                End::CutOff { location } if !omissions.cut_off.contains(location) => {
                    omissions.cut_off.push(location.clone())
                }
                End::CutOff { .. } => {}
                End::Pruned => omissions.dropped_paths += 1,
            }
            unfinished.extend((run.end != End::Finished).then_some((place, guard)));
        }
        // The guard of the one merged run may still speak of stops and assumptions, which are ruled out by now.
        if let ([(_, guard)], true) = (&mut finished[..], merged && unfinished.is_empty()) {
            *guard = Term::TRUE;
        }
        [self.paths, self.omitted] = [finished, unfinished].map(|runs| {
            runs.into_iter()
                .map(|(run, guard)| Path {
                    condition: terms.and(guard, kept),
                    run,
                })
                .collect()
        });
    }
}

pub fn guard_of(terms: &mut Terms, run: &Run) -> Term {
    terms.and_all(run.guard.iter().map(|branch| branch.condition))
}

pub fn value_on(terms: &mut Terms, run: &Run, name: &str) -> Term {
    run.values
        .get(name)
        .copied()
        .unwrap_or_else(|| terms.bits(64, 0))
}

/// One term for what `of` gives on each run; `default` where it gives nothing.
pub fn across_runs(
    terms: &mut Terms,
    runs: &[Run],
    default: Term,
    of: impl Fn(&Run) -> Option<Term>,
) -> Term {
    runs.iter().fold(default, |others, run| match of(run) {
        Some(own) => {
            let guard = guard_of(terms, run);
            terms.ite(guard, own, others)
        }
        None => others,
    })
}

/// The inputs as the user knows them.
pub fn input_values(terms: &Terms, execution: &Execution, assignment: &Assignment) -> Inputs {
    let show = |input: &crate::exec::Input| {
        let mut evaluator = Evaluator::new(terms, &input.elements);
        let number = |&element: &Term| match (
            evaluator.under(element, assignment).bits(),
            terms.sort(element),
        ) {
            (bits, Sort::Bits(width)) if input.signed => BigInt::from(to_signed(bits, width)),
            (bits, _) => BigInt::from(bits),
        };
        InputValue {
            name: input.name.clone(),
            shape: input.shape.clone(),
            elements: input.elements.iter().map(number).collect(),
        }
    };
    execution.inputs.iter().map(show).collect()
}
