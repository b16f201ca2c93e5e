//! Formatted rows on their way from a worker to the destination.

use anyhow::Result;

use crate::pipeline::{Outbox, Sink};

/// Rows are sent on once they fill this much, which bounds memory however many there are.
const CHUNK_BYTES: usize = 256 << 10;

pub(crate) struct Rows<'r, 'o, 'a, S: Sink<Part = Vec<u8>>> {
    outbox: &'r mut Outbox<'o, 'a, S>,
    buffer: Vec<u8>,
}

impl<'r, 'o, 'a, S: Sink<Part = Vec<u8>>> Rows<'r, 'o, 'a, S> {
    pub fn new(outbox: &'r mut Outbox<'o, 'a, S>) -> Self {
        Self { outbox, buffer: Vec::new() }
    }

    /// Has `write` append the text for each of `items`.
    pub fn extend<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(T, &mut Vec<u8>),
    ) -> Result<()> {
        for item in items {
            write(item, &mut self.buffer);
            if self.buffer.len() >= CHUNK_BYTES {
                self.outbox.send(std::mem::replace(
                    &mut self.buffer,
                    Vec::with_capacity(CHUNK_BYTES + CHUNK_BYTES / 8),
                ))?;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        if self.buffer.is_empty() { Ok(()) } else { self.outbox.send(self.buffer) }
    }
}
