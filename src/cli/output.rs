//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

pub const NOT_WRITTEN: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const NO_SOLUTION: u8 = 3;

static IS_OUTPUT_LOST: AtomicBool = AtomicBool::new(false);

/// If this fails, the command still goes on to write its files.
pub fn print(text: impl Display) {
    check_printed(io::stdout().write_all(text.to_string().as_bytes()));
}

/// A reader that has gone away, as `head` does, is no error.
pub fn check_printed(outcome: io::Result<()>) {
    if let Err(error) = outcome.and_then(|()| io::stdout().flush())
        && error.kind() != io::ErrorKind::BrokenPipe
        && !IS_OUTPUT_LOST.swap(true, Ordering::Relaxed)
    {
        tell(format_args!("error: cannot write to standard output: {error}\n"));
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: impl Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

pub fn exit_status(solved: bool) -> ExitCode {
    if solved { ExitCode::SUCCESS } else { ExitCode::from(NO_SOLUTION) }
}

/// The status of a command that came to its end, unless its result could not be printed.
pub fn unless_lost(status: ExitCode) -> ExitCode {
    if IS_OUTPUT_LOST.load(Ordering::Relaxed) { ExitCode::from(NOT_WRITTEN) } else { status }
}
