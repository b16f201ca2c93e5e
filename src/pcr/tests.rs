use std::convert::Infallible;

use fastrand::Rng;

use super::*;
use crate::{
    Alphabet,
    search::{
        Pattern,
        tests::{random_letters, reverse_complement},
    },
};

/// Start, end, pair name, strand, errors and length.
type Row = (usize, usize, String, Strand, usize, usize);

struct Reaction {
    /// Primers `2n` and `2n + 1` are pair `n`.
    primers: Vec<Pattern>,
    search: search::Builder,
    bind: usize,
    settings: Settings,
    text: Vec<u8>,
}

impl Reaction {
    fn random(rng: &mut Rng) -> Self {
        let sequences: Vec<Vec<u8>> =
            (0..2 * rng.usize(1..3)).map(|index| random_letters(rng, b"ACGT", 6 + index)).collect();
        let mut text = Vec::new();
        for _ in 0..rng.usize(..40) {
            let site = &sequences[rng.usize(..sequences.len())];
            text.extend(if rng.bool() { site.clone() } else { reverse_complement(site) });
            text.truncate(text.len() - rng.usize(..2) * rng.usize(..3));
            let gap = rng.usize(..20);
            text.extend(random_letters(rng, b"ACGTACGTACGTACGTACGTACGTACGTACGTACGTACGTN\n", gap));
        }
        let parse = |(index, letters): (usize, &Vec<u8>)| {
            Pattern::parse(str::from_utf8(letters).unwrap(), Alphabet::Dna).unwrap().named(&index.to_string())
        };
        let (bind, exact_3prime, indels) =
            ([5, 99, 99][rng.usize(..3)], [0, 0, 2][rng.usize(..3)], rng.usize(..3) == 0);
        Self {
            primers: sequences.iter().enumerate().map(parse).collect(),
            search: Searcher::builder()
                .errors(rng.usize(..2))
                .indels(indels)
                .exact_3prime(exact_3prime)
                .bind(bind),
            bind,
            settings: Settings {
                min_size: rng.bool().then(|| rng.usize(..30)),
                max_size: rng.usize(30..150),
                multiplex: rng.bool(),
                is_symmetric: bind == 99 && exact_3prime == 0 && !indels,
            },
            text,
        }
    }

    /// The real products, or those with the reverse primers flipped, found in windows of `step` starts.
    fn run(&self, step: usize, flipped: bool) -> Vec<Row> {
        let mut panel = Panel::default();
        self.primers.chunks(2).for_each(|pair| panel.add_pair(None, pair[..1].to_vec(), pair[1..].to_vec()));
        let mut amplifier = Amplifier::new(panel, self.search.clone(), self.settings).unwrap();
        amplifier.searcher.build_engines();
        let (mut rows, mut scratch, (before, after)) = (Vec::new(), Scratch::default(), amplifier.context());
        for start in (0..self.text.len()).step_by(step) {
            let (first, end) = (start.saturating_sub(before), (start + step).min(self.text.len()));
            let window = &self.text[first..(end + after).min(self.text.len())];
            let Ok(()) = amplifier.amplify(
                &Region { starts: start - first..end - first, ..Region::whole(window) },
                &mut scratch,
                |products| {
                    rows.extend(products.iter().filter(|product| product.pairing.is_flipped == flipped).map(
                        |product| {
                            let (span, pair) =
                                (product.span(), amplifier.pair_name(product.pairing.pair).into_owned());
                            (
                                first + span.start,
                                first + span.end,
                                pair,
                                product.pairing.strand,
                                product.left.errors + product.right.errors,
                                product.length,
                            )
                        },
                    ));
                    Ok::<_, Infallible>(())
                },
            );
        }
        assert!(rows.is_sorted_by_key(|row| (row.0, row.1)));
        rows.sort();
        rows
    }

    /// Tries every two sites.
    fn expected(&self) -> Vec<Row> {
        let hits =
            self.search.clone().keep_palindromes().build(self.primers.clone()).unwrap().find(&self.text);
        let on = |strand| hits.iter().filter(move |hit| hit.strand == strand);
        let mut rows = Vec::new();
        for (left, right) in
            on(Strand::Forward).flat_map(|left| on(Strand::Reverse).map(move |right| (left, right)))
        {
            let (forward, reverse) = (left.pattern.min(right.pattern), left.pattern.max(right.pattern));
            let is_pair = forward % 2 == 0 && reverse == forward + 1;
            if left.start > right.start || left.end > right.end || !is_pair && !self.settings.multiplex {
                continue;
            }
            let lengths = [forward, reverse].map(|primer| self.primers[primer].letters.len());
            let length = right.end - left.start
                + lengths.iter().map(|len| len.saturating_sub(self.bind)).sum::<usize>();
            let sizes = self.settings.min_size.unwrap_or(lengths[0].max(lengths[1]))..=self.settings.max_size;
            if sizes.contains(&length) && !self.text[left.start..right.end].contains(&b'\n') {
                let strand = if forward == left.pattern { Strand::Forward } else { Strand::Reverse };
                rows.push((
                    left.start,
                    right.end,
                    format!("{forward}/{reverse}"),
                    strand,
                    left.errors + right.errors,
                    length,
                ));
            }
        }
        rows.sort();
        rows
    }
}

#[test]
fn every_product_is_found_whatever_the_windows() {
    let mut products = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let reaction = Reaction::random(&mut rng);
        let expected = reaction.expected();
        assert_eq!(reaction.run(10_000, false), expected, "seed {seed}");
        assert_eq!(reaction.run(rng.usize(1..60), false), expected, "seed {seed}");
        products += expected.len();
    }
    assert!(products > 5000, "the cases have become too easy: {products}");
}

#[test]
fn flipped_products_are_those_of_the_flipped_primer() {
    for seed in 0..300 {
        let mut reaction = Reaction::random(&mut Rng::with_seed(seed));
        reaction.settings.multiplex = false;
        let found = reaction.run(10_000, true);
        reaction
            .primers
            .iter_mut()
            .skip(1)
            .step_by(2)
            .for_each(|reverse| *reverse = reverse.reverse_complement());
        assert_eq!(found, reaction.expected(), "seed {seed}");
    }
}
