//! Watches over a long job: shows its progress, holds it to its budget, and cleans up on Ctrl-C.
//!
//! The job runs on a thread of its own. It is expected to notice by itself that its budget is
//! spent; if it does not, it is left behind and the process ends without it. A process has one
//! such job, and temporary files can be made only while it lasts.

use std::io;
use std::panic;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use tempfile::TempDir;

use crate::budget::Budget;
use crate::error::{Error, Result};

const TICK: Duration = Duration::from_millis(50);
/// A job that ends sooner shows no progress.
const QUIET_START: Duration = Duration::from_millis(400);
/// How long a job may take to wind up once its budget is spent.
const GRACE: Duration = Duration::from_secs(2);
/// LLVM recurses on the nesting of the user's types and constants.
const STACK_BYTES: usize = 256 << 20;

pub fn supervise<T: Send + 'static>(
    budget: &Budget,
    job: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let cannot_start = |cause: io::Error| Error::internal(format!("cannot start: {cause}"));
    let mut watch = Watch::start().map_err(cannot_start)?;
    let (sender, receiver) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    let worker = worker
        .spawn(move || drop(sender.send(job())))
        .map_err(cannot_start)?;
    let mut last_within_budget = Instant::now();
    let outcome = loop {
        match receiver.recv_timeout(TICK) {
            Ok(outcome) => break outcome,
            Err(RecvTimeoutError::Timeout) => watch.show(budget),
            Err(RecvTimeoutError::Disconnected) => panic::resume_unwind(
                worker
                    .join()
                    .expect_err("a job ends by sending or by a panic"),
            ),
        }
        watch.obey_signal();
        match budget.check() {
            Ok(()) => last_within_budget = Instant::now(),
            Err(exhausted) if last_within_budget.elapsed() > GRACE => break Err(exhausted),
            Err(_) => {}
        }
    };
    watch.obey_signal();
    outcome
}

/// What must be undone however the job ends.
struct Watch {
    spinner: ProgressBar,
    /// Holds every temporary file of the job.
    scratch: Option<TempDir>,
    signal: Arc<AtomicUsize>,
    /// Once set, signals have their default effect again.
    over: Arc<AtomicBool>,
}

impl Watch {
    fn start() -> io::Result<Self> {
        let (signal, over) = (Arc::default(), Arc::default());
        for number in [SIGINT, SIGTERM] {
            flag::register_conditional_default(number, Arc::clone(&over))?;
            flag::register_usize(number, Arc::clone(&signal), number as usize)?;
        }
        // If there is no place for temporary files, whoever needs one will say so.
        let scratch = TempDir::with_prefix("plinko-smt-").ok();
        let scratch =
            scratch.filter(|folder| tempfile::env::override_temp_dir(folder.path()).is_ok());
        let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        Ok(Self {
            spinner,
            scratch,
            signal,
            over,
        })
    }

    /// Draws only when standard error is a terminal.
    fn show(&self, budget: &Budget) {
        let elapsed = self.spinner.elapsed();
        if elapsed < QUIET_START {
            return;
        }
        let left = budget
            .time_left()
            .map(|left| format!(", {} s left", left.as_secs()));
        let (stage, megabytes) = (budget.current_stage(), budget.peak_memory() >> 20);
        let (seconds, left) = (elapsed.as_secs(), left.unwrap_or_default());
        self.spinner
            .set_message(format!("{stage} ({seconds} s{left}, {megabytes} MB)"));
        self.spinner.tick();
    }

    /// Dies of a signal that has come, so that a calling shell sees the true cause.
    fn obey_signal(&mut self) {
        let signal = self.signal.load(SeqCst);
        if signal != 0 {
            self.spinner.finish_and_clear();
            self.scratch = None;
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.over.store(true, SeqCst);
    }
}
