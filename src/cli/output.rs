//! Standard output and the exit status.

use std::io::Write;
use std::process::ExitCode;

pub const NOT_WRITTEN: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const NO_SOLUTION: u8 = 3;

/// A reader that has gone away, as `head` does, is no error.
pub fn print(text: impl std::fmt::Display) {
    if let Err(error) = std::io::stdout().write_all(text.to_string().as_bytes())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        eprintln!("error: cannot write to standard output: {error}");
        std::process::exit(NOT_WRITTEN.into());
    }
}

pub fn exit_status(solved: bool) -> ExitCode {
    if solved { ExitCode::SUCCESS } else { ExitCode::from(NO_SOLUTION) }
}
