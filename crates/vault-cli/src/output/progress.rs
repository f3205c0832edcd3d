//! A progress bar, on a terminal, for work that turns out to be slow.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use vault_core::Vault;

const DELAY: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(100);

pub(crate) fn showing<T>(vault: &Vault, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (working, finished) = channel::<()>();
    let show = move || {
        if finished.recv_timeout(DELAY) != Err(RecvTimeoutError::Timeout) {
            return;
        }
        let style = ProgressStyle::with_template("Reading notes {wide_bar} {pos}/{len}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::no_length().with_style(style);
        while finished.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            let (read, all) = vault.progress();
            bar.set_length(all as u64);
            bar.set_position(read as u64);
        }
        bar.finish_and_clear();
    };
    std::thread::scope(|scope| {
        drop(std::thread::Builder::new().spawn_scoped(scope, show));
        let result = work();
        drop(working);
        result
    })
}
