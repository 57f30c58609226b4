//! Runs jobs on a few threads, with a progress bar if standard error is a terminal.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const BAR: &str = "{bar:30} {pos}/{len} {elapsed} {wide_msg}";
const REDRAW_INTERVAL: Duration = Duration::from_millis(250);

/// The result of `work` on each of `jobs`, in their order.
pub fn run_all<Job: Sync, Output: Send + Sync>(
    jobs: &[Job],
    workers: usize,
    label: impl Fn(&Job) -> String + Sync,
    work: impl Fn(&Job) -> Output + Sync,
) -> Vec<Output> {
    let bar = ProgressBar::new(jobs.len() as u64)
        .with_style(ProgressStyle::with_template(BAR).expect("a valid template"))
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(REDRAW_INTERVAL);

    let results = Vec::from_iter(jobs.iter().map(|_| OnceLock::new()));
    let next = AtomicUsize::new(0);
    let take_job = || Some(next.fetch_add(1, Relaxed)).filter(|&index| index < jobs.len());
    std::thread::scope(|scope| {
        for _ in 0..workers.min(jobs.len()) {
            scope.spawn(|| {
                while let Some(index) = take_job() {
                    bar.set_message(label(&jobs[index]).replace(char::is_control, " "));
                    results[index].get_or_init(|| work(&jobs[index]));
                    bar.inc(1);
                }
            });
        }
    });
    results.into_iter().flat_map(OnceLock::into_inner).collect()
}
