//! Anybody's script, cut down to the problem that it states.
//!
//! Options, information and requests for output are dropped, since a wrong `:status` or an unknown
//! option is an error in some solvers. Only the commands are told apart: terms are left to the
//! solvers, so any theory and any depth will do.

use std::ops::Range;

use super::reply::parse_status;
use super::{Query, Status};
use crate::error::{Diagnostic, Error, Location, Result};

/// A script with exactly one `check-sat`.
pub struct ForeignScript {
    pub query: Query,
    /// What its `:status` says.
    pub status: Status,
}

const ONE_PROBLEM: &str = "`solve` takes SMT-LIB 2 scripts with exactly one `(check-sat)`";

impl ForeignScript {
    /// `name` is for messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        read(text).map_err(|(offset, message)| -> Error {
            let location = Location {
                file: name.into(),
                line: 1 + text[..offset].matches('\n').count() as u32,
                column: 0,
            };
            let diagnostic = Diagnostic::new(message).at(Some(location));
            diagnostic.help(ONE_PROBLEM).into()
        })
    }
}

/// An offset into the text, and what is wrong there.
type Refusal = (usize, String);

fn read(text: &str) -> Result<ForeignScript, Refusal> {
    let mut tokens = Tokens { text, offset: 0 };
    let mut problem = Problem::default();
    while let Some(command) = tokens.command()? {
        if command.words[0] == "exit" {
            break;
        }
        let start = command.span.start;
        problem.take(command).map_err(|message| (start, message))?;
    }
    if !problem.checked {
        let end = text[..tokens.offset].trim_end().len();
        return Err((end, "the script has no `check-sat`".to_owned()));
    }
    Ok(ForeignScript {
        status: problem.status.unwrap_or(Status::Unknown),
        query: Query {
            logic: problem.logic.unwrap_or("ALL").to_owned(),
            nonlinear: false,
            commands: problem.text(text).into(),
            wanted: [].into(),
        },
    })
}

#[derive(Default)]
struct Problem<'a> {
    logic: Option<&'a str>,
    status: Option<Status>,
    global_declarations: bool,
    kept: Vec<Kept>,
    /// How many `push`es are open.
    depth: u64,
    checked: bool,
}

struct Kept {
    span: Range<usize>,
    depth: u64,
}

impl<'a> Problem<'a> {
    fn take(&mut self, Command { span, words }: Command<'a>) -> Result<(), String> {
        let (family, _) = words[0].split_once('-').unwrap_or_default();
        match words {
            ["check-sat", ..] if !self.checked => self.checked = true,
            ["check-sat", ..] => return Err("a second `check-sat`".to_owned()),
            ["check-sat-assuming", ..] => return Err("`check-sat-assuming` is not raced".into()),
            _ if self.checked => {}
            ["set-logic", logic, _] => self.logic = Some(logic),
            ["set-info", ":status", word] => self.status = parse_status(word),
            ["set-option", ":global-declarations", on] => self.global_declarations = on == "true",
            ["set-info" | "set-option" | "echo", ..] => {}
            _ if family == "get" => {}
            ["push", count, _] => self.depth += levels(count)?,
            ["pop", count, _] => self.pop(levels(count)?)?,
            ["assert", ..] => self.keep(span, self.depth),
            _ if matches!(family, "declare" | "define") => {
                self.keep(
                    span,
                    if self.global_declarations {
                        0
                    } else {
                        self.depth
                    },
                );
            }
            [name, ..] => return Err(format!("the command `{name:.40}` is not supported")),
        }
        Ok(())
    }

    fn keep(&mut self, span: Range<usize>, depth: u64) {
        self.kept.push(Kept { span, depth });
    }

    fn pop(&mut self, levels: u64) -> Result<(), String> {
        let depth = self.depth.checked_sub(levels);
        self.depth = depth.ok_or("`pop` without a matching `push`")?;
        self.kept.retain(|command| command.depth <= self.depth);
        Ok(())
    }

    /// The kept commands, each on its own line of `source`, so that solvers' messages point right.
    fn text(&self, source: &str) -> String {
        let (mut text, mut end) = (String::new(), 0);
        for Kept { span, .. } in &self.kept {
            text.extend(source[end..span.start].matches('\n'));
            text += &source[span.clone()];
            end = span.end;
        }
        text + "\n"
    }
}

fn levels(count: &str) -> Result<u64, String> {
    let count = if count.is_empty() { "1" } else { count };
    let levels = count.parse::<u32>().map(u64::from);
    levels.map_err(|_| format!("`{count:.40}` is not a number of levels"))
}

struct Command<'a> {
    span: Range<usize>,
    /// The first atoms directly inside the parentheses; empty where there are fewer.
    words: [&'a str; 3],
}

struct Tokens<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Tokens<'a> {
    fn command(&mut self) -> Result<Option<Command<'a>>, Refusal> {
        let Some(opening) = self.next()? else {
            return Ok(None);
        };
        let start = self.offset - opening.len();
        if opening != "(" {
            let found = opening.escape_debug().to_string();
            return Err((start, format!("expected a command, found `{found:.40}`")));
        }
        let mut words = [""; 3];
        let mut unfilled = words.iter_mut();
        let mut depth = 1usize;
        while depth > 0 {
            match self.next()? {
                None => return Err((start, "this command is never closed".to_owned())),
                Some("(") => depth += 1,
                Some(")") => depth -= 1,
                Some(atom) if depth == 1 => {
                    unfilled.next().into_iter().for_each(|word| *word = atom)
                }
                Some(_) => {}
            }
        }
        let span = start..self.offset;
        Ok(Some(Command { span, words }))
    }

    fn next(&mut self) -> Result<Option<&'a str>, Refusal> {
        let mut rest = self.text[self.offset..].trim_start();
        while rest.starts_with(';') {
            rest = rest.split_once('\n').unwrap_or_default().1.trim_start();
        }
        let start = self.text.len() - rest.len();
        let ends_atom = |c: char| c.is_whitespace() || "();|\"".contains(c);
        let length = match rest.chars().next() {
            None => return Ok(None),
            Some('(' | ')') => 1,
            // An escaped quote, `""`, reads as two strings in a row, which is as good.
            Some(quote @ ('|' | '"')) => match rest[1..].find(quote) {
                Some(inside) => inside + 2,
                None => return Err((start, format!("this `{quote}` is never closed"))),
            },
            Some(_) => rest.find(ends_atom).unwrap_or(rest.len()),
        };
        self.offset = start + length;
        Ok(Some(&rest[..length]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(text: &str) -> String {
        let script = ForeignScript::parse("a.smt2", text).unwrap();
        script.query.commands.to_string()
    }

    #[test]
    fn only_the_problem_is_kept_and_lines_stay_put() {
        let text = "; (check-sat) \"\n(set-option :print-success true)(set-logic QF_BV)\n\
            (set-info :source |(check-sat)\n;|) (set-info :status ; why\n unsat)\n\
            (declare-const |a ) b| Bool) (echo \"\"\")\")\n(assert |a ) b|)\n\
            ( check-sat )(get-model)(assert false)(exit) junk (check-sat)";
        let script = ForeignScript::parse("a.smt2", text).unwrap();
        assert_eq!(script.query.logic, "QF_BV");
        assert_eq!(script.status, Status::Unsat);
        let expected = "\n\n\n\n\n(declare-const |a ) b| Bool)\n(assert |a ) b|)\n";
        assert_eq!(&*script.query.commands, expected);
    }

    #[test]
    fn what_is_popped_before_the_check_is_gone() {
        let text = "(assert a)(push 2)(declare-sort S 0)(assert b)(pop)(assert c)(check-sat)";
        assert_eq!(commands(text), "(assert a)(assert c)\n");
        let global = format!("(set-option :global-declarations true){text}");
        assert_eq!(
            commands(&global),
            "(assert a)(declare-sort S 0)(assert c)\n"
        );
    }

    #[test]
    fn other_scripts_are_refused_at_their_line() {
        let cases = [
            ("", "a.smt2:1: the script has no `check-sat`"),
            ("(check-sat)\n(check-sat)", "a.smt2:2: a second `check-sat`"),
            (
                "\n\n(assert (and a",
                "a.smt2:3: this command is never closed",
            ),
            (
                "(assert |a)\n(check-sat)",
                "a.smt2:1: this `|` is never closed",
            ),
            ("p cnf 1 1", "a.smt2:1: expected a command, found `p`"),
            ("(pop 1)(check-sat)", "a.smt2:1: `pop` without"),
            (
                "(maximize x)(check-sat)",
                "a.smt2:1: the command `maximize`",
            ),
            ("(check-sat-assuming (a))", "a.smt2:1: `check-sat-assuming`"),
        ];
        for (text, expected) in cases {
            let message = ForeignScript::parse("a.smt2", text)
                .err()
                .unwrap()
                .to_string();
            assert!(message.starts_with(expected), "{message}");
        }
    }
}
