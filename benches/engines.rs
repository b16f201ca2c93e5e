//! Every search engine on a million random bases, by pattern length, pattern count and errors.

use divan::{Bencher, counter::BytesCount};
use seqrake::{
    Alphabet,
    search::{Algorithm, Algorithm::*, Builder, Pattern, Searcher},
};

const EXACT: [Algorithm; 10] =
    [Auto, AhoCorasick, BoyerMoore, QuickSearch, ReverseFactor, Kmp, Automaton, RabinKarp, ShiftOr, Naive];

fn main() {
    divan::Divan::default().max_time(std::time::Duration::from_millis(500)).config_with_args().main();
}

fn search(bencher: Bencher<'_, '_>, builder: Builder, count: usize, len: usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut bases = |len| (0..len).map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)]).collect::<String>();
    let patterns = (0..count)
        .map(|_| Pattern::parse(&bases(len), Alphabet::Dna).expect("bases are a pattern"))
        .collect();
    let searcher = builder.build(patterns).expect("the settings suit the patterns");
    let text = bases(1_000_000);
    bencher.counter(BytesCount::of_str(&text)).bench(|| searcher.find(text.as_bytes()));
}

#[divan::bench(args = EXACT, consts = [6, 20, 64, 1000])]
fn exact_by_length<const LEN: usize>(bencher: Bencher<'_, '_>, algorithm: Algorithm) {
    search(bencher, Searcher::builder().algorithm(algorithm), 1, LEN);
}

#[divan::bench(args = EXACT, consts = [4, 16, 100])]
fn exact_by_count<const COUNT: usize>(bencher: Bencher<'_, '_>, algorithm: Algorithm) {
    search(bencher, Searcher::builder().algorithm(algorithm), COUNT, 20);
}

#[divan::bench(args = [Auto, AhoCorasick, RabinKarp], consts = [1000, 100_000])]
fn exact_panel<const COUNT: usize>(bencher: Bencher<'_, '_>, algorithm: Algorithm) {
    search(bencher, Searcher::builder().algorithm(algorithm), COUNT, 20);
}

#[divan::bench(args = [Auto, WuManber], consts = [1, 2, 3, 5])]
fn approximate_by_errors<const ERRORS: usize>(bencher: Bencher<'_, '_>, algorithm: Algorithm) {
    search(bencher, Searcher::builder().algorithm(algorithm).errors(ERRORS), 1, 23);
}

#[divan::bench(args = [Auto, WuManber], consts = [4, 16, 96, 1000])]
fn approximate_by_count<const COUNT: usize>(bencher: Bencher<'_, '_>, algorithm: Algorithm) {
    search(bencher, Searcher::builder().algorithm(algorithm).errors(3), COUNT, 23);
}
