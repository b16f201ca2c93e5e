//! Every kernel against full tables, on seeded random pairs.

mod oracle;

use fastrand::Rng;

use super::{Aligner, Alignment, Mode, Scoring, global::Budget};
use crate::{
    Alphabet, Operation, Strand,
    search::tests::{mutate, pick, random_letters},
    simd,
};

const MODES: [Mode; 4] = [Mode::Global, Mode::Local, Mode::Semiglobal, Mode::Overlap];

fn random_scoring(rng: &mut Rng) -> Scoring {
    let dna = Scoring::for_alphabet(Alphabet::Dna);
    let with_sizes = |rng: &mut Rng, sizes: &[u32]| {
        dna.clone()
            .with_matches(pick(rng, sizes), pick(rng, sizes))
            .unwrap()
            .with_gaps(pick(rng, sizes), pick(rng, sizes))
            .unwrap()
    };
    match rng.usize(..9) {
        0 => Scoring::edit(),
        1 => Scoring::common_subsequence(),
        2 => dna,
        3 => Scoring::for_alphabet(Alphabet::Protein),
        4 => with_sizes(rng, &[0, 1, 2, 3, 5]),
        // Around the most that bytes hold.
        5 => with_sizes(rng, &[0, 1, 14, 17, 18, 29, 31, 40, 120, 126]),
        6 => with_sizes(rng, &[0, 1, 300, 16_000, 40_000, 1_000_000]),
        _ => {
            let scale = pick(rng, &[1, 1, 12, 300, 100_000]);
            let mut row = |letter| {
                format!("{letter} {}\n", [0; 4].map(|_| (scale * rng.i32(-9..6)).to_string()).join(" "))
            };
            let matrix = format!("A C G T\n{}", ['A', 'C', 'G', 'T'].map(&mut row).concat());
            with_sizes(rng, &[0, 1, 4, 9]).with_matrix(&matrix).unwrap()
        }
    }
}

/// Related or not, with long gaps, repeats and overhangs, and lengths around the strips' heights.
fn random_pair(rng: &mut Rng, longest: usize) -> [Vec<u8>; 2] {
    let letters = pick(rng, &[&b"ACGT"[..], b"ACGT", b"AC", b"ACGTN", b"ACDEFGHIKLMNPQRSTVWYUX*"]);
    let length = |rng: &mut Rng| match rng.usize(..4) {
        0 => rng.usize(..6),
        1 => (pick(rng, &[16, 32, 64, 128, 256, 512, 1024, 2048]) - 2 + rng.usize(..5)).min(longest),
        _ => rng.usize(..longest),
    };
    let (len, other_len) = (length(rng), length(rng));
    let period = pick(rng, &[1, 7, len + 1, len + 1, len + 1]);
    let first: Vec<u8> = random_letters(rng, letters, period).into_iter().cycle().take(len).collect();
    let edits = len * pick(rng, &[0, 1, 5, 20]) / 100;
    let mut second = if rng.usize(..6) == 0 {
        random_letters(rng, letters, other_len)
    } else {
        mutate(rng, &first, edits, letters)
    };
    for _ in 0..rng.usize(..3) {
        let anywhere = rng.usize(..=second.len());
        let place = pick(rng, &[0, second.len(), second.len() / 2, anywhere]);
        let (removed, added) =
            (rng.usize(..=second.len() - place) * rng.usize(..2), rng.usize(..=longest / 2) * rng.usize(..2));
        second.splice(place..place + removed, random_letters(rng, letters, added));
    }
    if rng.bool() { [first, second] } else { [second, first] }
}

/// Cuts even short pairs into halves, segments and chunks, and tries floors on them.
fn tight_budget(rng: &mut Rng) -> Budget {
    Budget {
        edge_bytes: pick(rng, &[0, 2000, 1 << 20]),
        columns: pick(rng, &[3, 300, 1 << 20]),
        unbanded_strips: 0,
        columns_per_row: pick(rng, &[1, 24]),
        segment: 1,
        chunk: pick(rng, &[50, 300]),
    }
}

fn assert_valid(alignment: &Alignment, query: &[u8], target: &[u8], mode: Mode, scoring: &Scoring) {
    let Alignment { query: rows, target: columns, .. } = alignment.clone();
    let (has_all_rows, has_all_columns) = (rows == (0..query.len()), columns == (0..target.len()));
    assert!(match mode {
        Mode::Global => has_all_rows && has_all_columns,
        Mode::Semiglobal => has_all_rows,
        Mode::Overlap =>
            (rows.start == 0 || columns.start == 0)
                && (rows.end == query.len() || columns.end == target.len()),
        Mode::Local => true,
    });
    let (query, target) = (&query[rows], &target[columns]);
    assert_eq!(
        oracle::rescore(&alignment.cigar.columns().collect::<Vec<_>>(), query, target, scoring),
        Some(alignment.score)
    );

    // Moving a gap one place to the left changes one pair, which must then score less.
    let (mut row, mut column, mut follows_pair) = (0, 0, false);
    for (operation, len) in alignment.cigar.runs() {
        let before = follows_pair.then(|| scoring.pair(query[row - 1], target[column - 1]));
        row += if operation == Operation::Deletion { 0 } else { len };
        column += if operation == Operation::Insertion { 0 } else { len };
        follows_pair = matches!(operation, Operation::Match | Operation::Mismatch);
        assert!(
            follows_pair
                || before.is_none_or(|before| scoring.pair(query[row - 1], target[column - 1]) < before),
            "{}",
            alignment.cigar
        );
    }
}

fn check(seed: u64, longest: usize, scoring: impl Fn(&mut Rng) -> Scoring) {
    let rng = &mut Rng::with_seed(seed);
    let (scoring, mode, pair) = (scoring(rng), pick(rng, &MODES), random_pair(rng, longest));
    let is_whole = rng.usize(..3) == 0;
    let budget = if is_whole {
        Budget { unbanded_strips: rng.usize(..2), ..Budget::default() }
    } else {
        tight_budget(rng)
    };
    let aligners = simd::every_level().map(|level| {
        let mut aligner = Aligner::new(Alphabet::Protein, mode, scoring.clone());
        (aligner.level, aligner.budget) = (level, budget);
        aligner
    });
    let [query, target] = pair.each_ref().map(|letters| aligners[0].encode(letters, Strand::Forward).0);
    println!("seed {seed}: {mode:?}, {} by {}, {budget:?}", query.len(), target.len());

    let (expected, alignment) =
        (oracle::score(&query, &target, mode, &scoring), aligners[3].align(&pair[0], &pair[1]));
    assert_eq!(alignment.score, expected);
    assert_valid(&alignment, &query, &target, mode, &scoring);
    if is_whole {
        assert_eq!(
            alignment.cigar,
            oracle::global_cigar(
                &query[alignment.query.clone()],
                &target[alignment.target.clone()],
                &scoring
            )
        );
    }
    // The slow instruction sets take turns.
    let other = &aligners[seed as usize % 3];
    assert_eq!(other.align(&pair[0], &pair[1]), alignment);
    assert_eq!(other.score(&pair[0], &pair[1]), expected);
}

#[test]
fn short_pairs_are_optimal_and_alike_on_every_machine() {
    (0..3000).for_each(|seed| check(seed, 70, random_scoring));
}

#[test]
fn pairs_of_several_strips_are_optimal_and_alike_on_every_machine() {
    (0..900).for_each(|seed| check(seed, 900, random_scoring));
}

#[test]
fn unit_costs_are_optimal_over_several_strips() {
    (0..120).for_each(|seed| {
        check(seed, 3300, |rng| if rng.bool() { Scoring::edit() } else { Scoring::common_subsequence() })
    });
}

#[test]
fn scores_agree_with_bio() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let ([query, target], open, extend) = (random_pair(rng, 80), rng.i32(0..12), rng.i32(1..4));
        let scoring = Scoring::for_alphabet(Alphabet::Protein).with_gaps(open as u32, extend as u32).unwrap();
        // bio's opening includes the first letter of the gap.
        let mut theirs =
            bio::alignment::pairwise::Aligner::new(-open - extend, -extend, bio::scores::blosum62);
        let expected = [
            theirs.global(&query, &target),
            theirs.local(&query, &target),
            theirs.semiglobal(&query, &target),
        ];
        for (mode, expected) in MODES.into_iter().zip(expected) {
            assert_eq!(
                Aligner::new(Alphabet::Protein, mode, scoring.clone()).score(&query, &target),
                expected.score.into(),
                "seed {seed}, {mode:?}"
            );
        }
    }
}

#[test]
fn packed_pairs_come_out_as_single_ones() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let mut aligner =
            Aligner::new(Alphabet::Protein, pick(rng, &[Mode::Global, Mode::Local]), random_scoring(rng));
        aligner.level = simd::every_level()[seed as usize % 4];
        let longest = pick(rng, &[40, 170]);
        let encoded: Vec<_> = (0..90)
            .map(|_| random_pair(rng, longest).map(|letters| aligner.encode(&letters, Strand::Forward)))
            .collect();
        let shared = encoded.iter().map(|[query, _]| query).max_by_key(|query| query.len()).unwrap();
        let pairs: Vec<_> =
            encoded.iter().flat_map(|[query, target]| [(query, target), (shared, target)]).collect();
        let singly: Vec<_> =
            pairs.iter().map(|(query, target)| aligner.align_codes(&query.0, &target.0, &())).collect();
        assert_eq!(aligner.align_all(&pairs, &()), singly, "seed {seed}");
        assert_eq!(
            aligner.score_all(&pairs, &()),
            singly.iter().map(|alignment| alignment.score).collect::<Vec<_>>(),
            "seed {seed}"
        );
    }
}

#[test]
fn threads_change_nothing() {
    let rng = &mut Rng::with_seed(1);
    let query = random_letters(rng, b"ACGT", 12_000);
    let target = mutate(rng, &query, 2000, b"ACGT");
    for mode in MODES {
        let mut aligner = Aligner::new(Alphabet::Dna, mode, Scoring::for_alphabet(Alphabet::Dna));
        aligner.budget.columns = 500;
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| aligner.align(&query, &target))
        };
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn no_score_overflows() {
    let (letters, dna) = (vec![b'A'; 3000], Scoring::for_alphabet(Alphabet::Dna));
    for mode in MODES {
        for reward in [21, 22, 1_000_000] {
            let aligner = Aligner::new(Alphabet::Dna, mode, dna.clone().with_matches(reward, 3).unwrap());
            assert_eq!(aligner.align(&letters, &letters).score, 3000 * i64::from(reward));
        }
    }
    let aligner = Aligner::new(Alphabet::Dna, Mode::Global, dna.with_gaps(1_000_000, 1_000_000).unwrap());
    assert_eq!(aligner.align(b"A", &letters).score, 2 - 3_000_000_000);
}

#[test]
fn a_letter_that_a_matrix_lacks_scores_as_unknown() {
    let score = |scoring: Scoring, query: &[u8], target: &[u8]| {
        Aligner::new(Alphabet::Protein, Mode::Global, scoring).score(query, target)
    };
    let protein = || Scoring::for_alphabet(Alphabet::Protein);
    assert_eq!(score(protein(), b"uoj-", b"ACWA"), score(protein(), b"XXXX", b"ACWA"));
    assert_eq!(
        score(protein().with_matrix("A U N\nA 5 -4 -2\nU -4 5 -2\nN -2 -2 -1").unwrap(), b"TR", b"TA"),
        3
    );
    assert_eq!(score(protein().with_matrix("A C\nA 5 -4\nC -3 5").unwrap(), b"ACG", b"CAG"), -11);
}

#[test]
fn a_malformed_matrix_is_refused_with_its_line() {
    let refusals = [
        ("# nothing", "no matrix"),
        ("1 2\n3 4", "line 1: '1' is not a letter"),
        ("A A\nA 1 1", "line 1: A heads two"),
        ("A C\nA 1 2\n\nC 1", "line 4: row C has 1 scores"),
        ("A C\nA 1 2\nC 1 0.5", "line 3: '0.5' is not a whole number"),
        ("A C\nA 1 2\nC 1 9999999", "line 3"),
        ("A C\nA 1 2\nA 1 2", "line 3: row A is repeated"),
        ("A C\nA 1 2", "column C has no row"),
    ];
    for (text, cause) in refusals {
        let message = Scoring::edit().with_matrix(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn tiles_that_threads_share_give_the_same_alignment() {
    let scorings = [
        Scoring::edit(),
        Scoring::common_subsequence(),
        Scoring::for_alphabet(Alphabet::Dna),
        Scoring::for_alphabet(Alphabet::Protein),
    ];
    for (seed, scoring) in (0..8).zip(scorings.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let [query, target] = [rng.usize(2500..4500), 5000].map(|len| random_letters(rng, b"ACGT", len));
        let mut aligner =
            Aligner::new(Alphabet::Dna, [Mode::Global, Mode::Semiglobal][seed as usize / 4], scoring.clone());
        aligner.budget =
            Budget { columns: 2000, columns_per_row: 1, chunk: rng.usize(1..900), ..Budget::default() };
        let [ours, theirs] = [&query, &target].map(|letters| aligner.encode(letters, Strand::Forward).0);
        let alignment = aligner.align(&query, &target);
        assert_eq!(alignment.score, oracle::score(&ours, &theirs, aligner.mode, scoring), "seed {seed}");
        for (level, threads) in simd::every_level().into_iter().zip([1, 3, 2, 1]) {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            aligner.level = level;
            assert_eq!(pool.install(|| aligner.align(&query, &target)), alignment, "seed {seed}");
        }
    }
}
