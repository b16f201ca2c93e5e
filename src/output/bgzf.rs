//! BGZF output, compressed on several threads.
//!
//! Blocks are cut at fixed offsets, so the bytes do not depend on the number of threads. The end
//! marker is written only by [`Bgzf::finish`], so that the output of a failed run reads as truncated.

use std::io::{self, Write};

use noodles_bgzf::io::Writer;

/// What htslib puts in one block.
const BLOCK_BYTES: usize = 0xff00;
const BLOCKS_PER_THREAD: usize = 8;

pub(super) struct Bgzf<W> {
    inner: W,
    pending: Vec<u8>,
    threads: usize,
}

impl<W: Write> Bgzf<W> {
    pub fn new(inner: W) -> Self {
        Self { inner, pending: Vec::new(), threads: rayon::current_num_threads().min(16) }
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.write_pending()?;
        Writer::new(self.inner).finish()
    }

    /// Uses threads of its own: those of the pool are waiting for this very output.
    fn write_pending(&mut self) -> io::Result<()> {
        let mut shares = self.pending.chunks(BLOCK_BYTES * BLOCKS_PER_THREAD);
        let own = shares.next().unwrap_or_default();
        std::thread::scope(|scope| {
            let helpers =
                shares.map(|share| std::thread::Builder::new().spawn_scoped(scope, || compress(share)));
            let helpers = helpers.collect::<io::Result<Vec<_>>>()?;
            self.inner.write_all(&compress(own)?)?;
            helpers.into_iter().try_for_each(|helper| {
                self.inner.write_all(&helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)
            })
        })?;
        self.pending.clear();
        Ok(())
    }
}

impl<W: Write> Write for Bgzf<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = BLOCK_BYTES * BLOCKS_PER_THREAD * self.threads - self.pending.len();
        self.pending.extend_from_slice(&bytes[..room.min(bytes.len())]);
        if bytes.len() >= room {
            self.write_pending()?;
        }
        Ok(room.min(bytes.len()))
    }

    /// Leaves an unfinished block for later, which keeps the offsets fixed.
    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

fn compress(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new(Vec::new());
    for block in bytes.chunks(BLOCK_BYTES) {
        writer.write_all(block)?;
        writer.flush()?;
    }
    Ok(writer.into_inner())
}
