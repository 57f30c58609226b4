//! Running LLVM where it can do no harm. On damaged input it may exit, abort, fault or allocate
//! without end, so all IR is first read in a forked copy of this process.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::AsRawFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::budget::{Budget, resident_bytes};
use crate::error::{Error, Resource, Result};
use crate::process::exceeds_memory;

const POLL_INTERVAL: Duration = Duration::from_micros(500);
const POLLS_PER_CHECK: u32 = 40;
/// Reading the whole of Rust's standard library takes a tenth of this.
const GROWTH_LIMIT: u64 = 4 << 30;

/// Proof that no other thread is inside LLVM, holding a lock that a fork would never see released.
pub struct Exclusive(());

impl Exclusive {
    /// All use of LLVM happens inside this.
    pub fn with<T>(job: impl FnOnce(&Self) -> T) -> T {
        static LLVM: Mutex<()> = Mutex::new(());
        let _held = LLVM.lock().unwrap_or_else(PoisonError::into_inner);
        job(&Self(()))
    }
}

/// Runs `job` in a child. The inner error is the job's own, or else the child's last words.
pub fn isolated(
    _: &Exclusive,
    budget: &Budget,
    job: impl FnOnce() -> Result<Vec<u8>, String>,
) -> Result<Result<Vec<u8>, String>> {
    let trouble = |error: io::Error| Error::input(format!("cannot start a reader of IR: {error}"));
    let answer = tempfile::tempfile().map_err(trouble)?;
    let complaints = tempfile::tempfile().map_err(trouble)?;
    // SAFETY: the child uses only LLVM and the allocator, which the C library keeps usable.
    let child = match unsafe { libc::fork() } {
        -1 => return Err(trouble(io::Error::last_os_error())),
        0 => run_child(job, &answer, &complaints),
        child => child,
    };
    if wait(child, budget)? {
        return Ok(Ok(contents(answer).map_err(trouble)?));
    }
    let complaints = contents(complaints).map_err(trouble)?;
    Ok(Err(match String::from_utf8_lossy(&complaints).trim() {
        "" => "it is too damaged for LLVM to say why".to_owned(),
        words => words.to_owned(),
    }))
}

fn run_child(
    job: impl FnOnce() -> Result<Vec<u8>, String>,
    mut answer: &File,
    mut complaints: &File,
) -> ! {
    let no_core_file = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
        libc::setrlimit(libc::RLIMIT_CORE, &no_core_file);
        libc::dup2(complaints.as_raw_fd(), libc::STDERR_FILENO);
    }
    let succeeded = match catch_unwind(AssertUnwindSafe(job)) {
        Ok(Ok(bytes)) => answer.write_all(&bytes).is_ok(),
        Ok(Err(message)) => {
            // If even this fails, the exit status still tells.
            let _ = complaints.write_all(message.as_bytes());
            false
        }
        Err(_) => false,
    };
    unsafe { libc::_exit(i32::from(!succeeded)) }
}

/// Whether the child succeeded. It is gone when this returns.
fn wait(child: libc::pid_t, budget: &Budget) -> Result<bool> {
    let ceiling = resident_bytes("self").unwrap_or(0) + GROWTH_LIMIT;
    let mut status = -1;
    let verdict = loop {
        for _ in 0..POLLS_PER_CHECK {
            if unsafe { libc::waitpid(child, &mut status, libc::WNOHANG) } != 0 {
                return Ok(status == 0);
            }
            std::thread::sleep(POLL_INTERVAL);
        }
        let held = resident_bytes(child).unwrap_or(0);
        match budget.check() {
            Err(exhausted) => break Err(exhausted),
            _ if exceeds_memory(budget, || held) => break Err(Error::Exhausted(Resource::Memory)),
            _ if held > ceiling => break Ok(false),
            _ => {}
        }
    };
    unsafe {
        libc::kill(child, libc::SIGKILL);
        libc::waitpid(child, &mut status, 0);
    }
    verdict
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
