//! Read, work, write in order, in bounded memory.
//!
//! Each thread of the rayon pool carries one block through every stage, so the block never leaves
//! that core's cache. Only claiming a block, parsing it and writing its result go in order, and
//! different files go through the first two side by side.

mod ordered;
mod schedule;
#[cfg(test)]
mod tests;
mod turnstile;

use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Result;

use crate::input::{self, Block, Fault, Inputs, Layout, Window};
use ordered::Ordered;
pub(crate) use ordered::{Outbox, Sink};
use schedule::Schedule;

/// Runs a worker from `new_worker` on each thread, over the windows of all inputs, and hands what
/// they send to `sink` in the order of the input. `progress` hears of bytes read.
pub(crate) fn run<S, W>(
    inputs: &Inputs,
    layout: Layout,
    sink: &mut S,
    progress: &(dyn Fn(u64) + Sync),
    new_worker: impl Fn() -> W + Sync,
) -> Result<()>
where
    S: Sink,
    W: FnMut(&Window, &mut Outbox<'_, '_, S>) -> Result<()>,
{
    let threads = rayon::current_num_threads();
    let run = Run {
        inputs,
        layout,
        progress,
        schedule: Schedule::new(inputs, layout, threads),
        ordered: Ordered::new(sink, &inputs.cancel),
        failure: Mutex::new(None),
    };
    rayon::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|_| {
                let _wake_others = StopOnPanic(&run);
                if let Err(error) = run.work(new_worker()) {
                    lock(&run.failure).get_or_insert(error);
                    run.stop();
                }
            });
        }
    });
    lock(&run.failure).take().map_or(Ok(()), Err)
}

struct Run<'a, S: Sink> {
    inputs: &'a Inputs,
    layout: Layout,
    progress: &'a (dyn Fn(u64) + Sync),
    schedule: Schedule<'a>,
    ordered: Ordered<'a, S>,
    /// The first error. It is stored before the run is cancelled, so it is never a mere echo.
    failure: Mutex<Option<anyhow::Error>>,
}

impl<S: Sink> Run<'_, S> {
    fn work(&self, mut worker: impl FnMut(&Window, &mut Outbox<'_, '_, S>) -> Result<()>) -> Result<()> {
        let (mut block, mut window) = (Block::default(), Window::default());
        while let Some(claim) = self.schedule.claim(&mut block) {
            (self.progress)(claim.bytes_read);
            let (file, is_last, excerpt) = (claim.file.index, block.is_last, block.excerpt.take());
            let bytes = claim.outcome.and_then(|()| block.load());

            // Errors wait their turn too, so that the first fault in a file is the one reported.
            let Some(mut cutter) = claim.file.cutter.enter(claim.number, &self.inputs.cancel) else { break };
            bytes
                .map_err(Fault::from)
                .and_then(|bytes| match &excerpt {
                    Some(excerpt) => Ok(window.load(excerpt)?),
                    None => cutter.cut(bytes, is_last, &mut window),
                })
                .map_err(|fault| input::Error::new(self.inputs.path(file), fault))?;
            cutter.admit_next();
            if is_last {
                self.schedule.close(file);
            }

            window.file = file;
            window.unroll(self.layout);
            let mut outbox = self.ordered.outbox(file, claim.number);
            if window.record_count() > 0 {
                worker(&window, &mut outbox)?;
            }
            outbox.close(is_last)?;
        }
        Ok(())
    }

    fn stop(&self) {
        self.inputs.cancel.set();
        self.schedule.wake_all();
        self.ordered.wake_all();
    }
}

struct StopOnPanic<'r, 'a, S: Sink>(&'r Run<'a, S>);

impl<S: Sink> Drop for StopOnPanic<'_, '_, S> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop();
        }
    }
}

/// After a panic the run is being cancelled, and the other threads need the lock to find out.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
