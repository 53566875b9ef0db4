//! A spinner on the terminal for work that takes a while.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const QUIET: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work` while a spinner shows the text from `describe`. No spinner appears if `work` ends within `QUIET`, or if
/// standard error is not a terminal.
pub(super) fn during<T>(describe: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (working, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style =
                ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is well formed");
            let (spinner, mut pause) = (ProgressBar::new_spinner().with_style(style), QUIET);
            while ended.recv_timeout(std::mem::replace(&mut pause, TICK)) == Err(RecvTimeoutError::Timeout) {
                spinner.set_message(super::output::harmless(&describe()).into_owned());
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        let _ends_with_the_work = working;
        work()
    })
}
