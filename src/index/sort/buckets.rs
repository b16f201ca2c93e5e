//! Dealing suffixes into buckets by their first few codes. Each thread deals a stretch of the text.

use std::ops::Range;

use rayon::prelude::*;

use crate::{
    index::{PADDING, TERMINATOR},
    memory,
};

pub(super) trait Position: Copy + Default + Send + Sync {
    fn new(position: usize) -> Self;
    fn get(self) -> usize;
}

macro_rules! positions {
    ($($integer:ty),+) => {$(
        impl Position for $integer {
            #[inline]
            fn new(position: usize) -> Self {
                position as Self
            }

            #[inline]
            fn get(self) -> usize {
                self as usize
            }
        }
    )+};
}
positions!(u32, u64);

pub(super) struct Buckets<'a> {
    text: &'a [u8],
    /// A bucket's number is its codes read as digits in this base.
    base: usize,
    prefix_len: usize,
    /// Each stretch of the text, with its number of suffixes in each bucket.
    stretches: Vec<(Range<usize>, Vec<u32>)>,
}

impl<'a> Buckets<'a> {
    pub fn count(text: &'a [u8], residues: usize) -> Self {
        let (len, base) = (text.len() - PADDING, residues + 1);
        // A few thousand suffixes in each bucket, but no more buckets than the cache has counters for.
        let prefix_len = ((len / 1000).max(1).ilog(residues).min((1_usize << 21).ilog(base)) as usize).max(1);
        let mut buckets = Self { text, base, prefix_len, stretches: Vec::new() };
        let stretch_len = len.div_ceil(rayon::current_num_threads().min(32)).clamp(1, 1 << 31);
        let count = |start: usize| {
            let (stretch, mut counts) = (start..len.min(start + stretch_len), vec![0; buckets.all().end]);
            buckets.for_each(stretch.clone(), |_, bucket| counts[bucket] += 1);
            (stretch, counts)
        };
        buckets.stretches = (0..len).into_par_iter().step_by(stretch_len).map(count).collect();
        buckets
    }

    /// The buckets of suffixes that begin with a residue.
    pub fn all(&self) -> Range<usize> {
        self.base.pow(self.prefix_len as u32 - 1)..self.base.pow(self.prefix_len as u32)
    }

    #[inline]
    fn for_each(&self, stretch: Range<usize>, mut visit: impl FnMut(usize, usize)) {
        let (first_weight, ahead) = (self.all().start, stretch.start + self.prefix_len);
        let mut bucket = self.text[stretch.start..ahead]
            .iter()
            .fold(0, |bucket, &code| bucket * self.base + usize::from(code));
        for ((position, &code), &next) in stretch.clone().zip(&self.text[stretch]).zip(&self.text[ahead..]) {
            if code != TERMINATOR {
                visit(position, bucket);
            }
            bucket = (bucket - usize::from(code) * first_weight) * self.base + usize::from(next);
        }
    }

    /// Cuts `buckets` into runs that hold at most `most` suffixes, or one bucket.
    pub fn group(&self, buckets: Range<usize>, most: usize) -> Vec<Range<usize>> {
        let (mut groups, mut start, mut held) = (Vec::new(), buckets.start, 0);
        for bucket in buckets.clone() {
            let size: usize = self.stretches.iter().map(|(_, counts)| counts[bucket] as usize).sum();
            if held > 0 && held + size > most {
                groups.push(start..bucket);
                (start, held) = (bucket, 0);
            }
            held += size;
        }
        groups.push(start..buckets.end);
        groups
    }

    pub fn deal<P: Position>(&self, buckets: Range<usize>) -> Dealt<P> {
        let deal = |(stretch, counts): &(Range<usize>, Vec<u32>)| {
            let starts = counts[buckets.clone()]
                .iter()
                .scan(0, |sum, &count| Some(std::mem::replace(sum, *sum + count)));
            let mut ends: Vec<u32> = starts.collect();
            let mut positions =
                memory::for_random_access::<P>(counts[buckets.clone()].iter().sum::<u32>() as usize);
            self.for_each(stretch.clone(), |position, bucket| {
                if let Some(end) = ends.get_mut(bucket.wrapping_sub(buckets.start)) {
                    positions[*end as usize] = P::new(position);
                    *end += 1;
                }
            });
            (ends, positions)
        };
        Dealt {
            first: buckets.start,
            prefix_len: self.prefix_len,
            stretches: self.stretches.par_iter().map(deal).collect(),
        }
    }
}

/// The suffixes of a run of buckets.
pub(super) struct Dealt<P> {
    first: usize,
    pub prefix_len: usize,
    /// For each stretch of the text: where each bucket ends, and the positions.
    stretches: Vec<(Vec<u32>, Vec<P>)>,
}

impl<P: Position> Dealt<P> {
    fn parts(&self, bucket: usize) -> impl Iterator<Item = &[P]> {
        let index = bucket - self.first;
        self.stretches.iter().map(move |(ends, positions)| {
            &positions[index.checked_sub(1).map_or(0, |before| ends[before]) as usize..ends[index] as usize]
        })
    }

    pub fn len_of(&self, bucket: usize) -> usize {
        self.parts(bucket).map(<[P]>::len).sum()
    }

    pub fn extend(&self, bucket: usize, out: &mut Vec<usize>) {
        self.parts(bucket).for_each(|part| out.extend(part.iter().map(|position| position.get())));
    }
}
