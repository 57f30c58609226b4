//! A process group, and the watchdog that kills it if we die first.

#![allow(unsafe_code)]

use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use crate::budget::resident_bytes;

/// The second `read` returns only when our end of the pipe closes.
const WATCHDOG_SCRIPT: &str = r#"read -r group || exit; read -r _; kill -s KILL -- "-$group""#;

/// A shell that waits for our death. It sits in a process group of its own, so neither a signal to
/// our group nor a pause of the guarded one reaches it.
pub struct Watchdog(Child);

impl Watchdog {
    pub fn start() -> io::Result<Self> {
        Command::new("/bin/sh")
            .args(["-c", WATCHDOG_SCRIPT])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .map(Self)
    }

    /// Takes charge of the group led by `leader`, a child of ours that has not been reaped.
    pub fn guard(mut self, leader: u32) -> Group {
        if let Some(pipe) = &mut self.0.stdin {
            // If someone has killed the watchdog, dropping the group still cleans up.
            let _ = pipe.write_all(format!("{leader}\n").as_bytes());
        }
        Group {
            leader,
            _watchdog: self,
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A child and its descendants. Dropping it kills them all.
///
/// Reap the leader only after the drop: until it is reaped, no other process can take its id.
pub struct Group {
    leader: u32,
    _watchdog: Watchdog,
}

impl Group {
    pub fn pause(&self) {
        self.signal(libc::SIGSTOP);
    }

    pub fn resume(&self) {
        self.signal(libc::SIGCONT);
    }

    pub fn kill(&self) {
        self.signal(libc::SIGKILL);
    }

    /// Whether the leader has ended.
    pub fn has_ended(&self) -> bool {
        self.observe_end(libc::WNOHANG)
    }

    /// The memory that the leader and its descendants hold, in bytes.
    pub fn resident_bytes(&self) -> u64 {
        let mut total = 0;
        let mut pending = vec![self.leader.to_string()];
        while let Some(id) = pending.pop() {
            total += resident_bytes(&id).unwrap_or(0);
            let children = std::fs::read_to_string(format!("/proc/{id}/task/{id}/children"));
            let children = children.unwrap_or_default();
            pending.extend(children.split_whitespace().map(str::to_owned));
        }
        total
    }

    fn signal(&self, signal: libc::c_int) {
        // SAFETY: `killpg` takes no pointers.
        unsafe { libc::killpg(self.leader.cast_signed(), signal) };
    }

    /// Waits for the leader as `flags` say, but leaves it to be reaped by its owner.
    fn observe_end(&self, flags: libc::c_int) -> bool {
        let flags = flags | libc::WEXITED | libc::WNOWAIT;
        // SAFETY: all zeros is a valid `siginfo_t`, and `waitid` writes to nothing else.
        unsafe {
            let mut info: libc::siginfo_t = std::mem::zeroed();
            libc::waitid(libc::P_PID, self.leader, &raw mut info, flags) != 0 || info.si_pid() != 0
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
        self.observe_end(0);
    }
}
