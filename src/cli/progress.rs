//! Progress on a terminal, and Ctrl-C.

use super::output::tell;
use bladerow::{Monitor, Progress};
use signal_hook::consts::SIGINT;
use signal_hook::{flag, low_level};
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// A script's background jobs inherit Ctrl-C as ignored, and must go on. Only Linux tells that
/// without unsafe code.
fn is_interrupt_ignored() -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? & (1 << (SIGINT - 1)) != 0)
}

/// Runs a long job, with a line for the progress that `is_shown`. From here on Ctrl-C stops the job at
/// its next step, or lets the results be written whole. A second one ends the program at once.
pub fn monitored<T>(is_shown: fn(&Progress) -> bool, job: impl FnOnce(&Monitor) -> T) -> T {
    if is_interrupt_ignored() != Some(true) {
        // If the handlers cannot be set, Ctrl-C still ends the program.
        let _ = flag::register_conditional_default(SIGINT, INTERRUPTED.clone())
            .and_then(|_| flag::register(SIGINT, INTERRUPTED.clone()));
    }
    let is_watched = std::io::stderr().is_terminal();
    let show = |text: String| tell(format_args!("\r{text:40}\r"));
    let callback = |progress| {
        if is_watched && is_shown(&progress) {
            show(progress.to_string());
        }
        match INTERRUPTED.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    };
    let result = job(&Monitor::new(&callback));
    if is_watched {
        show(String::new());
    }
    result
}

/// A shell stops its script only if the program dies of the signal.
pub fn end_if_interrupted() {
    if INTERRUPTED.load(Ordering::Relaxed) {
        let _ = low_level::emulate_default_handler(SIGINT);
    }
}
