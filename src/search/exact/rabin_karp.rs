//! Karp and Rabin (1987), for many patterns: roll a hash along the text, and compare only the
//! patterns that have that hash. O(n) on average for each group of lengths.
//!
//! Patterns whose lengths are within a factor of two share a pass, which hashes as many of their
//! first letters as the shortest has.

use std::collections::BTreeMap;

use super::SetMatcher;

/// Odd, so that no letter's weight vanishes modulo 2⁶⁴.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

struct Group {
    window: usize,
    /// Hashes with their patterns, by the top bits of the hash.
    buckets: Vec<Vec<(u64, usize)>>,
    bucket_shift: u32,
}

pub(super) struct RabinKarp {
    patterns: Vec<Vec<u8>>,
    groups: Vec<Group>,
}

#[inline]
fn append(hash: u64, code: u8) -> u64 {
    hash.wrapping_add(u64::from(code)).wrapping_mul(BASE)
}

fn hash(codes: &[u8]) -> u64 {
    codes.iter().copied().fold(0, append)
}

impl RabinKarp {
    pub fn new(patterns: Vec<Vec<u8>>) -> Self {
        let mut by_magnitude = BTreeMap::<u32, Vec<usize>>::new();
        for (index, pattern) in patterns.iter().enumerate() {
            by_magnitude.entry(pattern.len().ilog2()).or_default().push(index);
        }
        let group = |members: Vec<usize>| {
            let window = members.iter().map(|&index| patterns[index].len()).fold(usize::MAX, usize::min);
            let mut buckets = vec![Vec::new(); (2 * members.len()).next_power_of_two().max(1024)];
            let bucket_shift = u64::BITS - buckets.len().ilog2();
            for index in members {
                let hash = hash(&patterns[index][..window]);
                buckets[(hash >> bucket_shift) as usize].push((hash, index));
            }
            Group { window, buckets, bucket_shift }
        };
        Self { groups: by_magnitude.into_values().map(group).collect(), patterns }
    }
}

impl SetMatcher for RabinKarp {
    fn find(&self, text: &[u8], mut report: impl FnMut(usize, usize)) {
        for group in self.groups.iter().filter(|group| group.window <= text.len()) {
            let oldest_weight = BASE.wrapping_pow(group.window as u32);
            let mut rolling = hash(&text[..group.window - 1]);
            for (start, (&oldest, &newest)) in text.iter().zip(&text[group.window - 1..]).enumerate() {
                rolling = append(rolling, newest);
                for &(hash, index) in &group.buckets[(rolling >> group.bucket_shift) as usize] {
                    if hash == rolling && text[start..].starts_with(&self.patterns[index]) {
                        report(index, start);
                    }
                }
                rolling = rolling.wrapping_sub(oldest_weight.wrapping_mul(u64::from(oldest)));
            }
        }
    }
}
