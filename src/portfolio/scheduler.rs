//! The thread that owns a race's processes: it starts, pauses, resumes and kills them.
//!
//! Every contestant that is not withdrawn yields exactly one [`Outcome`].

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use super::connection::{Connection, Mode, Reply};
use super::shares::{self, SLICE};
use super::{Cause, Solver};
use crate::budget::Budget;
use crate::process;
use crate::smt::Query;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ContestantId(pub usize);

/// One solver on one script.
pub struct Entry {
    pub id: ContestantId,
    /// Lower is likelier to win.
    pub rank: i64,
    pub solver: Arc<Solver>,
    pub query: Query,
}

pub struct Outcome(pub ContestantId, pub Reply);

pub enum Message {
    Enter(Vec<Entry>),
    Withdraw(ContestantId),
    UseCores(usize),
    Replied(Outcome),
    End,
}

struct Contestant {
    entry: Entry,
    /// `None` until its first slice.
    connection: Option<Connection>,
    running_since: Option<Instant>,
    used: Duration,
}

pub struct Scheduler {
    /// Likeliest first.
    contestants: Vec<Contestant>,
    cores: usize,
    budget: Budget,
    to_self: Sender<Message>,
    outcomes: Sender<Outcome>,
}

impl Scheduler {
    pub fn new(
        cores: usize,
        budget: Budget,
        to_self: Sender<Message>,
        outcomes: Sender<Outcome>,
    ) -> Self {
        Self {
            contestants: Vec::new(),
            cores,
            budget,
            to_self,
            outcomes,
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) {
        let mut slice_end = Instant::now();
        loop {
            match messages.recv_timeout(slice_end.saturating_duration_since(Instant::now())) {
                Ok(Message::Enter(entries)) => {
                    self.admit(entries);
                    slice_end = Instant::now();
                }
                Ok(Message::Withdraw(id)) => drop(self.remove(id)),
                Ok(Message::UseCores(cores)) => self.cores = cores,
                // The freed core waits for the next slice: most answers end the race.
                Ok(Message::Replied(Outcome(id, reply))) => self.finish(id, reply),
                Ok(Message::End) => return,
                Err(_) => {
                    self.keep_within_memory();
                    self.deal_cores();
                    slice_end = Instant::now() + SLICE;
                }
            }
        }
    }

    fn admit(&mut self, entries: Vec<Entry>) {
        self.contestants
            .extend(entries.into_iter().map(|entry| Contestant {
                entry,
                connection: None,
                running_since: None,
                used: Duration::ZERO,
            }));
        self.contestants
            .sort_by_key(|contestant| contestant.entry.rank);
    }

    fn remove(&mut self, id: ContestantId) -> Option<Contestant> {
        let position = self.contestants.iter().position(|c| c.entry.id == id)?;
        Some(self.contestants.remove(position))
    }

    fn finish(&mut self, id: ContestantId, reply: Reply) {
        let Some(Contestant { mut connection, .. }) = self.remove(id) else {
            return;
        };
        let reply = reply.map_err(|cause| match connection.take() {
            Some(connection) => connection.close_after(cause),
            None => cause,
        });
        // Nobody listens once the race is dropped.
        let _ = self.outcomes.send(Outcome(id, reply));
    }

    /// Drops the largest contestant if all together, with us, hold too much.
    fn keep_within_memory(&mut self) {
        let contestants = || self.contestants.iter();
        let total = || contestants().map(Contestant::resident_bytes).sum();
        if process::exceeds_memory(&self.budget, total)
            && let Some(largest) = contestants().max_by_key(|c| c.resident_bytes())
        {
            self.finish(largest.entry.id, Err(Cause::OutOfMemory));
        }
    }

    fn deal_cores(&mut self) {
        let used = Vec::from_iter(self.contestants.iter().map(Contestant::time_run));
        let chosen = shares::next_to_run(&used, self.cores);
        for (position, contestant) in self.contestants.iter_mut().enumerate() {
            if !chosen.contains(&position) {
                contestant.pause();
            }
        }
        for position in chosen {
            self.contestants[position].run(&self.to_self);
        }
    }
}

impl Contestant {
    fn time_run(&self) -> Duration {
        self.used + self.running_since.map_or(Duration::ZERO, |at| at.elapsed())
    }

    fn resident_bytes(&self) -> u64 {
        let group = self.connection.as_ref().map(Connection::group);
        group.map_or(0, process::Group::resident_bytes)
    }

    fn pause(&mut self) {
        if let (Some(since), Some(connection)) = (self.running_since.take(), &self.connection) {
            connection.group().pause();
            self.used += since.elapsed();
        }
    }

    fn run(&mut self, scheduler: &Sender<Message>) {
        match (&self.connection, self.running_since) {
            (None, _) => self.start(scheduler.clone()),
            (Some(connection), None) => connection.group().resume(),
            (Some(_), Some(_)) => {}
        }
        self.connection.iter().for_each(Connection::break_deadlock);
        self.running_since.get_or_insert_with(Instant::now);
    }

    fn start(&mut self, scheduler: Sender<Message>) {
        let id = self.entry.id;
        let deliver = move |reply| drop(scheduler.send(Message::Replied(Outcome(id, reply))));
        let Entry { solver, query, .. } = &self.entry;
        match Connection::open(solver, Mode::OneQuery, query, deliver.clone()) {
            Ok(connection) => self.connection = Some(connection),
            Err(cause) => deliver(Err(cause)),
        }
    }
}
