//! Random searches that are rich in hits: small alphabets, tandem repeats, planted sites.

use std::fmt;

use fastrand::Rng;

use crate::{
    Alphabet, Strand, Strands,
    search::{Ambiguity, Builder, Pattern, Searcher},
};

#[derive(Clone)]
pub(crate) struct Case {
    pub alphabet: Alphabet,
    pub sources: Vec<String>,
    pub text: Vec<u8>,
    pub strands: Strands,
    pub ambiguity: Ambiguity,
    pub errors: usize,
    pub indels: bool,
    pub all_ends: bool,
    pub exact_3prime: usize,
    pub bind: Option<usize>,
}

pub(crate) fn random_letters(rng: &mut Rng, letters: &[u8], len: usize) -> Vec<u8> {
    (0..len).map(|_| letters[rng.usize(..letters.len())]).collect()
}

pub(crate) fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let mut flipped = Vec::new();
    Alphabet::Dna.extend_oriented(&mut flipped, letters, Strand::Reverse);
    flipped
}

pub(crate) fn mutate(rng: &mut Rng, original: &[u8], edits: usize, letters: &[u8]) -> Vec<u8> {
    let mut mutant = original.to_vec();
    for _ in 0..edits {
        let (place, letter) = (rng.usize(..=mutant.len()), letters[rng.usize(..letters.len())]);
        match rng.usize(..3) {
            0 if place < mutant.len() => mutant[place] = letter,
            1 if place < mutant.len() => _ = mutant.remove(place),
            _ => mutant.insert(place, letter),
        }
    }
    mutant
}

pub(crate) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Case {
    pub fn new(alphabet: Alphabet, sources: Vec<String>, text: Vec<u8>) -> Self {
        let (strands, ambiguity) = (Strands::Both, Ambiguity::Subset);
        Self {
            alphabet,
            sources,
            text,
            strands,
            ambiguity,
            errors: 0,
            indels: true,
            all_ends: false,
            exact_3prime: 0,
            bind: None,
        }
    }

    pub fn exact(rng: &mut Rng) -> Self {
        let lengths: Vec<usize> = (0..rng.usize(1..5)).map(|_| Self::length(rng, 1)).collect();
        let mut case = Self::planted(rng, &lengths, 0, false);
        for source in case.sources.iter_mut().filter(|source| source.len() < 14 && !source.contains('[')) {
            for _ in 0..pick(rng, &[0, 0, 1, 2, 3]) {
                let wildcard = if case.alphabet == Alphabet::Dna { 'N' } else { 'X' };
                let (letter, least) = (pick(rng, &[wildcard, wildcard, 'A']), rng.usize(..3));
                let places: Vec<usize> = (0..=source.len())
                    .filter(|&place| source[place..].chars().next().is_none_or(|next| next.is_alphabetic()))
                    .collect();
                source.insert_str(
                    pick(rng, &places),
                    &format!("{letter}{{{least},{}}}", least + rng.usize(..5)),
                );
            }
        }
        case
    }

    pub fn approximate(rng: &mut Rng) -> Self {
        let errors = pick(rng, &[1, 1, 2, 2, 3, 3, 4, 5, 7, 8, 11, 17]);
        let exact_3prime = pick(rng, &[0, 0, 0, 1, 3]);
        let shortest = errors + exact_3prime + 1;
        let lengths: Vec<usize> = (0..rng.usize(1..3)).map(|_| Self::length(rng, shortest)).collect();
        let bind = (rng.usize(..6) == 0).then(|| shortest + rng.usize(..20));
        Self {
            exact_3prime,
            bind,
            all_ends: rng.usize(..4) == 0,
            ..Self::planted(rng, &lengths, errors, false)
        }
    }

    pub fn panel(rng: &mut Rng) -> Self {
        let errors = if rng.usize(..8) == 0 { rng.usize(5..10) } else { rng.usize(..5) };
        let shortest = 10 + 3 * errors + rng.usize(..10);
        let lengths: Vec<usize> = (0..rng.usize(30..70)).map(|_| shortest + rng.usize(..8)).collect();
        Self { exact_3prime: pick(rng, &[0, 0, 2]), ..Self::planted(rng, &lengths, errors, true) }
    }

    /// Mostly short, and otherwise around a word size.
    fn length(rng: &mut Rng, shortest: usize) -> usize {
        let around = pick(rng, &[32, 57, 64, 64, 128, 192]);
        if rng.usize(..4) == 0 {
            (around - 3 + rng.usize(..7)).max(shortest)
        } else {
            shortest + rng.usize(..16)
        }
    }

    fn planted(rng: &mut Rng, lengths: &[usize], errors: usize, is_panel: bool) -> Self {
        let (alphabet, letters, odd, classes): (_, &[u8], &[u8], &[&str]) = match rng.usize(..5) {
            0 => (Alphabet::Protein, b"ACDEILNPQWYUO", b"BZJX*-\n", &["X", "B", "J", "[^P]", "[ACW]"]),
            1 if !is_panel => (Alphabet::Dna, b"AT", b"NW-\n", &["W", "N"]),
            _ => (Alphabet::Dna, b"ACGT", b"NRYSVUuE.\n", &["N", "R", "Y", "B", "[^C]", "[AT]"]),
        };
        let cores: Vec<Vec<u8>> = (lengths.iter())
            .map(|&len| match rng.usize(..8) {
                0 | 1 if !is_panel => {
                    let period = rng.usize(1..5);
                    random_letters(rng, letters, period).into_iter().cycle().take(len).collect()
                }
                2 if alphabet == Alphabet::Dna => {
                    let half = random_letters(rng, letters, len.div_ceil(2));
                    [&half[..], &reverse_complement(&half)].concat()
                }
                _ => random_letters(rng, letters, len),
            })
            .collect();

        let mut text = Vec::new();
        for _ in 0..if is_panel { 25 } else { rng.usize(..12) } {
            let (core, edits) = (&cores[rng.usize(..cores.len())], rng.usize(..errors + 2));
            let site = mutate(rng, core, edits, letters);
            text.extend(if alphabet == Alphabet::Dna && rng.bool() {
                reverse_complement(&site)
            } else {
                site
            });
            let gap = pick(rng, &[0, 0, 1, 5, 30, if is_panel { 9 } else { 200 }]);
            text.extend(random_letters(rng, letters, gap));
        }
        let rarity = pick(rng, &[15, 60, 10_000]);
        for letter in &mut text {
            *letter = if rng.usize(..rarity) == 0 {
                pick(rng, odd)
            } else if rng.usize(..5) == 0 {
                letter.to_ascii_lowercase()
            } else {
                *letter
            };
        }

        let rarity = pick(rng, &[6, 20, 10_000]);
        let mut spell = |&letter: &u8| {
            if rng.usize(..rarity) == 0 {
                pick(rng, classes).to_owned()
            } else {
                char::from(letter).to_string()
            }
        };
        let sources = cores.iter().map(|core| core.iter().map(&mut spell).collect()).collect();
        let one_strand = if alphabet == Alphabet::Dna { Strands::Reverse } else { Strands::Forward };
        Self {
            strands: pick(rng, &[Strands::Both, Strands::Both, Strands::Forward, one_strand]),
            ambiguity: pick(rng, &[Ambiguity::Subset, Ambiguity::Subset, Ambiguity::Overlap]),
            errors,
            indels: rng.usize(..3) > 0,
            ..Self::new(alphabet, sources, text)
        }
    }

    pub fn patterns(&self) -> Vec<Pattern> {
        self.sources.iter().map(|source| Pattern::parse(source, self.alphabet).unwrap()).collect()
    }

    pub fn builder(&self) -> Builder {
        let builder = Searcher::builder().strands(self.strands).ambiguity(self.ambiguity).errors(self.errors);
        let builder = builder.indels(self.indels).all_ends(self.all_ends).exact_3prime(self.exact_3prime);
        self.bind.map_or(builder.clone(), |letters| builder.bind(letters))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} in \"{}\" with {:?}", self.sources, self.text.escape_ascii(), self.builder())
    }
}
