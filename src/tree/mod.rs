//! The execution tree as a picture.
//!
//! The paths of an unmerged execution are joined by their common prefixes. The tree is then opened
//! from the root, likeliest node first, so that only what is shown needs a probability.

mod condition;
mod dot;

use std::process::Command;

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::budget::Budget;
use crate::claim;
use crate::engine::{Interval, Outcome, Paths, Session};
use crate::error::{Diagnostic, Error, Location, Result};
use crate::exec::{End, Run};
use crate::term::{Rational, Term, to_signed};
use crate::{files, process};

/// Runs that would fork beyond this many paths are shown as cut off.
const MAX_PATHS: usize = 512;

struct Node {
    /// The node above, and the condition that leads here from it.
    edge: Option<Edge>,
    /// The conjunction of the conditions from the root.
    guard: Term,
    /// The product of the greatest probabilities of the edges from the root.
    weight: Rational,
    content: Content,
}

struct Edge {
    parent: usize,
    condition: Term,
    /// Its range over the inputs; `None` if only inputs decide the condition, or it is too costly.
    chance: Option<Interval>,
}

enum Content {
    /// Several runs that agree on their first `depth` branches, not yet told apart.
    Folded {
        runs: Vec<Run>,
        depth: usize,
    },
    Fork(Option<Location>),
    /// A run ends, and whether the event holds depends on more than its path.
    EventFork,
    Leaf(Leaf),
}

struct Leaf {
    end: End,
    holds: Option<bool>,
    /// Those that are the same throughout the leaf, but not throughout the tree.
    values: Vec<(String, i64)>,
}

/// The tree in DOT, with the leaves marked where `event`, or else the first event, holds.
pub fn draw(
    session: &mut Session,
    inputs: &[(String, Vec<BigInt>)],
    event: Option<&str>,
    max_nodes: usize,
) -> Result<Outcome<String>> {
    let Outcome { answer, context } = session.paths(inputs, MAX_PATHS)?;
    let answer = match answer {
        Ok(paths) => Ok(dot::render(&Tree::grow(paths, event, max_nodes)?)),
        Err(fault) => Err(fault),
    };
    Ok(Outcome { answer, context })
}

/// Has Graphviz lay the tree out.
pub fn to_svg(dot: &str, budget: &Budget) -> Result<Vec<u8>> {
    let program = which::which("dot").map_err(|_| {
        Diagnostic::new("SVG needs Graphviz, and `dot` is not on PATH")
            .help("install the package graphviz, or write a .dot file")
    })?;
    let source = tempfile::NamedTempFile::new()
        .map_err(|cause| Error::input(format!("cannot create a temporary file: {cause}")))?;
    files::write_whole(source.path(), dot.as_bytes())?;
    let mut command = Command::new(program);
    command.arg("-Tsvg").arg(source.path());
    let output = process::output(command, budget)?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::input(format!("Graphviz failed: {complaint}")));
    }
    Ok(output.stdout)
}

struct Tree {
    paths: Paths,
    event: Option<String>,
    /// The root first, and each node after its parent.
    nodes: Vec<Node>,
}

impl Tree {
    fn grow(paths: Paths, event: Option<&str>, max_nodes: usize) -> Result<Self> {
        let event = marked_event(&paths, event)?;
        let runs = paths.execution().runs.clone();
        if runs.is_empty() {
            return Err(Error::input(
                "no input meets the assumptions, so there is no tree",
            ));
        }
        let root = Node {
            edge: None,
            guard: Term::TRUE,
            weight: Rational::one(),
            content: Content::Folded { runs, depth: 0 },
        };
        let mut tree = Self {
            paths,
            event,
            nodes: vec![root],
        };
        while let Some(node) = tree.next_to_open(max_nodes) {
            tree.open(node)?;
        }
        Ok(tree)
    }

    /// The likeliest folded node for which there is room. A leaf needs none.
    fn next_to_open(&self, max_nodes: usize) -> Option<usize> {
        let has_room = self.nodes.len() + 2 <= max_nodes;
        let can_open = |&node: &usize| match &self.nodes[node].content {
            Content::Folded { runs, depth } => has_room || runs[0].guard.len() == *depth,
            _ => false,
        };
        let latest_first = (0..self.nodes.len()).rev().filter(can_open);
        latest_first.max_by_key(|&node| &self.nodes[node].weight)
    }

    fn open(&mut self, node: usize) -> Result<()> {
        let content = std::mem::replace(&mut self.nodes[node].content, Content::EventFork);
        let Content::Folded { runs, depth } = content else {
            unreachable!("only folded nodes are opened");
        };
        let Some(branch) = runs[0].guard.get(depth) else {
            return self.conclude(node, &runs[0]);
        };
        self.nodes[node].content = Content::Fork(branch.location.clone());
        let mut sides = IndexMap::<Term, Vec<Run>>::new();
        for run in runs {
            sides
                .entry(run.guard[depth].condition)
                .or_default()
                .push(run);
        }
        let is_fork = sides.len() > 1;
        for (condition, runs) in sides {
            let content = Content::Folded {
                runs,
                depth: depth + 1,
            };
            if is_fork {
                self.add_child(node, condition, content)?;
            } else {
                // No admitted run takes the other side, so there is nothing to draw.
                self.nodes[node].guard = self
                    .paths
                    .terms_mut()
                    .and(self.nodes[node].guard, condition);
                self.nodes[node].content = content;
            }
        }
        Ok(())
    }

    /// Makes `node` the leaf of `run`, or a fork into two if the event can go either way there.
    fn conclude(&mut self, node: usize, run: &Run) -> Result<()> {
        let Some(name) = self.event.as_ref().filter(|_| run.end == End::Finished) else {
            self.nodes[node].content = self.leaf(run, None);
            return Ok(());
        };
        let event = run.events.get(name).copied().unwrap_or(Term::FALSE);
        if let Some(holds) = self.decide(event, self.nodes[node].guard)? {
            self.nodes[node].content = self.leaf(run, Some(holds));
            return Ok(());
        }
        for holds in [true, false] {
            let condition = self.paths.terms_mut().literal(event, holds);
            self.add_child(node, condition, self.leaf(run, Some(holds)))?;
        }
        Ok(())
    }

    fn decide(&mut self, event: Term, guard: Term) -> Result<Option<bool>> {
        if let Some(holds) = self.paths.terms().as_bool(event) {
            return Ok(Some(holds));
        }
        let chance = self.paths.probability(event, guard)?;
        let certain = chance.filter(|chance| chance.upper.is_zero() || chance.lower.is_one());
        Ok(certain.map(|chance| chance.lower.is_one()))
    }

    fn leaf(&self, run: &Run, holds: Option<bool>) -> Content {
        let runs = &self.paths.execution().runs;
        let varies = |(name, value): &(&String, &Term)| {
            runs.iter()
                .any(|other| other.values.get(*name) != Some(value))
        };
        let known = run
            .values
            .iter()
            .filter(varies)
            .filter_map(|(name, &value)| {
                Some((
                    name.clone(),
                    to_signed(self.paths.terms().as_bits(value)?, 64) as i64,
                ))
            });
        Content::Leaf(Leaf {
            end: run.end.clone(),
            holds,
            values: known.collect(),
        })
    }

    fn add_child(&mut self, parent: usize, condition: Term, content: Content) -> Result<()> {
        let Node {
            guard, ref weight, ..
        } = self.nodes[parent];
        let chance = if self.paths.terms().depends_on_draws(condition) {
            self.paths.probability(condition, guard)?
        } else {
            None
        };
        let child = Node {
            guard: self.paths.terms_mut().and(guard, condition),
            weight: chance
                .as_ref()
                .map_or(weight.clone(), |chance| weight * &chance.upper),
            edge: Some(Edge {
                parent,
                condition,
                chance,
            }),
            content,
        };
        self.nodes.push(child);
        Ok(())
    }
}

fn marked_event(paths: &Paths, chosen: Option<&str>) -> Result<Option<String>> {
    let known = Vec::from_iter(paths.execution().event_names.iter().map(String::as_str));
    match chosen {
        Some(name) if !known.contains(&name) => {
            let name = claim::Name {
                text: name.to_owned(),
                span: 0..name.len(),
            };
            Err(claim::unknown_name(&name.text, &name, "event", &known))
        }
        _ => Ok(chosen.or(known.first().copied()).map(str::to_owned)),
    }
}
