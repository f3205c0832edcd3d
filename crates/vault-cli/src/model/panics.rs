//! The libraries that run a model panic on some faults in its files, as they load or at the first text that meets one.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Such a panic becomes a message that blames `file`, and is not printed.
pub(super) fn catching<T>(file: &str, work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CATCHING.get() {
                usual(panic);
            }
        }));
    });
    IS_CATCHING.set(true);
    let done = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(false);
    done.map_err(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("`{file}` is damaged ({})", cause.unwrap_or("no cause is given"))
    })
}
