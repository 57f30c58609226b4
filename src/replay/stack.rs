//! Source lines for the return addresses of a crashed run.

use std::path::Path;
use std::process::Command;

use crate::budget::Budget;
use crate::error::Location;
use crate::{frontend, process};

/// Each of the user's functions on the stack, innermost first. Empty without an `addr2line`.
pub fn symbolise(
    executable: &Path,
    frames: &[u64],
    budget: &Budget,
) -> Vec<(String, Option<Location>)> {
    let tools = ["llvm-addr2line-19", "llvm-addr2line", "addr2line"];
    let Some(tool) = tools.into_iter().find_map(|name| which::which(name).ok()) else {
        return Vec::new();
    };
    let mut command = Command::new(tool);
    command.args(["-f", "-i", "-e"]).arg(executable);
    // A return address lies just past its call.
    command.args(
        frames
            .iter()
            .map(|frame| format!("{:#x}", frame.saturating_sub(1))),
    );
    let output = process::output(command, budget).map(|output| output.stdout);
    let text = String::from_utf8_lossy(output.as_deref().unwrap_or_default());
    let lines = Vec::from_iter(text.lines());
    let frames = lines
        .chunks_exact(2)
        .filter_map(|frame| Some((frontend::readable(frame[0]), Some(location(frame[1])?))));
    frames.collect()
}

/// From `file:line`, which a remark in parentheses may follow.
fn location(text: &str) -> Option<Location> {
    let (file, rest) = text.rsplit_once(':')?;
    let line = rest
        .split(' ')
        .next()?
        .parse()
        .ok()
        .filter(|&line| line > 0)?;
    let here = std::env::current_dir().unwrap_or_default();
    let near = [&*here, Path::new(".")].map(|folder| Path::new(file).strip_prefix(folder));
    let shown = near
        .into_iter()
        .flatten()
        .next()
        .and_then(Path::to_str)
        .unwrap_or(file);
    frontend::is_user_file(file).then(|| Location {
        file: shown.into(),
        line,
        column: 0,
    })
}
