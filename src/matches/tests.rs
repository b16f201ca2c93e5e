use fastrand::Rng;

use super::*;
use crate::{
    Alphabet,
    search::tests::{mutate, random_letters, reverse_complement},
};

/// Records of about `len` letters in all: with copies on both strands, runs, tandem repeats and N.
pub(crate) fn random_records(rng: &mut Rng, len: usize) -> (Alphabet, Vec<Vec<u8>>) {
    let (alphabet, letters): (_, &[u8]) =
        if rng.usize(..5) == 0 { (Alphabet::Protein, b"ACDEKLWYU") } else { (Alphabet::Dna, b"ACGTacgu") };
    let mut text = Vec::new();
    while text.len() < len {
        let (size, period, edits) = (rng.usize(..=len / 2), rng.usize(1..5), rng.usize(..3));
        let copy = text[rng.usize(..=text.len())..].iter().copied().take(size).collect::<Vec<u8>>();
        text.extend(match rng.usize(..10) {
            0 => random_letters(rng, letters, period).repeat(size / period),
            1 => vec![if alphabet == Alphabet::Dna { b'N' } else { b'X' }; size / 8],
            2 | 3 => vec![b'\n'; period / 2],
            4 | 5 => mutate(rng, &copy, edits, letters),
            6 => reverse_complement(&copy),
            _ => random_letters(rng, letters, size / 2),
        });
    }
    (alphabet, text.split(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect())
}

fn is_same(alphabet: Alphabet, ours: Option<&u8>, theirs: Option<&u8>) -> bool {
    let is_plain = |letter: u8| letter.is_ascii_alphabetic() && alphabet.residues().contains(letter - b'A');
    ours.zip(theirs).is_some_and(|(&ours, &theirs)| {
        alphabet.fold(ours) == alphabet.fold(theirs) && is_plain(alphabet.fold(ours))
    })
}

/// Every maximal match of two strings, by trying every two positions: their starts and the length.
fn all_maximal(alphabet: Alphabet, ours: &[u8], theirs: &[u8], min_len: usize) -> Vec<[usize; 3]> {
    let same = |first: usize, second: usize| is_same(alphabet, ours.get(first), theirs.get(second));
    let starts = (0..ours.len()).flat_map(|first| (0..theirs.len()).map(move |second| (first, second)));
    let starts = starts.filter(|&(first, second)| !same(first.wrapping_sub(1), second.wrapping_sub(1)));
    starts
        .map(|(first, second)| {
            [first, second, (0..).take_while(|len| same(first + len, second + len)).count()]
        })
        .filter(|found| found[2] >= min_len)
        .collect()
}

/// The matches of the records in `firsts` to those in `seconds`.
fn expected(
    alphabet: Alphabet,
    records: &[Vec<u8>],
    firsts: usize,
    seconds: usize,
    finder: &Finder<'_, ()>,
    only_unique: bool,
) -> Vec<Match> {
    let count = |text: &[u8], letters: &[u8]| {
        text.windows(letters.len())
            .filter(|window| {
                window.iter().zip(letters).all(|(ours, theirs)| is_same(alphabet, Some(ours), Some(theirs)))
            })
            .count()
    };
    let mut matches = Vec::new();
    for (first, second) in
        (0..firsts).flat_map(|first| (seconds..records.len()).map(move |second| (first, second)))
    {
        for &strand in finder.strands.each() {
            let theirs = if strand == Strand::Forward {
                records[second].clone()
            } else {
                reverse_complement(&records[second])
            };
            for [start, other, len] in all_maximal(alphabet, &records[first], &theirs, finder.min_len) {
                let letters = &theirs[other..other + len];
                if !only_unique
                    || count(&theirs, letters) == 1
                        && records[..firsts].iter().map(|record| count(record, letters)).sum::<usize>() == 1
                {
                    let other = if strand == Strand::Forward { other } else { theirs.len() - other - len };
                    matches.push(Match {
                        first: Place { record: first, start },
                        second: Place { record: second, start: other },
                        strand,
                        len,
                    });
                }
            }
        }
    }
    matches
}

fn text_of(alphabet: Alphabet, records: &[Vec<u8>]) -> Text {
    let mut text = Text::new(alphabet);
    records.iter().for_each(|record| text.push(record));
    text
}

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Auto, Algorithm::SuffixArray, Algorithm::McCreight];

#[test]
fn every_algorithm_agrees_with_brute_force() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (alphabet, mut records) = random_records(rng, [30, 200, 200, 800][seed as usize % 4]);
        let strands = if alphabet == Alphabet::Dna {
            [Strands::Both, Strands::Both, Strands::Forward, Strands::Reverse][rng.usize(..4)]
        } else {
            Strands::Forward
        };
        let min_len = [[1, 2, 3, 5], [4, 6, 9, 13], [8, 12, 20, 41], [10, 30, 70, 260]][seed as usize % 4]
            [rng.usize(..4)];
        let finder = Finder { min_len, strands, algorithm: Algorithm::Auto, reserve: &|_| Ok(()) };

        let mut repeats = expected(alphabet, &records, records.len(), 0, &finder, false);
        repeats.retain(|found| {
            found.first < found.second || found.first == found.second && found.strand == Strand::Reverse
        });
        repeats.sort_by_key(|found| (found.first, found.len, found.second, found.strand));
        for algorithm in ALGORITHMS {
            assert_eq!(
                Finder { algorithm, ..finder }.repeats(text_of(alphabet, &records)).unwrap(),
                repeats,
                "seed {seed}, {algorithm:?}"
            );
        }

        let half = records[0].len() / 2;
        let moved = records[0].split_off(half);
        records.push(moved);
        let references = rng.usize(1..records.len());
        for only_unique in [false, true] {
            let mut matches = expected(alphabet, &records, references, references, &finder, only_unique);
            matches.sort_by_key(|found| (found.second, found.len, found.first, found.strand));
            for algorithm in ALGORITHMS {
                let found = Finder { algorithm, ..finder }.between(
                    text_of(alphabet, &records),
                    references,
                    only_unique,
                );
                assert_eq!(found.unwrap(), matches, "seed {seed}, {algorithm:?}");
            }
        }
    }
}

/// Quadratic work would take hours here, and recursion would overflow the stack.
#[test]
fn long_runs_cost_no_more_than_their_rows() {
    let records = [vec![b'A'; 200_000], vec![b'N'; 200_000]];
    for algorithm in ALGORITHMS {
        let finder = Finder::<()> { min_len: 50, strands: Strands::Both, algorithm, reserve: &|_| Ok(()) };
        assert_eq!(finder.repeats(text_of(Alphabet::Dna, &records)).unwrap().len(), 200_000 - 50);
        assert_eq!(
            finder
                .between(text_of(Alphabet::Dna, &[records.clone(), records.clone()].concat()), 2, true)
                .unwrap()
                .len(),
            1
        );
    }
}
