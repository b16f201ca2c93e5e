//! Which block a free thread takes next.
//!
//! It takes from the earliest file that no other thread is reading, or else opens the next file. So
//! a plain file is shared by all threads, while gzip files, which one thread must inflate, get a
//! thread each. Preferring the earliest also means that the file whose rows are due is never left
//! without a thread.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use super::{lock, turnstile::Turnstile};
use crate::{
    input::{Block, Cutter, Inputs, Layout, Problem, Source},
    simd,
};

pub(super) struct OpenFile {
    pub index: usize,
    pub cutter: Turnstile<Cutter>,
}

pub(super) struct Claim {
    pub file: Arc<OpenFile>,
    /// The block's place in its file.
    pub number: u64,
    pub bytes_read: u64,
    pub outcome: Result<(), Problem>,
}

struct Slot {
    file: Arc<OpenFile>,
    /// `None` while a thread is reading from it, and once it has ended.
    source: Option<Source>,
    claimed: u64,
}

#[derive(Default)]
struct State {
    open: Vec<Slot>,
    next_file: usize,
    sleepers: usize,
}

pub(super) struct Schedule<'a> {
    inputs: &'a Inputs,
    layout: Layout,
    most_open: usize,
    state: Mutex<State>,
    changed: Condvar,
}

impl<'a> Schedule<'a> {
    pub fn new(inputs: &'a Inputs, layout: Layout, threads: usize) -> Self {
        /// Leaves room under the smallest usual limit on open files, 256.
        const MOST_OPEN: usize = 128;
        Self {
            inputs,
            layout,
            most_open: threads.min(MOST_OPEN),
            state: Mutex::default(),
            changed: Condvar::new(),
        }
    }

    /// Claims the next block into `block`. `None` when all are taken or the run is cancelled.
    pub fn claim(&self, block: &mut Block) -> Option<Claim> {
        let (file, number, source) = self.take_source()?;
        let mut bytes_read = 0;
        block.is_last = true;
        let outcome = source.map_or_else(|| self.inputs.open(file.index), Ok).and_then(|mut source| {
            source.claim(block)?;
            bytes_read = source.take_progress();
            if !block.is_last {
                self.update(|state| {
                    if let Some(slot) = state.open.iter_mut().find(|slot| slot.file.index == file.index) {
                        slot.source = Some(source);
                    }
                });
            }
            Ok(())
        });
        Some(Claim { file, number, bytes_read, outcome })
    }

    /// A file, the number of its next block, and its source unless that is still to be opened.
    fn take_source(&self) -> Option<(Arc<OpenFile>, u64, Option<Source>)> {
        let mut state = lock(&self.state);
        while !self.inputs.cancel.is_set() {
            if let Some(slot) = state.open.iter_mut().find(|slot| slot.source.is_some()) {
                slot.claimed += 1;
                return Some((slot.file.clone(), slot.claimed - 1, slot.source.take()));
            }
            let index = state.next_file;
            if index == self.inputs.len() {
                state.open.first()?;
            } else if state.open.len() < self.room_for(index) {
                let cutter = Turnstile::new(Cutter::new(self.layout, simd::level()));
                let file = Arc::new(OpenFile { index, cutter });
                state.open.push(Slot { file: file.clone(), source: None, claimed: 1 });
                state.next_file += 1;
                return Some((file, 0, None));
            }
            state.sleepers += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        None
    }

    /// Opening a named pipe waits for its writer and cannot be called off, so it waits for the
    /// files before it to succeed.
    fn room_for(&self, file: usize) -> usize {
        if self.inputs.is_pipe(file) { 1 } else { self.most_open }
    }

    /// Notes that a file has been parsed to its end.
    pub fn close(&self, file: usize) {
        self.update(|state| state.open.retain(|slot| slot.file.index != file));
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        let mut state = lock(&self.state);
        change(&mut state);
        let has_sleepers = state.sleepers > 0;
        drop(state);
        if has_sleepers {
            self.changed.notify_all();
        }
    }

    pub fn wake_all(&self) {
        let files: Vec<_> = lock(&self.state).open.iter().map(|slot| slot.file.clone()).collect();
        self.changed.notify_all();
        files.iter().for_each(|file| file.cutter.wake_all());
    }
}
