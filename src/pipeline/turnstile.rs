//! A lock that admits its users in the order of their numbers.

use std::{
    ops::{Deref, DerefMut},
    sync::{
        Condvar, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, AtomicUsize, Ordering},
    },
    time::{Duration, Instant},
};

use super::lock;
use crate::input::Cancel;

/// A turn usually comes within one block's parsing, which is less than it takes to fall asleep.
const SPIN: Duration = Duration::from_micros(100);

pub(super) struct Turnstile<T> {
    value: Mutex<T>,
    turn: AtomicU64,
    sleepers: AtomicUsize,
    changed: Condvar,
}

impl<T> Turnstile<T> {
    pub fn new(value: T) -> Self {
        Self {
            value: Mutex::new(value),
            turn: AtomicU64::new(0),
            sleepers: AtomicUsize::new(0),
            changed: Condvar::new(),
        }
    }

    /// Waits for the turn of `number`. `None` if the run is cancelled first.
    pub fn enter(&self, number: u64, cancel: &Cancel) -> Option<Turn<'_, T>> {
        let arrival = Instant::now();
        while self.turn.load(Ordering::Relaxed) + 1 == number && arrival.elapsed() < SPIN {
            std::hint::spin_loop();
        }
        let mut value = lock(&self.value);
        while self.turn.load(Ordering::Relaxed) != number {
            if cancel.is_set() {
                return None;
            }
            self.sleepers.fetch_add(1, Ordering::Relaxed);
            value = self.changed.wait(value).unwrap_or_else(PoisonError::into_inner);
            self.sleepers.fetch_sub(1, Ordering::Relaxed);
        }
        Some(Turn { turnstile: self, value })
    }

    pub fn wake_all(&self) {
        drop(lock(&self.value));
        self.changed.notify_all();
    }
}

/// Dropping a turn without [`Turn::admit_next`] closes the turnstile for good, as a failure should.
pub(super) struct Turn<'a, T> {
    turnstile: &'a Turnstile<T>,
    value: MutexGuard<'a, T>,
}

impl<T> Turn<'_, T> {
    pub fn admit_next(self) {
        let Self { turnstile, value } = self;
        turnstile.turn.fetch_add(1, Ordering::Relaxed);
        let has_sleepers = turnstile.sleepers.load(Ordering::Relaxed) > 0;
        drop(value);
        if has_sleepers {
            turnstile.changed.notify_all();
        }
    }
}

impl<T> Deref for Turn<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Turn<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
