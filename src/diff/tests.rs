use fastrand::Rng;

use super::*;
use crate::{
    matches::tests::random_records,
    search::tests::{mutate, random_letters},
};

/// The hunks must rebuild the new sequence, and be tidy.
fn assert_sound(hunks: &[Hunk], old: &[u8], new: &[u8]) {
    let (mut rebuilt, mut used) = (Vec::new(), 0);
    for (index, hunk) in hunks.iter().enumerate() {
        assert!(index == 0 || hunk.old.start > used, "hunks touch");
        rebuilt.extend_from_slice(&old[used..hunk.old.start]);
        assert_eq!(rebuilt.len(), hunk.new.start);
        rebuilt.extend_from_slice(&new[hunk.new.clone()]);
        used = hunk.old.end;
        assert!(!hunk.is_empty() && hunk.trimmed(old, new) == *hunk);
        assert!(
            hunk.kind() == Kind::Replace
                || hunk.old.start == 0
                || old[hunk.old.end - 1] != new[hunk.new.end - 1],
            "an indel could move left"
        );
    }
    assert!([&rebuilt, &old[used..]].concat() == new);
}

fn plain_lcs(old: &[u8], new: &[u8]) -> usize {
    let last_row = old.iter().fold(vec![0; new.len() + 1], |above, ours| {
        let mut row = vec![0];
        (0..new.len()).for_each(|column| {
            row.push(
                (above[column] + usize::from(*ours == new[column])).max(above[column + 1]).max(row[column]),
            )
        });
        row
    });
    last_row[new.len()]
}

#[test]
fn both_diffs_rebuild_the_new_sequence_and_the_minimal_one_is_longest() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let len = if seed % 50 == 0 { 15_000 } else { [5, 60, 600, 2500][seed as usize % 4] };
        let (alphabet, records) = random_records(rng, len);
        let old: Vec<u8> = records.concat().iter().map(|&letter| alphabet.fold(letter)).collect();
        let (edits, turn) = (
            rng.usize(..=len / 4) * rng.usize(..2) + rng.usize(..4),
            rng.usize(..=old.len()) * usize::from(rng.usize(..4) == 0),
        );
        let mut new = mutate(rng, &[&old[turn..], &old[..turn]].concat(), edits, b"ACGT-");
        new.truncate(if rng.usize(..8) == 0 { rng.usize(..3) } else { usize::MAX });
        let (old, new) = if rng.bool() { (old, new) } else { (new, old) };

        println!("seed {seed}");
        let comparison = Comparison::new(alphabet, &old, &new);
        assert_sound(&comparison.readable(), &old, &new);
        if len < 10_000 {
            let minimal = comparison.minimal(&());
            assert_sound(&minimal, &old, &new);
            assert_eq!(common(old.len(), &minimal), plain_lcs(&old, &new));
        }
    }
}

#[test]
fn each_planted_event_is_one_hunk() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let mut old = random_letters(rng, b"ACGT", 30_000);
        // Repeats, far apart and in tandem, within which nothing is unique.
        old.extend_from_within(5_000..15_000);
        old.extend(random_letters(rng, b"ACGT", 700).repeat(12));
        old.extend(random_letters(rng, b"ACGT", 2000));
        let (mut new, places) = (old.clone(), (1..old.len() / 250).rev().map(|event| event * 250));
        for place in places.clone() {
            let len = if place == 20_000 { 40_000 } else { rng.usize(1..12) };
            match if place == 20_000 { 0 } else { rng.usize(..3) } {
                0 => drop(new.splice(place..place, random_letters(rng, b"ACGT", len))),
                1 => drop(new.drain(place..place + len)),
                _ => new[place] = if new[place] == b'A' { b'C' } else { b'A' },
            }
        }
        let hunks = Comparison::new(Alphabet::Dna, &old, &new).readable();
        assert_sound(&hunks, &old, &new);
        assert_eq!(hunks.len(), places.count(), "seed {seed}");
    }
}

#[test]
fn an_unrelated_stretch_is_one_replacement() {
    for len in [60, 300, 3000, 30_000] {
        let rng = &mut Rng::with_seed(len as u64);
        let [left, right, ours, theirs] =
            [500, 500, len, len + 9].map(|len| random_letters(rng, b"ACGT", len));
        let (old, new) = ([&left[..], &ours, &right].concat(), [&left[..], &theirs, &right].concat());
        let hunks = Comparison::new(Alphabet::Dna, &old, &new).readable();
        assert!(hunks.len() <= 3 && hunks.iter().any(|hunk| hunk.old.len() + 30 > len), "{hunks:?}");
    }
}

#[test]
fn any_turn_of_a_circle_is_undone() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let old = random_letters(rng, b"ACGT", 3000);
        let turn =
            Turn { is_flipped: rng.bool(), origin: [0, 3, 2995, rng.usize(100..2900)][rng.usize(..4)] };
        let new = turn.apply(&old);
        let comparison = Comparison::new(Alphabet::Dna, &old, &new);
        assert!(comparison.best_turn().apply(&new) == old, "seed {seed}");
        assert_eq!(
            comparison.needs_turn(),
            turn.is_flipped || (100..2900).contains(&turn.origin),
            "seed {seed}"
        );
    }
}
