//! Sorting one bucket by keys: a few codes of a suffix and its number in the bucket, packed in a word.
//!
//! Neighbouring keys also tell what their suffixes share, without another visit to the text.

use std::cmp::Ordering;

use super::{LONG, cover::Cover};
use crate::{
    index::{PADDING, TERMINATOR, common_prefix, word},
    memory::prefetch,
};

/// What a suffix shares with the one before, where the keys do not tell. A long prefix has to be
/// measured too, so the two share a value.
pub(super) const UNKNOWN: u8 = LONG;
/// Suffixes that agree on this many codes are compared one with another.
const DEEPEST: usize = 160;
const _: () = assert!(DEEPEST + 16 < LONG as usize, "what keys tell must fit a byte");

pub(super) struct Keyed<'a> {
    text: &'a [u8],
    members: &'a [usize],
    cover: &'a Cover<'a>,
    code_bits: usize,
    /// The codes in a key, and the bits that are left for the number.
    key_len: usize,
    member_bits: usize,
    /// The lowest bit of each code of a key.
    ones: u64,
}

impl<'a> Keyed<'a> {
    pub fn new(text: &'a [u8], residues: usize, members: &'a [usize], cover: &'a Cover<'a>) -> Self {
        let code_bits = code_bits(residues);
        let key_len = (members.len().leading_zeros() as usize + 64 - usize::BITS as usize) / code_bits;
        let key_len = key_len.min(16);
        let ones = (1..=key_len).map(|place| 1 << (64 - place * code_bits)).sum();
        Self { text, members, cover, code_bits, key_len, ones, member_bits: 64 - key_len * code_bits }
    }

    /// The members in order, given that they agree on `depth` codes. Fills in `shared` where it can.
    pub fn sort(
        &self,
        depth: usize,
        keys: &'a mut Vec<u64>,
        shared: &mut [u8],
    ) -> impl Iterator<Item = usize> {
        keys.clear();
        keys.extend(0..self.members.len() as u64);
        let is_clear = !self.text[self.members[0]..][..depth].contains(&TERMINATOR);
        self.refine(keys, shared, depth, is_clear);
        keys.iter().map(|&key| self.position(key))
    }

    #[inline(always)]
    fn number(&self, key: u64) -> u64 {
        key & ((1 << self.member_bits) - 1)
    }

    #[inline(always)]
    fn position(&self, key: u64) -> usize {
        self.members[self.number(key) as usize]
    }

    /// `is_clear` if there is no terminator among the codes that the suffixes agree on.
    fn refine(&self, keys: &mut [u64], shared: &mut [u8], depth: usize, is_clear: bool) {
        if let ([ours, theirs], true) = (&mut *keys, is_clear) {
            let (order, common) = self.compare(self.position(*ours), self.position(*theirs), depth);
            if order.is_gt() {
                std::mem::swap(ours, theirs);
            }
            shared[1] = common;
            return;
        }
        if depth >= DEEPEST {
            return keys.sort_unstable_by(|&ours, &theirs| {
                self.cover.compare(self.position(ours), self.position(theirs))
            });
        }
        if self.code_bits == 3 {
            self.fill::<3>(keys, depth)
        } else {
            self.fill::<5>(keys, depth)
        }
        keys.sort_unstable();

        for (pair, shared) in keys.windows(2).zip(&mut shared[1..]) {
            let same_bits = (pair[0] ^ pair[1]).leading_zeros() as u8;
            let common = usize::from(if self.code_bits == 3 { same_bits / 3 } else { same_bits / 5 });
            let is_told = (common < self.key_len) & is_clear & self.is_clear(pair[1]);
            *shared = if is_told { (depth + common) as u8 } else { UNKNOWN };
        }
        let mut first = 0;
        while let Some(skipped) = memchr::memchr(UNKNOWN, shared.get(first + 1..).unwrap_or_default()) {
            first += skipped;
            let key = keys[first];
            let tied = first
                ..first
                    + keys[first..]
                        .iter()
                        .take_while(|&&other| (key ^ other) >> self.member_bits == 0)
                        .count();
            first = tied.end;
            if tied.len() > 1 {
                self.refine(
                    &mut keys[tied.clone()],
                    &mut shared[tied],
                    depth + self.key_len,
                    is_clear && self.is_clear(key),
                );
            }
        }
    }

    /// Whether no code of a key is a terminator, which alone borrows when one is taken from each.
    #[inline(always)]
    fn is_clear(&self, key: u64) -> bool {
        key.wrapping_sub(self.ones) & !key & self.ones << (self.code_bits - 1) == 0
    }

    /// Gives each key its codes from `depth` on.
    fn fill<const BITS: usize>(&self, keys: &mut [u64], depth: usize) {
        const AHEAD: usize = 32;

        let ask_for =
            |key: u64| [0, 15].map(|offset| prefetch(self.text.get(self.position(key) + depth + offset)));
        keys.iter().take(AHEAD).for_each(|&key| _ = ask_for(key));
        for index in 0..keys.len() {
            if let Some(&later) = keys.get(index + AHEAD) {
                ask_for(later);
            }
            let codes =
                &self.text[(self.position(keys[index]) + depth).min(self.text.len() - PADDING)..][..16];

            keys[index] =
                pack(codes, BITS) >> self.member_bits << self.member_bits | self.number(keys[index]);
        }
    }

    /// The order of two suffixes that share `depth` residues, and what they share in all.
    fn compare(&self, ours: usize, theirs: usize, depth: usize) -> (Ordering, u8) {
        let common =
            depth + common_prefix(self.text, ours + depth, theirs + depth, usize::from(LONG) - depth);
        let order = self.text[ours + common].cmp(&self.text[theirs + common]);
        (order.then_with(|| self.cover.compare(ours, theirs)), common.min(UNKNOWN.into()) as u8)
    }
}

pub(super) fn code_bits(residues: usize) -> usize {
    if residues < 8 { 3 } else { 5 }
}

/// As many of the first sixteen codes as fit a word, from its highest bits down.
#[inline(always)]
pub(super) fn pack(codes: &[u8], bits: usize) -> u64 {
    let half = |offset| squeeze(u64::from_be_bytes(word(codes, offset)), bits) << (64 - 8 * bits);
    half(0) | half(8) >> (8 * bits)
}

/// The eight bytes of a word as `bits` bits each, side by side.
#[inline(always)]
fn squeeze(codes: u64, bits: usize) -> u64 {
    let steps = [(8, 0x00ff_00ff_00ff_00ff), (16, 0x0000_ffff_0000_ffff), (32, 0xffff_ffff_u64)];
    steps.iter().fold(codes, |word, &(gap, low)| (word >> gap & low) << (bits * gap / 8) | word & low)
}
