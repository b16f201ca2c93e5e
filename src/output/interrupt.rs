//! Removing unfinished files when a signal ends the process.

use std::{
    ffi::c_int,
    fs, io,
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ},
    iterator::Signals,
    low_level::emulate_default_handler,
};

/// `None` until the watching thread runs.
static UNFINISHED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has `create` make a file, and sees to it that the file does not outlive a signal.
pub(super) fn guard<T: AsRef<std::path::Path>>(create: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mut paths = unfinished();
    if paths.is_none() {
        watch()?;
    }
    // The lock is held, so no signal can be handled between making the file and noting it.
    let file = create()?;
    paths.get_or_insert_default().push(file.as_ref().into());
    Ok(file)
}

fn watch() -> io::Result<()> {
    let mut signals =
        Signals::new([SIGINT, SIGTERM, SIGHUP, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal)))?;
    let watcher = move || {
        // Catching SIGXFSZ is enough: passing `ulimit -f` then fails as a write error.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let paths = unfinished();
            for path in paths.iter().flatten() {
                // It may have been renamed already, and the process is ending either way.
                _ = fs::remove_file(path);
            }
            _ = emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watcher).map(drop)
}

/// A signal that the parent told this process to ignore, as `nohup` does, stays ignored.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and a null new action makes the call only read.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}
