//! Control over a child that a library spawns for us.
//!
//! `rsmt2` hides its child's id, cannot put it in a process group, and never reads its standard
//! error. So it is made to spawn the [`launcher`], which starts a group, prints its id, and waits
//! for an empty line before it becomes the real program. In between, [`Launched::adopt`] takes over.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsRawFd;
use std::path::Path;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Group, Watchdog};

/// Yices recurses on a term's depth, hence the stack. If the machine runs out of memory, the kernel
/// is to pick a solver rather than us.
const SCRIPT: &str = r#"{
    ulimit -s unlimited || ulimit -s "$(ulimit -H -s)"
    ulimit -c 0
    echo 1000 >/proc/self/oom_score_adj
} 2>/dev/null
echo $$
read -r _ && exec "$@""#;

const KEPT_ERROR_BYTES: u64 = 2048;
const LAST_WORDS_PATIENCE: Duration = Duration::from_millis(100);

/// The program and arguments to put before a command.
pub fn launcher() -> (&'static str, [&'static str; 4]) {
    let usual = ["/usr/bin/setsid", "/bin/setsid"];
    let setsid = usual.into_iter().find(|path| Path::new(path).exists());
    (setsid.unwrap_or("setsid"), ["/bin/sh", "-c", SCRIPT, "sh"])
}

/// A program started through the [`launcher`].
pub struct Launched {
    pub group: Group,
    stdout: File,
    stderr: JoinHandle<Vec<u8>>,
}

impl Launched {
    /// Takes charge of the launcher that printed `id`, and keeps its standard error drained.
    pub fn adopt(id: u32) -> io::Result<Self> {
        let group = Watchdog::start()?.guard(id);
        let stdout = File::open(format!("/proc/{id}/fd/1"))?;
        let mut stderr = File::open(format!("/proc/{id}/fd/2"))?;
        let stderr = thread::Builder::new().spawn(move || {
            let mut kept = Vec::new();
            let _ = (&mut stderr).take(KEPT_ERROR_BYTES).read_to_end(&mut kept);
            let _ = io::copy(&mut stderr, &mut io::sink());
            kept
        })?;
        Ok(Self {
            group,
            stdout,
            stderr,
        })
    }

    /// How many bytes the program has printed that nobody has read yet.
    pub fn unread_output(&self) -> usize {
        let mut count: libc::c_int = 0;
        // SAFETY: `FIONREAD` writes one `int`, and the descriptor is open.
        unsafe { libc::ioctl(self.stdout.as_raw_fd(), libc::FIONREAD, &raw mut count) };
        usize::try_from(count).unwrap_or(0)
    }

    /// Kills the program, and returns the start of what it wrote to standard error.
    pub fn last_words(self) -> String {
        drop(self.group);
        // A descendant that left the group could keep the pipe open for ever.
        let killed = Instant::now();
        while !self.stderr.is_finished() {
            if killed.elapsed() > LAST_WORDS_PATIENCE {
                return String::new();
            }
            thread::sleep(super::POLL_INTERVAL);
        }
        String::from_utf8_lossy(&self.stderr.join().unwrap_or_default()).into_owned()
    }
}
