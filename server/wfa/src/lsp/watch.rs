//! Watches the disk for changes, and checks the workspace's unopened files.
//!
//! Files are polled, which works with every client and on network drives. A client's notifications of changed files
//! only make the server look sooner.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use tokio::time::{sleep, timeout};
use wfa_analysis::files;
use wfa_syntax::Format;

use super::state::Shared;
use super::workers::Lane;

const POLL_INTERVAL: Duration = Duration::from_millis(400);
const SCAN_INTERVAL: Duration = Duration::from_secs(2);
/// The pause after a poll or a scan is this many times as long as the poll or scan took, within the limits that the
/// intervals set. So a large workspace is looked at less often.
const IDLENESS: u32 = 50;

impl Shared {
    /// Rechecks the files that have changed on disk, and the files that depend on them.
    pub(super) fn poll(self: &Arc<Self>) {
        let mut state = self.lock();
        let affected = state.workspace.poll();
        self.recheck(&mut state, affected);
    }

    /// Looks for new and deleted `.wfa` files in the workspace's folders.
    pub(super) async fn scan(self: &Arc<Self>) {
        let folders = self.lock().folders.clone();
        let search = move || {
            let all = folders.iter().flat_map(|folder| files::find(&folder.identity, |format| format == Format::Wfa));
            (all.flatten().map(|path| files::identity(&path)).collect::<FxHashSet<_>>(), folders)
        };
        let Ok((found, folders)) = tokio::task::spawn_blocking(search).await else { return };
        let mut state = self.lock();
        if folders == state.folders {
            let differing: Vec<_> = found.symmetric_difference(&state.found).cloned().collect();
            state.found = found;
            self.recheck(&mut state, differing);
        }
    }
}

pub(super) async fn poll_files(shared: Arc<Shared>) {
    loop {
        let start = Instant::now();
        shared.poll();
        sleep((start.elapsed() * IDLENESS).clamp(POLL_INTERVAL, SCAN_INTERVAL)).await;
    }
}

pub(super) async fn scan_folders(shared: Arc<Shared>) {
    loop {
        let start = Instant::now();
        shared.scan().await;
        _ = timeout(SCAN_INTERVAL.max(start.elapsed() * IDLENESS), shared.must_scan.notified()).await;
    }
}

pub(super) async fn check_unopened(shared: Arc<Shared>) {
    let lane = Lane::background();
    let next = || {
        let mut state = shared.lock();
        let path = state.due.pop_first()?;
        let jobs = state.workspace.analysis(&path).map(|analysis| shared.jobs(&analysis)).unwrap_or_default();
        state.changed.insert(path);
        shared.has_changed.notify_one();
        Some(jobs)
    };
    loop {
        while let Some(jobs) = next() {
            for job in jobs {
                lane.start(job).await;
            }
            tokio::task::yield_now().await;
        }
        shared.is_due.notified().await;
    }
}

/// Ends the server once the client's process `id` has ended. Usually the end of standard input ends the server first,
/// and outside Unix that is the only sign that the client has gone.
#[cfg(unix)]
pub(super) async fn follow_client(id: u64) {
    use rustix::process::{Pid, test_kill_process};
    let pid = i32::try_from(id).ok().and_then(Pid::from_raw);
    let is_alive = || pid.is_some_and(|pid| test_kill_process(pid) != Err(rustix::io::Errno::SRCH));
    // A server inside a container cannot see the client's process at all, and must not take that for its end.
    if is_alive() {
        while is_alive() {
            sleep(SCAN_INTERVAL).await;
        }
        std::process::exit(1);
    }
}
