//! Putting results back into the order of the input.
//!
//! The thread whose block is due writes straight to the sink. The others park their results, and
//! wait once too much is parked. The due thread never waits for them, so they cannot deadlock.

use std::{
    collections::HashMap,
    sync::{Condvar, Mutex, PoisonError},
};

use anyhow::Result;

use super::lock;
use crate::input::Cancel;

const PARKED_BYTES: usize = 16 << 20;
/// What a block without results costs while it is parked.
const BLOCK_OVERHEAD: usize = 128;

/// A piece of the result for one window.
pub(crate) trait Part: Send {
    /// Roughly the memory that it holds.
    fn bytes(&self) -> usize;
}

impl<T: Send> Part for Vec<T> {
    fn bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

/// Where results go, in order.
pub(crate) trait Sink: Send {
    type Part: Part;

    fn accept(&mut self, part: Self::Part) -> Result<()>;

    /// Called once for each input, after its last part.
    fn end_file(&mut self, _file: usize) -> Result<()> {
        Ok(())
    }
}

/// A file's index and a block's number in it.
type Place = (usize, u64);

struct Parked<P> {
    parts: Vec<P>,
    bytes: usize,
    /// Once the block is finished: whether it ends its file.
    ends_file: Option<bool>,
}

struct State<P> {
    due: Place,
    parked: HashMap<Place, Parked<P>>,
    parked_bytes: usize,
    sleepers: usize,
}

impl<P> State<P> {
    fn unpark(&mut self, place: Place) -> Vec<P> {
        let Some(parked) = self.parked.remove(&place) else { return Vec::new() };
        self.parked_bytes -= parked.bytes;
        parked.parts
    }
}

pub(super) struct Ordered<'a, S: Sink> {
    sink: Mutex<&'a mut S>,
    state: Mutex<State<S::Part>>,
    changed: Condvar,
    cancel: &'a Cancel,
}

impl<'a, S: Sink> Ordered<'a, S> {
    pub fn new(sink: &'a mut S, cancel: &'a Cancel) -> Self {
        let state = State { due: (0, 0), parked: HashMap::new(), parked_bytes: 0, sleepers: 0 };
        Self { sink: Mutex::new(sink), state: Mutex::new(state), changed: Condvar::new(), cancel }
    }

    pub fn outbox(&self, file: usize, block: u64) -> Outbox<'_, 'a, S> {
        Outbox { ordered: self, place: (file, block) }
    }

    pub fn wake_all(&self) {
        drop(lock(&self.state));
        self.changed.notify_all();
    }

    /// Writes `part` if its block is due, which it returns, and parks it otherwise.
    fn deliver(&self, place: Place, part: Option<S::Part>, ends_file: Option<bool>) -> Result<bool> {
        let mut state = lock(&self.state);
        while state.due != place && state.parked_bytes > PARKED_BYTES && !self.cancel.is_set() {
            state.sleepers += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        self.cancel.check()?;
        if state.due == place {
            let earlier = state.unpark(place);
            drop(state);
            self.write(earlier.into_iter().chain(part))?;
            return Ok(true);
        }
        let bytes = BLOCK_OVERHEAD + part.as_ref().map_or(0, Part::bytes);
        state.parked_bytes += bytes;
        let parked = state.parked.entry(place).or_insert(Parked { parts: Vec::new(), bytes: 0, ends_file });
        parked.parts.extend(part);
        parked.bytes += bytes;
        parked.ends_file = ends_file;
        Ok(false)
    }

    fn write(&self, parts: impl IntoIterator<Item = S::Part>) -> Result<()> {
        let mut sink = lock(&self.sink);
        parts.into_iter().try_for_each(|part| sink.accept(part))
    }

    /// Moves on from a finished block that was due, through all finished blocks parked behind it.
    fn advance(&self, (mut file, mut block): Place, mut ends_file: bool) -> Result<()> {
        loop {
            if ends_file {
                lock(&self.sink).end_file(file)?;
            }
            (file, block) = if ends_file { (file + 1, 0) } else { (file, block + 1) };
            let mut state = lock(&self.state);
            state.due = (file, block);
            if state.sleepers > 0 {
                self.changed.notify_all();
            }
            match state.parked.get(&(file, block)).and_then(|parked| parked.ends_file) {
                Some(ends) => ends_file = ends,
                None => return Ok(()),
            }
            let parts = state.unpark((file, block));
            drop(state);
            self.write(parts)?;
        }
    }
}

/// Takes the results for one window.
pub(crate) struct Outbox<'o, 'a, S: Sink> {
    ordered: &'o Ordered<'a, S>,
    place: Place,
}

impl<S: Sink> Outbox<'_, '_, S> {
    /// Fails if the sink does, or if another thread has failed.
    pub fn send(&mut self, part: S::Part) -> Result<()> {
        self.ordered.deliver(self.place, Some(part), None).map(drop)
    }

    pub(super) fn close(self, ends_file: bool) -> Result<()> {
        if self.ordered.deliver(self.place, None, Some(ends_file))? {
            self.ordered.advance(self.place, ends_file)?;
        }
        Ok(())
    }
}
