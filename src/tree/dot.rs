//! A tree in Graphviz's language. The user's text reaches it only through [`quoted`].

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::condition::Names;
use super::{Content, Edge, Leaf, Tree};
use crate::error::Location;
use crate::exec::End;
use crate::files;
use crate::report::{count, number, printable};

const LONGEST_LINE: usize = 48;
const LONGEST_FRACTION: usize = 11;
const MOST_VALUES_PER_LEAF: usize = 4;

const PRELUDE: &str = r##"digraph tree {
  graph [fontname="Helvetica", fontsize=11, labeljust=l, ordering=out, ranksep=0.3, pad=0.2];
  node [fontname="Helvetica", fontsize=11, shape=box, style="rounded,filled", height=0.3];
  edge [fontname="Helvetica", fontsize=11, color="#555555", arrowsize=0.6];
"##;
const FORK: &str = r##"fillcolor="#ffffff", fontname="Courier""##;
const HOLDS: &str = r##"fillcolor="#d9f2df", color="#1a7f37", penwidth=2"##;
const FAILS: &str = r##"fillcolor="#fdecec", color="#cf222e""##;
const NEUTRAL: &str = r##"fillcolor="#f3f3f3""##;
const UNFINISHED: &str = r##"style="rounded,dashed", color="#777777""##;
const DECIDED_BY_INPUTS: &str = r##", style=dashed, color="#0969da", fontcolor="#0969da""##;

pub(super) fn render(tree: &Tree) -> String {
    let mut writer = Writer {
        tree,
        names: Names::new(&tree.paths),
        sources: HashMap::new(),
    };
    let mut text = PRELUDE.to_owned();
    for (index, node) in tree.nodes.iter().enumerate() {
        let (lines, style) = writer.node(&node.content);
        text += &format!("  n{index} [label={}, {style}];\n", quoted(&lines, "\\n"));
        if let Some(edge) = &node.edge {
            text += &format!("  n{} -> n{index} [{}];\n", edge.parent, writer.edge(edge));
        }
    }
    let legend = [
        vec![String::new()],
        writer.names.legend(),
        vec![String::new()],
    ]
    .concat();
    format!("{text}  label={};\n}}\n", quoted(&legend, "\\l"))
}

struct Writer<'a> {
    tree: &'a Tree,
    names: Names<'a>,
    sources: HashMap<Arc<str>, String>,
}

impl Writer<'_> {
    /// The lines of a node's label, and its style.
    fn node(&mut self, content: &Content) -> (Vec<String>, &'static str) {
        let event = self.tree.event.as_deref().unwrap_or_default();
        match content {
            Content::Folded { runs, .. } => {
                (vec![format!("{} …", count(runs.len(), "path"))], UNFINISHED)
            }
            Content::Fork(None) => (vec!["branch".into()], FORK),
            Content::Fork(Some(location)) => (vec![short(location), self.source(location)], FORK),
            Content::EventFork => (vec![format!("{event}?")], FORK),
            Content::Leaf(leaf) => describe(leaf, event),
        }
    }

    fn source(&mut self, location: &Location) -> String {
        let read = || files::read_text(Path::new(&*location.file)).unwrap_or_default();
        let text = self
            .sources
            .entry(location.file.clone())
            .or_insert_with(read);
        let line = text.lines().nth((location.line as usize).wrapping_sub(1));
        let line = line
            .unwrap_or_default()
            .trim()
            .trim_end_matches('{')
            .trim_end();
        match line.char_indices().nth(LONGEST_LINE) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.to_owned(),
        }
    }

    fn edge(&mut self, edge: &Edge) -> String {
        let mut lines = Vec::from_iter(self.names.condition(edge.condition, LONGEST_LINE));
        lines.extend(edge.chance.iter().map(|chance| {
            let [lower, upper] =
                [&chance.lower, &chance.upper].map(|end| number::brief(end, LONGEST_FRACTION));
            match chance.exact() {
                Some(_) => lower,
                None => format!("{lower} to {upper}"),
            }
        }));
        let is_random = self.tree.paths.terms().depends_on_draws(edge.condition);
        let style = if is_random { "" } else { DECIDED_BY_INPUTS };
        let padded = Vec::from_iter(lines.iter().map(|line| format!(" {line} ")));
        format!("label={}{style}", quoted(&padded, "\\n"))
    }
}

fn describe(leaf: &Leaf, event: &str) -> (Vec<String>, &'static str) {
    let (heading, style) = match (&leaf.end, leaf.holds) {
        (End::Finished, Some(true)) => (event.to_owned(), HOLDS),
        (End::Finished, Some(false)) => (format!("not {event}"), FAILS),
        (End::Finished, None) => ("end".into(), NEUTRAL),
        (End::CutOff { .. }, _) => return (vec!["cut off".into()], UNFINISHED),
        (End::Pruned, _) => return (vec!["pruned".into()], UNFINISHED),
    };
    let values = leaf.values.iter().take(MOST_VALUES_PER_LEAF);
    let values = values.map(|(name, value)| format!("{name} = {value}"));
    ([heading].into_iter().chain(values).collect(), style)
}

/// A location without its folders.
pub(super) fn short(location: &Location) -> String {
    let name = Path::new(&*location.file).file_name().unwrap_or_default();
    format!("{}:{}", name.display(), location.line)
}

fn quoted(lines: &[String], line_break: &str) -> String {
    let escaped = lines.iter().map(|line| {
        printable(line)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    });
    format!("\"{}\"", Vec::from_iter(escaped).join(line_break))
}
