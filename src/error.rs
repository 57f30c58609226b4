//! The one error type. Its variants tell the user's mistake from a limit from a bug of ours.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job could not be done.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Something the user can mend: usage, a compile error, a bad claim, an unsupported construct.
    #[error("{0}")]
    Input(Box<Diagnostic>),
    /// Time or memory ran out. Nothing is known about the claims that were still open.
    #[error("{0}")]
    Exhausted(Resource),
    /// The assumptions and observations leave no input to speak of.
    #[error("no input is admitted: the assumptions fail, or the observations have probability 0")]
    Vacuous,
    /// The question stays open, for the reason given; say, every solver dropped out.
    #[error("{0}")]
    Undecided(String),
    /// A bug in this tool or in a solver.
    #[error("internal error: {0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::Internal(message.into())
    }

    /// The process exit code that stands for this error.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Exhausted(_) | Self::Vacuous | Self::Undecided(_) => 3,
            Self::Internal(_) => 5,
        }
    }
}

/// What can run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Resource {
    /// The time limit.
    #[error("the time limit was reached")]
    Time,
    /// The memory limit.
    #[error("the memory limit was reached")]
    Memory,
    /// The number of distinct terms that one run may build.
    #[error("the limit on the number of terms was reached")]
    Terms,
    /// The number of cases into which one draw may be split.
    #[error("a draw has too many values that the program tells apart")]
    Cases,
}

/// A line of the user's source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The file, as the compiler was given it.
    pub file: Arc<str>,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1; 0 when unknown.
    pub column: u32,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// A mistake in the input: its cause, its place and its remedy.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) message: String,
    pub(crate) place: Option<Place>,
    pub(crate) help: Option<String>,
}

/// Where a [`Diagnostic`] points.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    Source(Location),
    /// Bytes of a text held in memory, such as a claim; `name` says which text.
    Text {
        name: String,
        text: String,
        span: Range<usize>,
    },
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            place: None,
            help: None,
        }
    }

    pub(crate) fn at(mut self, location: Option<Location>) -> Self {
        self.place = location.map(Place::Source);
        self
    }

    pub(crate) fn within(mut self, name: &str, text: &str, span: Range<usize>) -> Self {
        self.place = Some(Place::Text {
            name: name.to_owned(),
            text: text.to_owned(),
            span,
        });
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(Place::Source(location)) => write!(f, "{location}: ")?,
            Some(Place::Text { name, text, span }) => {
                let before = text.get(..span.start).unwrap_or(text);
                let line = before.matches('\n').count() + 1;
                let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
                write!(f, "{name}:{line}:{column}: ")?;
            }
            None => {}
        }
        f.write_str(&self.message)?;
        match &self.help {
            Some(help) => write!(f, " ({help})"),
            None => Ok(()),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(Box::new(diagnostic))
    }
}
