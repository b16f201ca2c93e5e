//! Letters and what they stand for: alphabets, ambiguity codes, strands and complements.

mod set;

pub(crate) use set::LetterSet;

/// Separates records that share one buffer. No hit crosses it.
pub(crate) const SEPARATOR: u8 = b'\n';

/// How many of an input's first letters decide its alphabet.
pub(crate) const DETECTION_SAMPLE: usize = 10_000;

/// The kind of molecule that letters describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// DNA or RNA with IUPAC ambiguity codes. U is T.
    Dna,
    /// Amino acids, with B, Z, J and X as ambiguity codes. There is one strand.
    Protein,
}

impl Alphabet {
    /// A guess: protein if over a tenth of the first 10,000 letters are E, F, I, L, P or Q, otherwise DNA.
    ///
    /// ```
    /// use seqrake::Alphabet;
    /// assert_eq!(Alphabet::detect(b"GATTACA"), Alphabet::Dna);
    /// assert_eq!(Alphabet::detect(b"MKVLAAGIE"), Alphabet::Protein);
    /// ```
    pub fn detect(sequence: &[u8]) -> Self {
        let (telling, all) = count_among_first_letters(sequence, LetterSet::of(b"EFILPQ"));
        if telling * 10 > all { Self::Protein } else { Self::Dna }
    }

    /// Whether `sequence` is plainly of the other alphabet. A short peptide may look like DNA.
    pub(crate) fn is_contradicted_by(self, sequence: &[u8]) -> bool {
        match self {
            Self::Dna => Self::detect(sequence) == Self::Protein,
            Self::Protein => {
                let (bases, all) = count_among_first_letters(sequence, LetterSet::of(b"ACGTUN"));
                all >= 100 && bases * 100 >= all * 95
            }
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Dna => "DNA",
            Self::Protein => "protein",
        }
    }

    /// The letters that stand for themselves alone.
    pub(crate) const fn residues(self) -> LetterSet {
        match self {
            Self::Dna => const { LetterSet::of(b"ACGT") },
            Self::Protein => const { LetterSet::of(b"ACDEFGHIKLMNOPQRSTUVWY") },
        }
    }

    /// The residues that `letter` may stand for: none if it is not in this alphabet.
    #[inline]
    pub(crate) fn meaning(self, letter: u8) -> LetterSet {
        static MEANINGS: [[LetterSet; 2]; 256] = {
            let (mut table, mut byte) = ([[LetterSet::EMPTY; 2]; 256], 0);
            while byte < 256 {
                table[byte] = [Alphabet::Dna.define(byte as u8), Alphabet::Protein.define(byte as u8)];
                byte += 1;
            }
            table
        };
        MEANINGS[usize::from(letter)][self as usize]
    }

    const fn define(self, letter: u8) -> LetterSet {
        let residues: &[u8] = match (self, letter.to_ascii_uppercase()) {
            (Self::Dna, b'N') | (Self::Protein, b'X') => return self.residues(),
            (Self::Dna, b'U') => b"T",
            (Self::Dna, b'R') => b"AG",
            (Self::Dna, b'Y') => b"CT",
            (Self::Dna, b'S') => b"CG",
            (Self::Dna, b'W') => b"AT",
            (Self::Dna, b'K') => b"GT",
            (Self::Dna, b'M') => b"AC",
            (Self::Dna, b'B') => b"CGT",
            (Self::Dna, b'D') => b"AGT",
            (Self::Dna, b'H') => b"ACT",
            (Self::Dna, b'V') => b"ACG",
            (Self::Protein, b'B') => b"DN",
            (Self::Protein, b'Z') => b"EQ",
            (Self::Protein, b'J') => b"IL",
            (_, upper @ b'A'..=b'Z') if self.residues().contains(upper - b'A') => {
                return LetterSet::of(&[upper]);
            }
            _ => b"",
        };
        LetterSet::of(residues)
    }

    /// The letter that stands for exactly these residues, or else for any.
    pub(crate) fn letter_for(self, residues: LetterSet) -> u8 {
        let any = if self == Self::Dna { b'N' } else { b'X' };
        (b'A'..=b'Z').find(|&letter| self.meaning(letter) == residues).unwrap_or(any)
    }

    /// A letter as it is compared and printed: upper case, and in DNA with T for U.
    #[inline]
    pub(crate) fn fold(self, letter: u8) -> u8 {
        match letter.to_ascii_uppercase() {
            b'U' if self == Self::Dna => b'T',
            upper => upper,
        }
    }

    /// Appends `letters` folded, as they read along `strand`.
    pub(crate) fn extend_oriented(self, out: &mut Vec<u8>, letters: &[u8], strand: Strand) {
        match strand {
            Strand::Forward => out.extend(letters.iter().map(|&letter| self.fold(letter))),
            Strand::Reverse => out.extend(letters.iter().rev().map(|&letter| complement(letter))),
        }
    }
}

fn count_among_first_letters(sequence: &[u8], wanted: LetterSet) -> (usize, usize) {
    let letters = sequence.iter().filter(|byte| byte.is_ascii_alphabetic());
    letters.take(DETECTION_SAMPLE).fold((0, 0), |(found, all), letter| {
        (found + usize::from(wanted.contains(letter.to_ascii_uppercase() - b'A')), all + 1)
    })
}

/// The IUPAC complement in upper case. Other bytes are their own complement.
#[inline]
pub(crate) fn complement(letter: u8) -> u8 {
    static COMPLEMENTS: [u8; 256] = {
        let (letters, partners) = (b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD");
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = (byte as u8).to_ascii_uppercase();
            byte += 1;
        }
        let mut index = 0;
        while index < letters.len() {
            table[letters[index] as usize] = partners[index];
            table[letters[index].to_ascii_lowercase() as usize] = partners[index];
            index += 1;
        }
        table
    };
    COMPLEMENTS[usize::from(letter)]
}

/// One of the two strands of DNA. Proteins have only the forward one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The sequence as written: `+`.
    Forward,
    /// Its reverse complement: `-`.
    Reverse,
}

impl Strand {
    pub(crate) fn symbol(self) -> u8 {
        match self {
            Self::Forward => b'+',
            Self::Reverse => b'-',
        }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Reverse,
            Self::Reverse => Self::Forward,
        }
    }
}

/// The strands to work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strands {
    /// The sequence as written and its reverse complement.
    Both,
    /// Only the sequence as written.
    Forward,
    /// Only its reverse complement.
    Reverse,
}

impl Strands {
    /// Those of them that `alphabet` has: `None` for the reverse strand of a protein.
    pub(crate) fn within(self, alphabet: Alphabet) -> Option<Self> {
        match (alphabet, self) {
            (Alphabet::Dna, strands) => Some(strands),
            (Alphabet::Protein, Self::Reverse) => None,
            (Alphabet::Protein, _) => Some(Self::Forward),
        }
    }

    pub(crate) fn each(self) -> &'static [Strand] {
        match self {
            Self::Both => &[Strand::Forward, Strand::Reverse],
            Self::Forward => &[Strand::Forward],
            Self::Reverse => &[Strand::Reverse],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_complement_of_a_code_stands_for_the_complements_of_its_bases() {
        for &letter in b"ACGTURYSWKMBDHVNacgturyswkmbdhvn" {
            let expected = Alphabet::Dna.meaning(letter).complement();
            assert_eq!(Alphabet::Dna.meaning(complement(letter)), expected);
            assert_eq!(
                complement(letter),
                Alphabet::Dna.fold(bio::alphabets::dna::complement(Alphabet::Dna.fold(letter)))
            );
        }
    }

    #[test]
    fn protein_needs_more_than_a_tenth_of_telling_letters() {
        assert_eq!(Alphabet::detect(b"ACGTACGTAE"), Alphabet::Dna);
        assert_eq!(Alphabet::detect(b"ACGTACGT--e"), Alphabet::Protein);
        assert_eq!(Alphabet::detect(b""), Alphabet::Dna);
    }
}
