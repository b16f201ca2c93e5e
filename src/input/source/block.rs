//! One piece of an input, from its claim to its bytes.

use std::{fs::File, io, mem, os::unix::fs::FileExt, sync::Arc};

use crate::input::{Problem, bgzf, indexed::Excerpt};

/// A reusable buffer for one piece of an input.
#[derive(Default)]
pub(crate) struct Block {
    pub(super) buffer: Vec<u8>,
    pub(super) len: usize,
    pub(super) packed: Vec<u8>,
    pub(super) pending: Pending,
    /// Stands in for the bytes, if only parts of an index are read.
    pub excerpt: Option<Excerpt>,
    /// No block follows this one.
    pub is_last: bool,
}

#[derive(Default)]
pub(super) enum Pending {
    #[default]
    Nothing,
    Read(Arc<File>, u64),
    Inflate,
}

impl Block {
    /// Completes a claimed block and returns its bytes.
    pub fn load(&mut self) -> Result<&[u8], Problem> {
        let bytes = &mut self.buffer[..self.len];
        match mem::take(&mut self.pending) {
            Pending::Nothing => {}
            Pending::Inflate => bgzf::inflate(&self.packed, bytes)?,
            Pending::Read(file, offset) => {
                file.read_exact_at(bytes, offset).map_err(|error| match error.kind() {
                    io::ErrorKind::UnexpectedEof => io::Error::other("the file shrank while it was read"),
                    _ => error,
                })?
            }
        }
        Ok(bytes)
    }

    pub(super) fn resize(&mut self, len: usize) -> &mut [u8] {
        if self.buffer.len() < len {
            self.buffer = vec![0; len];
        }
        self.len = len;
        &mut self.buffer[..len]
    }
}
