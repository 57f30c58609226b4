//! The time and memory that one run may use, and the record of where its time went.
//!
//! Every loop that can run long calls [`Budget::check`], which costs one atomic load: a watcher
//! thread reads the clock and the resident size, and raises the flag.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use crate::error::{Error, Resource, Result};

const WATCH_INTERVAL: Duration = Duration::from_millis(5);
const OUT_OF_TIME: u8 = 1;
const OUT_OF_MEMORY: u8 = 2;

/// A handle on the limits of one run. Clones share them.
#[derive(Clone, Debug)]
pub struct Budget(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    deadline: Option<Instant>,
    memory: Option<u64>,
    exhausted: AtomicU8,
    peak_memory: AtomicU64,
    stages: Arc<Mutex<Stages>>,
}

#[derive(Debug)]
struct Stages {
    current: &'static str,
    since: Instant,
    spent: IndexMap<&'static str, Duration>,
}

impl Budget {
    /// Starts the clock. `memory` is in bytes.
    pub fn new(time: Option<Duration>, memory: Option<u64>) -> Self {
        let stages = Stages {
            current: "starting",
            since: Instant::now(),
            spent: IndexMap::new(),
        };
        Self::watched(time, memory, Arc::new(Mutex::new(stages)))
    }

    /// A budget that runs out after `time`, or with this one.
    pub fn share(&self, time: Duration) -> Self {
        let time = self.time_left().map_or(time, |left| left.min(time));
        Self::watched(Some(time), self.0.memory, Arc::clone(&self.0.stages))
    }

    fn watched(time: Option<Duration>, memory: Option<u64>, stages: Arc<Mutex<Stages>>) -> Self {
        let shared = Arc::new(Shared {
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
            memory,
            exhausted: AtomicU8::new(0),
            peak_memory: AtomicU64::new(0),
            stages,
        });
        let watched = Arc::downgrade(&shared);
        std::thread::spawn(move || watch(&watched));
        Self(shared)
    }

    pub fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// Fails once time or memory has run out, and from then on.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.0.exhausted.load(Relaxed) {
            OUT_OF_TIME => Err(Error::Exhausted(Resource::Time)),
            OUT_OF_MEMORY => Err(Error::Exhausted(Resource::Memory)),
            _ => Ok(()),
        }
    }

    pub fn time_left(&self) -> Option<Duration> {
        let deadline = self.0.deadline?;
        Some(deadline.saturating_duration_since(Instant::now()))
    }

    pub fn memory_limit(&self) -> Option<u64> {
        self.0.memory
    }

    /// The most that this process, solvers apart, was seen to hold, in bytes.
    pub fn peak_memory(&self) -> u64 {
        self.0.peak_memory.load(Relaxed)
    }

    /// Charges the time from now on to `stage`, which is worded as an activity ("compiling").
    pub fn enter(&self, stage: &'static str) {
        let mut stages = self.stages();
        let (previous, elapsed) = (stages.current, stages.since.elapsed());
        *stages.spent.entry(previous).or_default() += elapsed;
        stages.current = stage;
        stages.since = Instant::now();
    }

    pub fn current_stage(&self) -> &'static str {
        self.stages().current
    }

    /// The time spent in each stage so far, in the order of first entry.
    pub fn time_by_stage(&self) -> Vec<(&'static str, Duration)> {
        self.enter(self.current_stage());
        self.stages().spent.clone().into_iter().collect()
    }

    fn stages(&self) -> MutexGuard<'_, Stages> {
        self.0.stages.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn watch(shared: &Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        let resident = resident_bytes("self").unwrap_or(0);
        shared.peak_memory.fetch_max(resident, Relaxed);
        if shared.deadline.is_some_and(|end| Instant::now() >= end) {
            return shared.exhausted.store(OUT_OF_TIME, Relaxed);
        }
        if shared.memory.is_some_and(|limit| resident > limit) {
            return shared.exhausted.store(OUT_OF_MEMORY, Relaxed);
        }
        drop(shared);
        std::thread::sleep(WATCH_INTERVAL);
    }
}

/// The resident size of a process, given its id or `"self"`.
pub fn resident_bytes(process: impl std::fmt::Display) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let field = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kilobytes: u64 = field.trim().strip_suffix("kB")?.trim().parse().ok()?;
    Some(kilobytes * 1024)
}
