//! The alignment kernels, by mode, scores and divergence. The rate is in cells of the whole table.

use divan::{Bencher, counter::ItemsCount};
use seqrake::{
    Alphabet,
    align::{Aligner, Mode, Scoring},
};

const MODES: [Mode; 4] = [Mode::Global, Mode::Local, Mode::Semiglobal, Mode::Overlap];
const LEN: usize = 10_000;

fn main() {
    divan::Divan::default().max_time(std::time::Duration::from_millis(500)).config_with_args().main();
}

/// Aligns a sequence to a copy with `percent` of its letters drawn anew, dropped or doubled.
fn align(bencher: Bencher<'_, '_>, aligner: &Aligner, letters: &[u8], percent: usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let target: Vec<u8> = (0..LEN).map(|_| letters[rng.usize(..letters.len())]).collect();
    let change = |&letter: &u8| match rng.usize(..300).checked_div(percent) {
        Some(0) => vec![letters[rng.usize(..letters.len())]],
        Some(1) => vec![],
        Some(2) => vec![letter; 2],
        _ => vec![letter],
    };
    let query: Vec<u8> = target.iter().flat_map(change).collect();
    bencher.counter(ItemsCount::new(query.len() * LEN)).bench(|| aligner.align(&query, &target));
}

#[divan::bench(args = MODES, consts = [1, 15, 100])]
fn dna<const PERCENT: usize>(bencher: Bencher<'_, '_>, mode: Mode) {
    align(
        bencher,
        &Aligner::new(Alphabet::Dna, mode, Scoring::for_alphabet(Alphabet::Dna)),
        b"ACGT",
        PERCENT,
    );
}

#[divan::bench(args = [Mode::Global, Mode::Semiglobal], consts = [1, 15, 100])]
fn unit_costs<const PERCENT: usize>(bencher: Bencher<'_, '_>, mode: Mode) {
    align(bencher, &Aligner::new(Alphabet::Dna, mode, Scoring::edit()), b"ACGT", PERCENT);
}

#[divan::bench(args = MODES)]
fn protein(bencher: Bencher<'_, '_>, mode: Mode) {
    let aligner = Aligner::new(Alphabet::Protein, mode, Scoring::for_alphabet(Alphabet::Protein));
    align(bencher, &aligner, b"ACDEFGHIKLMNPQRSTVWY", 50);
}
