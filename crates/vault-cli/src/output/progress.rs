//! A progress bar, on a terminal, for work that turns out to be slow.

use std::io::IsTerminal;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use vault_core::Vault;

const DELAY: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(100);

/// Shows how many notes have been read, until it is dropped.
pub(crate) struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub(crate) fn show(vault: &Vault) -> Self {
        if !std::io::stderr().is_terminal() {
            return Self(None);
        }
        // A clone shares the notes, so it sees them being read.
        let (vault, (working, finished)) = (vault.clone(), channel());
        let drawing = std::thread::Builder::new().spawn(move || draw(&vault, &finished));
        Self(drawing.ok().map(|drawing| (working, drawing)))
    }
}

impl Drop for Progress {
    /// Waits until the bar is cleared, so that nothing is printed over it.
    fn drop(&mut self) {
        if let Some((working, drawing)) = self.0.take() {
            drop(working);
            drop(drawing.join());
        }
    }
}

fn draw(vault: &Vault, finished: &Receiver<()>) {
    if finished.recv_timeout(DELAY) != Err(RecvTimeoutError::Timeout) {
        return;
    }
    let bar = bar("Reading notes {wide_bar} {pos}/{len}", 0);
    while finished.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let (read, all) = vault.progress();
        // What follows the reading may have a bar of its own.
        if read == all {
            return;
        }
        bar.set_length(all as u64);
        bar.set_position(read as u64);
    }
}

/// A bar on standard error, if that is a terminal. It is cleared when dropped.
pub(crate) fn bar(template: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}
