use std::convert::Infallible;

use fastrand::Rng;

use super::*;
use crate::{Alphabet, matches::tests::random_records};

fn file_of(alphabet: Alphabet, records: &[Vec<u8>], is_wide: bool) -> Vec<u8> {
    let (mut builder, mut file) = (Builder::new(alphabet), Vec::new());
    builder.wide_from = if is_wide { 0 } else { builder.wide_from };
    records
        .iter()
        .enumerate()
        .for_each(|(number, record)| builder.push(format!("r{number} more").as_bytes(), record));
    builder.write(&mut file).unwrap();
    file
}

#[test]
fn suffixes_come_in_order_with_what_they_share() {
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let (alphabet, records) = random_records(rng, [60, 900, 900, 9000][seed as usize % 4]);
        let codes = Codes::new(alphabet);
        let mut text: Vec<u8> = records.join(&b'\n').iter().map(|&letter| codes.of(letter)).collect();
        let mut order: Vec<usize> =
            (0..text.len()).filter(|&position| text[position] != TERMINATOR).collect();
        order.sort_by_key(|&position| &text[position..]);
        let shared = |pair: &[usize]| {
            text[pair[0]..]
                .iter()
                .zip(&text[pair[1]..])
                .take_while(|(ours, theirs)| ours == theirs && **ours != 0)
                .count()
        };
        let expected: Vec<(usize, usize)> =
            order.iter().copied().zip([0].into_iter().chain(order.windows(2).map(shared))).collect();

        text.resize(text.len() + PADDING, TERMINATOR);
        let (mut sorter, mut rows) = (Sorter::new(&text, codes.residues), Vec::new());
        (sorter.cover_root, sorter.is_wide) = ([2, 4, 32][rng.usize(..3)], rng.bool());
        [sorter.pass_rows, sorter.task_rows, sorter.most_keyed] =
            [0; 3].map(|_| [200, 1 << 20][rng.usize(..2)]);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(rng.usize(1..4)).build().unwrap();
        let Ok(long) = pool.install(|| {
            sorter.sort(
                |piece| piece.iter().collect::<Vec<_>>(),
                |piece| {
                    rows.extend(piece);
                    Ok::<_, Infallible>(())
                },
            )
        });
        let rows = rows.into_iter().map(|(position, shared)| {
            (position, if shared == LONG { long.get(position) } else { shared.into() })
        });
        assert!(rows.eq(expected), "seed {seed}");
    }
}

fn occurrences(codes: &Codes, records: &[Vec<u8>], letters: &[u8]) -> Vec<Occurrence> {
    let is_same =
        |(&ours, &theirs): (&u8, &u8)| codes.of(ours) == codes.of(theirs) && codes.of(ours) != TERMINATOR;
    let places = records.iter().enumerate().flat_map(|(record, text)| {
        text.windows(letters.len()).enumerate().map(move |window| (record, window))
    });
    places
        .filter(|(_, (_, window))| window.iter().zip(letters).all(is_same))
        .map(|(record, (start, _))| Occurrence { record, start })
        .collect()
}

#[test]
fn the_tree_agrees_with_brute_force() {
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let (alphabet, records) = random_records(rng, [40, 600][seed as usize % 2]);
        let (index, codes) =
            (Index::from_bytes(file_of(alphabet, &records, rng.bool())).unwrap(), Codes::new(alphabet));
        index.check().unwrap();
        assert!(
            (0..index.record_count())
                .map(|record| index.sequence(record).unwrap())
                .eq(records.iter().map(Vec::as_slice))
        );

        let (mut pending, mut deepest, mut leaves) = (vec![index.root()], 0, 0);
        while let Some(node) = pending.pop() {
            let (children, letters) = (node.children().unwrap(), node.letters().unwrap());
            leaves += usize::from(children.is_empty() && !letters.is_empty());
            if children.len() > 1 && !letters.is_empty() {
                deepest = deepest.max(letters.len());
                assert_eq!(children.iter().map(Node::count).sum::<usize>(), node.count());
                if rng.usize(..10) == 0 {
                    assert_eq!(
                        node.occurrences().unwrap(),
                        occurrences(&codes, &records, &letters),
                        "seed {seed}"
                    );
                }
            }
            pending.extend(children);
        }
        assert_eq!(leaves, records.concat().iter().filter(|&&letter| codes.of(letter) != TERMINATOR).count());
        let longest = index.longest_repeat().unwrap();
        assert_eq!(longest.depth().unwrap(), deepest, "seed {seed}");
        assert!(
            deepest == 0
                || longest.occurrences().unwrap()
                    == occurrences(&codes, &records, &longest.letters().unwrap())
        );

        let text = records.concat();
        for start in (0..text.len()).step_by(17) {
            let pattern = &text[start..text.len().min(start + 1 + rng.usize(..9))];
            let found =
                index.descend(pattern).unwrap().map_or(Vec::new(), |node| node.occurrences().unwrap());
            assert_eq!(found, occurrences(&codes, &records, pattern), "seed {seed}");
        }
    }
}

#[test]
fn the_textbook_tree_has_its_occurrences() {
    let index = Index::from_bytes(file_of(Alphabet::Dna, &[b"CAGATAGAG".into()], false)).unwrap();
    let starts = |pattern: &[u8]| {
        index
            .descend(pattern)
            .unwrap()
            .unwrap()
            .occurrences()
            .unwrap()
            .iter()
            .map(|place| place.start)
            .collect::<Vec<_>>()
    };
    assert_eq!((starts(b"AGA"), starts(b"ag")), (vec![1, 5], vec![1, 5, 7]));
}

/// Reads all that an index offers.
fn explore(file: Vec<u8>) -> Result<(), Error> {
    let index = Index::from_bytes(file)?;
    let (mut pending, mut visits) = (vec![index.root(), index.longest_repeat()?], 0);
    pending.extend(index.descend(b"AC")?);
    while let Some(node) = pending.pop().filter(|_| visits < 300) {
        node.letters().and(node.occurrences())?;
        pending.extend(node.children()?);
        visits += 1;
    }
    (0..index.record_count()).try_for_each(|record| index.sequence(record).map(drop))?;
    index.check()
}

fn small_file() -> Vec<u8> {
    file_of(Alphabet::Dna, &[b"CAGATNNAGAG".into(), Vec::new(), b"AC".repeat(140)], false)
}

#[test]
fn any_cut_or_changed_byte_is_refused() {
    let file = small_file();
    explore(file.clone()).unwrap();
    for place in 0..file.len() {
        assert!(explore(file[..place].to_vec()).is_err(), "cut at {place}");
        let mut changed = file.clone();
        changed[place] ^= 1 << (place % 8);
        assert!(explore(changed).is_err(), "changed at {place}");
    }
    let newer = [&file[..8], &[2], &file[9..]].concat();
    assert!(explore(newer).unwrap_err().to_string().contains("version 2"));
}

#[test]
fn nonsense_under_valid_checksums_never_panics() {
    let file = small_file();
    let number_at = |offset: usize| container::number(&file[offset..offset + 8]) as usize;
    let (body_len, mut refused) = (number_at(file.len() - 24), 0);
    assert!(body_len < 4096, "the test repairs one block");
    for seed in 0..3000 {
        let (mut rng, mut changed) = (Rng::with_seed(seed), file.clone());
        for _ in 0..rng.usize(1..4) {
            let place =
                [rng.usize(16..body_len), rng.usize(16..450), rng.usize(body_len - 120..file.len() - 32)]
                    [rng.usize(..3)];
            changed[place] = [0, 255, rng.u8(..)][rng.usize(..3)];
        }
        let checksums =
            [crc32fast::hash(&changed[..body_len]), crc32fast::hash(&changed[body_len + 4..file.len() - 16])];
        for (offset, checksum) in [body_len, file.len() - 16].into_iter().zip(checksums) {
            changed[offset..offset + 4].copy_from_slice(&checksum.to_le_bytes());
        }
        refused += usize::from(explore(changed).is_err());
    }
    assert!((300..2900).contains(&refused), "{refused}");
}

#[test]
fn a_record_beyond_the_last_is_not_called_damage() {
    let index = Index::from_bytes(file_of(Alphabet::Dna, &[b"ACGT".to_vec()], false)).unwrap();
    for error in [index.header(1).unwrap_err(), index.sequence(usize::MAX).unwrap_err()] {
        assert!(error.to_string().contains("the index has 1"), "{error}");
    }
}
