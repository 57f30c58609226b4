//! One running solver. A thread talks to it through `rsmt2`, so that no caller ever blocks on it.

use std::io::{self, BufRead, BufReader, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use rsmt2::SmtConf;

use super::{Answer, Cause, Solver};
use crate::process::{self, Group, Launched};
use crate::smt::{self, Query, Status};

/// A solver that prints this much while it is still being sent its script is printing errors.
const CLOGGING_OUTPUT_BYTES: usize = 4096;
const REAPING_PATIENCE: Duration = Duration::from_millis(200);

pub type Reply = Result<Answer, Cause>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    OneQuery,
    Incremental,
}

/// Dropping it kills the solver. The order of the fields is the order of that work: kill, let the
/// thread go, and wait for the thread to reap the process.
pub struct Connection {
    process: Launched,
    queries: Sender<Query>,
    sending: Arc<AtomicBool>,
    _thread: ThreadEnd,
}

struct ThreadEnd(Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        // A descendant that left the process group could keep the thread reading for ever.
        let _ = self.0.recv_timeout(REAPING_PATIENCE);
    }
}

impl Connection {
    /// Starts `solver` on `query`. Each query gets one call of `deliver`, on another thread.
    pub fn open(
        solver: &Solver,
        mode: Mode,
        query: &Query,
        deliver: impl Fn(Reply) + Send + 'static,
    ) -> Result<Self, Cause> {
        let opened = Self::start(solver, mode, query, deliver);
        opened.map_err(|error| Cause::Misbehaved(format!("could not be started: {error}")))
    }

    fn start(
        solver: &Solver,
        mode: Mode,
        query: &Query,
        deliver: impl Fn(Reply) + Send + 'static,
    ) -> io::Result<Self> {
        let driver = configuration(solver, mode, query).spawn(());
        let mut driver = BufReader::new(driver.map_err(|e| io::Error::other(e.to_string()))?);
        let mut id = String::new();
        driver.read_line(&mut id)?;
        let process = Launched::adopt(id.trim().parse().map_err(io::Error::other)?)?;

        let mut dialogue = Dialogue {
            driver,
            sending: Arc::default(),
            skips_unknown_logic: solver.profile.skips_unknown_logic,
        };
        dialogue.begin(mode, query)?;
        let sending = Arc::clone(&dialogue.sending);
        let (queries, incoming) = mpsc::channel();
        let (alive, thread_end) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            incoming
                .iter()
                .for_each(|query| deliver(dialogue.ask(&query)));
            drop((dialogue, alive));
        })?;
        let connection = Self {
            process,
            queries,
            sending,
            _thread: ThreadEnd(thread_end),
        };
        connection.ask(query.clone());
        Ok(connection)
    }

    /// Sends a further query, whose commands continue those before it.
    pub fn ask(&self, query: Query) {
        // The thread listens for as long as `self` lives.
        let _ = self.queries.send(query);
    }

    pub fn group(&self) -> &Group {
        &self.process.group
    }

    /// Ends the two waits that would never end: for a solver that is stuck printing while we are
    /// stuck sending, and for one that died and left its pipes to a child. Call it now and then.
    pub fn break_deadlock(&self) {
        let clogged = self.process.unread_output() >= CLOGGING_OUTPUT_BYTES;
        if clogged && self.sending.load(Relaxed) || self.group().has_ended() {
            self.group().kill();
        }
    }

    /// Kills the solver, and adds to `cause` the first thing it wrote to standard error.
    pub fn close_after(self, cause: Cause) -> Cause {
        let Cause::Misbehaved(how) = &cause else {
            return cause;
        };
        let words = self.process.last_words();
        match words.lines().find(|line| !line.trim().is_empty()) {
            Some(line) => Cause::Misbehaved(format!("{how}, and on stderr {}", smt::quote(line))),
            None => cause,
        }
    }
}

fn configuration(solver: &Solver, mode: Mode, query: &Query) -> SmtConf {
    let profile = &solver.profile;
    let mut arguments = vec![solver.program.display().to_string()];
    arguments.extend_from_slice(&profile.arguments);
    if mode == Mode::Incremental {
        arguments.extend_from_slice(&profile.incremental_arguments);
    }
    if query.nonlinear {
        arguments.extend_from_slice(&profile.nonlinear_arguments);
    }
    // The Yices style adds no arguments or commands of its own, so it suits every solver.
    let (launcher, launcher_arguments) = process::launcher();
    let mut configuration = SmtConf::yices_2(launcher);
    for argument in launcher_arguments
        .map(String::from)
        .into_iter()
        .chain(arguments)
    {
        configuration.option(argument);
    }
    configuration
}

struct Dialogue {
    driver: BufReader<rsmt2::Solver<()>>,
    sending: Arc<AtomicBool>,
    skips_unknown_logic: bool,
}

impl Dialogue {
    /// The empty line releases the launcher. The rest takes no line of the script's own, and is
    /// sent along with the first query.
    fn begin(&mut self, mode: Mode, query: &Query) -> io::Result<()> {
        let solver = self.driver.get_mut();
        write!(solver, "\n(set-option :print-success false)")?;
        if mode == Mode::Incremental || !query.wanted.is_empty() {
            write!(solver, "(set-option :produce-models true)")?;
        }
        write!(solver, "(set-logic {})", query.logic)
    }

    fn ask(&mut self, query: &Query) -> Reply {
        match self.check_sat(query)? {
            Status::Unknown => Err(Cause::GaveUp),
            Status::Unsat => Ok(Answer::Unsat),
            Status::Sat if query.wanted.is_empty() => Ok(Answer::Sat(Vec::new())),
            Status::Sat => self.model(query),
        }
    }

    fn check_sat(&mut self, query: &Query) -> Result<Status, Cause> {
        self.sending.store(true, Relaxed);
        let solver = self.driver.get_mut();
        let sent =
            solver.write_all(query.commands.as_bytes()).is_ok() && solver.print_check_sat().is_ok();
        self.sending.store(false, Relaxed);

        // Even if sending failed, what the solver printed is the best explanation.
        let status = smt::read_status(&mut self.driver, self.skips_unknown_logic)?;
        let flaw = match String::from_utf8_lossy(self.driver.buffer()).trim() {
            _ if !sent => "without reading the script".to_owned(),
            "" => return Ok(status),
            more => format!("and then {}", smt::quote(more)),
        };
        Err(Cause::Misbehaved(format!("said `{status}` {flaw}")))
    }

    fn model(&mut self, query: &Query) -> Reply {
        let symbols = Vec::from_iter(query.wanted.iter().map(|constant| &*constant.symbol));
        let solver = self.driver.get_mut();
        // If this fails the solver is gone, which reading reports.
        let _ =
            writeln!(solver, "(get-value ({}))", symbols.join(" ")).and_then(|()| solver.flush());
        Ok(Answer::Sat(smt::read_values(
            &mut self.driver,
            &query.wanted,
        )?))
    }
}
