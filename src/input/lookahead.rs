//! Buffered reading that can look ahead, and that another thread can call off.

use std::{
    fs::File,
    io::{self, BufRead, Read},
    os::fd::AsRawFd,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

/// A flag that tells every thread of a run to give up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn set(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }

    /// Fails once the flag is set. Long work calls it now and then.
    pub fn check(&self) -> io::Result<()> {
        if self.is_set() { Err(io::Error::other("the run was called off")) } else { Ok(()) }
    }
}

/// A pipe whose reads end when the run is cancelled, so that a silent writer cannot hold it up.
pub(super) struct Pipe {
    pub file: File,
    pub cancel: Cancel,
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const PATIENCE_MS: i32 = 50;
        loop {
            self.cancel.check()?;
            let mut request = libc::pollfd { fd: self.file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer is to one live `pollfd`, and the count is one.
            if unsafe { libc::poll(&raw mut request, 1, PATIENCE_MS) } != 0 {
                match self.file.read(buffer) {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                    result => return result,
                }
            }
        }
    }
}

pub(super) struct Lookahead {
    inner: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// A terminal goes on giving input after its end, so the end is remembered.
    exhausted: bool,
}

impl Lookahead {
    /// Holds the largest BGZF block.
    const CAPACITY: usize = 1 << 16;

    pub fn new(inner: Box<dyn Read + Send>) -> Self {
        Self { inner, buffer: vec![0; Self::CAPACITY], start: 0, end: 0, exhausted: false }
    }

    /// The unread bytes: at least `wanted` of them, unless the input ends first.
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.end - self.start < wanted {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            while self.end < wanted && !self.exhausted {
                match self.inner.read(&mut self.buffer[self.end..]) {
                    Ok(0) => self.exhausted = true,
                    Ok(count) => self.end += count,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }
}

impl Read for Lookahead {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end && out.len() >= Self::CAPACITY && !self.exhausted {
            let count = self.inner.read(out)?;
            self.exhausted = count == 0;
            return Ok(count);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Lookahead {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

/// Reads until `buffer` is full or the input ends, and returns the number of bytes.
pub(super) fn fill(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
