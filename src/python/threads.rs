//! Long jobs for Python: without its lock, on threads that survive a fork, and within reach of Ctrl-C.

use crate::{Error, Monitor};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Python is asked for signals this often.
const POLL: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Threads {
    /// The caller's. The job must not use `rayon`.
    One,
    All,
}

/// A forked child has none of its parent's threads, so each process builds its own pool, and
/// `rayon`'s global one is never used. Python's lock keeps a fork from coming while this one is held.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let (mut known, process) =
        (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.filter(|(owner, _)| *owner == process) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new()
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    // It is never dropped, as that would signal threads which a child does not have.
    Ok(known.insert((process, Box::leak(Box::new(pool)))).1)
}

/// Runs a job, and raises what a signal's handler raised if one stopped it.
pub(super) fn monitored<T: Send, E: Send + Into<Error>>(
    py: Python<'_>,
    threads: Threads,
    job: impl FnOnce(&Monitor) -> Result<T, E> + Send,
) -> PyResult<T> {
    let pool = (threads == Threads::All).then(|| pool(py)).transpose()?;
    let (caller, asked, raised) =
        (thread::current().id(), Mutex::new(Instant::now()), OnceLock::new());
    // Only the thread that Python called on can run its handlers.
    let poll = || {
        if thread::current().id() == caller && raised.get().is_none() {
            let mut asked = asked.lock().unwrap_or_else(PoisonError::into_inner);
            if asked.elapsed() >= POLL {
                Python::attach(|py| py.check_signals())
                    .unwrap_or_else(|error| drop(raised.set(error)));
                *asked = Instant::now();
            }
        }
        raised.get().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
    };
    let job = || job(&Monitor::new(&|_| poll()));
    let result = py.detach(|| {
        let Some(pool) = pool else { return job() };
        let (mut result, (sender, receiver)) = (None, channel::<()>());
        pool.in_place_scope(|scope| {
            let result = &mut result;
            scope.spawn(move |_| {
                *result = Some(job());
                drop(sender);
            });
            while receiver.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                let _ = poll();
            }
        });
        result.expect("the scope ends with its job")
    });
    raised.into_inner().map_or_else(|| Ok(result.map_err(Into::into)?), Err)
}
