//! Every engine against the oracle, on seeded random cases.

mod cases;
mod oracle;

pub(crate) use cases::{Case, mutate, pick, random_letters, reverse_complement};
use fastrand::Rng;

use super::{Algorithm, Ambiguity, Hit, Pattern, Searcher};
use crate::{Alphabet, Operation, Strand, Strands, simd};

/// Searches at one instruction set, in steps of an awkward size, and compares with the oracle.
fn check(case: &Case, algorithm: Algorithm, seed: u64, expected: &[Hit]) {
    let mut rng = Rng::with_seed(seed);
    // Vectors of bytes are slow to emulate, so only some cases go without an instruction set.
    for level in simd::every_level().into_iter().skip(usize::from(!seed.is_multiple_of(6))) {
        // A short text leaves everything to bit-planes, and an endless one seeds all that it can.
        let builder = case
            .builder()
            .algorithm(algorithm)
            .level(level)
            .text_len([1, u64::MAX, u64::MAX][rng.usize(..3)]);
        let searcher = match builder.build(case.patterns()) {
            Err(error) if error.to_string().contains("matches only itself") => return,
            built => built
                .unwrap()
                .with_steps([1 << 15, rng.usize(1..700)][rng.usize(..2)], [1 << 17, 20][rng.usize(..2)]),
        };
        let hits = searcher.find(&case.text);
        let first_difference =
            (0..hits.len().max(expected.len())).find(|&index| hits.get(index) != expected.get(index));
        if let Some(index) = first_difference {
            panic!(
                "seed {seed}, {algorithm:?}, {level:?}: {:?} but expected {:?}\n{case}",
                hits.get(index),
                expected.get(index)
            );
        }
        if !matches!(algorithm, Algorithm::Auto | Algorithm::WuManber) {
            return;
        }
    }
}

#[test]
fn every_exact_engine_finds_what_the_oracle_finds() {
    let mut hits = 0;
    for seed in 0..1500 {
        let case = Case::exact(&mut Rng::with_seed(seed));
        let expected = oracle::find(&case);
        Algorithm::EXACT.iter().for_each(|&algorithm| check(&case, algorithm, seed, &expected));
        hits += expected.len();
    }
    assert!(hits > 50_000, "the cases have become too easy: {hits}");
}

#[test]
fn every_approximate_engine_finds_what_the_oracle_finds() {
    for seed in 0..1200 {
        let case = Case::approximate(&mut Rng::with_seed(seed));
        let expected = oracle::find(&case);
        Algorithm::APPROXIMATE.iter().for_each(|&algorithm| check(&case, algorithm, seed, &expected));
    }
}

#[test]
fn seeds_lose_no_site_of_a_panel() {
    let mut seeded = 0;
    for seed in 0..150 {
        let case = Case::panel(&mut Rng::with_seed(seed));
        check(&case, Algorithm::Auto, seed, &oracle::find(&case));
        let searcher =
            case.builder().level(simd::every_level()[0]).text_len(u64::MAX).build(case.patterns()).unwrap();
        seeded += usize::from(searcher.uses_seeds());
    }
    assert!(seeded > 100, "only {seeded} panels were seeded");
}

#[test]
fn every_cigar_earns_its_errors_with_gaps_leftmost() {
    for seed in 0..600 {
        let case = Case::approximate(&mut Rng::with_seed(seed));
        let searcher = case.builder().build(case.patterns()).unwrap();
        for hit in searcher.find(&case.text).iter().take(200) {
            let columns: Vec<Operation> = searcher.cigar(&case.text, hit).columns().collect();
            assert_eq!(
                columns.iter().filter(|&&column| column != Operation::Match).count(),
                hit.errors,
                "{case}"
            );
            assert_eq!(columns, oracle::alignment(&case, hit), "seed {seed}, {hit:?}\n{case}");
        }
    }
}

fn find(case: &Case) -> Vec<Hit> {
    case.builder().build(case.patterns()).unwrap().find(&case.text)
}

#[test]
fn hits_at_k_are_among_the_hits_at_k_plus_one() {
    for seed in 0..400 {
        let case = Case::approximate(&mut Rng::with_seed(seed));
        let (more, fewer) = (find(&case), find(&Case { errors: case.errors - 1, ..case.clone() }));
        assert!(fewer.iter().all(|hit| more.binary_search(hit).is_ok()), "seed {seed}\n{case}");
    }
}

#[test]
fn reverse_complementing_the_text_mirrors_the_hits() {
    for seed in 0..400 {
        let case = Case { strands: Strands::Forward, ..Case::approximate(&mut Rng::with_seed(seed)) };
        if case.alphabet == Alphabet::Dna {
            let len = case.text.len();
            let mirror =
                |hit: Hit| Hit { start: len - hit.end, end: len - hit.start, strand: Strand::Forward, ..hit };
            let flipped =
                Case { text: reverse_complement(&case.text), strands: Strands::Reverse, ..case.clone() };
            let mut mirrored: Vec<Hit> = find(&flipped).into_iter().map(mirror).collect();
            mirrored.sort();
            assert_eq!(mirrored, find(&case), "seed {seed}\n{case}");
        }
    }
}

#[test]
fn a_panel_equals_its_patterns_run_singly() {
    for seed in 0..30 {
        let case = Case::panel(&mut Rng::with_seed(seed));
        let singly = case.sources.iter().enumerate().flat_map(|(pattern, source)| {
            find(&Case { sources: vec![source.clone()], ..case.clone() })
                .into_iter()
                .map(move |hit| Hit { pattern, ..hit })
        });
        let mut singly: Vec<Hit> = singly.collect();
        singly.sort();
        assert_eq!(find(&case), singly, "seed {seed}");
    }
}

#[test]
fn a_long_pattern_with_many_errors_is_found() {
    let mut rng = Rng::with_seed(1);
    let text = random_letters(&mut rng, b"ACGT", 6000);
    let source = String::from_utf8(mutate(&mut rng, &text[2000..3000], 80, b"ACGT")).unwrap();
    let case = Case { errors: 100, ..Case::new(Alphabet::Dna, vec![source], text) };
    let expected = oracle::find(&case);
    assert_eq!(expected.len(), 1);
    Algorithm::APPROXIMATE.iter().for_each(|&algorithm| check(&case, algorithm, 0, &expected));
}

#[test]
fn every_byte_but_a_letter_matches_nothing() {
    let text: Vec<u8> = (0..=255).collect();
    for level in simd::every_level() {
        let any = Pattern::parse("X", Alphabet::Protein).unwrap();
        let hits = Searcher::builder().level(level).build(vec![any]).unwrap().find(&text);
        let found: Vec<u8> = hits.iter().map(|hit| text[hit.start]).collect();
        assert_eq!(found, text.iter().copied().filter(u8::is_ascii_alphabetic).collect::<Vec<_>>());
    }
}

#[test]
fn settings_that_do_not_fit_a_pattern_name_it() {
    let refusal = |builder: super::Builder, source: &str| {
        builder
            .build(vec![Pattern::parse(source, Alphabet::Dna).unwrap().named("mine")])
            .unwrap_err()
            .to_string()
    };
    let builder = Searcher::builder;
    assert!(refusal(builder().errors(4), "ACGT").contains("'mine': k = 4 is too large"));
    assert!(refusal(builder().errors(2).exact_3prime(3), "ACGTA").contains("smaller than the 2 letters"));
    assert!(refusal(builder().errors(2).bind(2), "ACGTA").contains("smaller than the 2 letters"));
    assert!(refusal(builder().errors(1), "ACN{1,2}GT").contains("'mine': a range"));
    assert!(refusal(builder().algorithm(Algorithm::Kmp), "RY").contains("'mine': kmp needs"));
    assert!(
        refusal(builder().algorithm(Algorithm::Kmp).ambiguity(Ambiguity::Overlap), "AC")
            .contains("kmp needs")
    );
    assert!(refusal(builder().algorithm(Algorithm::Kmp).errors(1), "ACGT").contains("only exact"));
}
