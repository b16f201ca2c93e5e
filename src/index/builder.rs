//! Collecting records, and writing their index.

use std::{
    fmt,
    io::{self, Write},
};

use rayon::prelude::*;

use super::{Codes, PADDING, Sorter, TERMINATOR, container::Writer, layout, sort::Rows, sorting_bytes};
use crate::{Alphabet, alphabet::SEPARATOR};

/// Makes the file of an [`Index`](super::Index). Sorting uses the threads of the rayon pool.
///
/// ```
/// use seqrake::{Alphabet, index::{Builder, Index}, input::Reader};
///
/// let mut builder = Builder::new(Alphabet::Dna);
/// for record in Reader::open("data/lambda.fa")? {
///     let record = record?;
///     builder.push(record.header(), record.sequence());
/// }
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("lambda.rake");
/// builder.write(std::fs::File::create_new(&path)?)?;
///
/// let index = Index::open(&path)?;
/// index.check()?;
/// assert_eq!((index.record_count(), index.sequence(0)?.len()), (1, 48_502));
/// assert_eq!(index.descend(b"GAATTC")?.map(|node| node.count()), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Builder {
    alphabet: Alphabet,
    text: Vec<u8>,
    headers: Vec<u8>,
    ends: Vec<[u64; 2]>,
    /// Texts from this length on have positions of five bytes, not four.
    pub(super) wide_from: u64,
}

impl Builder {
    /// An index without records, so far.
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, text: Vec::new(), headers: Vec::new(), ends: Vec::new(), wide_from: 1 << 32 }
    }

    /// Adds a record. Bytes that FASTA could not hold become `.` in the sequence and spaces in the header.
    pub fn push(&mut self, header: &[u8], sequence: &[u8]) {
        let in_sequence =
            |&byte: &u8| if byte.is_ascii_alphabetic() | matches!(byte, b'-' | b'*') { byte } else { b'.' };
        self.text.extend(sequence.iter().map(in_sequence).chain([SEPARATOR]));
        self.headers
            .extend(header.iter().map(|&byte| if matches!(byte, 0 | b'\n' | b'\r') { b' ' } else { byte }));
        self.ends.push([self.text.len() as u64, self.headers.len() as u64]);
    }

    /// The letters so far, with one more for each record.
    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// About the memory that writing will need beyond what is held now.
    pub(crate) fn bytes_to_write(&self) -> u64 {
        sorting_bytes(self.len()) + self.len() as u64 / 2
    }

    /// Sorts the suffixes and writes the index.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write(self, out: impl Write) -> io::Result<()> {
        self.write_with_progress(out, |_| {})
    }

    /// As [`Self::write`]. `progress` hears of suffixes written.
    pub(crate) fn write_with_progress(self, out: impl Write, progress: impl Fn(u64)) -> io::Result<()> {
        let Self { alphabet, mut text, headers, ends, wide_from } = self;
        let (codes, len) = (Codes::new(alphabet), text.len());
        let width = if (len as u64) < wide_from { 4 } else { 5 };
        // At most a prefix for every sixteen letters.
        let prefix_len = (len / 16).max(1).ilog(codes.residues) as usize;
        let alphabet_number = layout::ALPHABETS.iter().take_while(|&&known| known != alphabet).count();

        let mut file = Writer::new(out)?;
        file.write_numbers(layout::META, 8, [alphabet_number, width, prefix_len].map(|value| value as u64))?;
        file.begin(layout::TEXT);
        file.write(&text)?;
        file.begin(layout::HEADERS);
        file.write(&headers)?;
        file.write_numbers(layout::RECORDS, 8, ends.into_iter().flatten())?;
        file.write_numbers(layout::UNCLEAR, 8, unclear_runs(&text, &codes).flatten())?;

        let letters = std::mem::replace(&mut text, crate::memory::for_random_access(len + PADDING));
        text.par_iter_mut()
            .zip(letters)
            .with_min_len(1 << 16)
            .for_each(|(code, letter)| *code = codes.of(letter));
        let (mut prefixes, mut rows) = (Vec::new(), 0);
        file.begin(layout::ROWS);
        let encode = |rows: &Rows<'_>| encode(rows, &text, &codes, width, prefix_len);
        let long = Sorter::new(&text, codes.residues).sort(encode, |(bytes, firsts)| {
            for (prefix, row) in firsts {
                prefixes.resize(prefixes.len().max(prefix + 1), rows + row as u64);
            }
            let count = (bytes.len() / (width + 1)) as u64;
            rows += count;
            progress(count);
            file.write(&bytes)
        })?;
        file.write_numbers(layout::LONG, 8, long.0.into_iter().flatten().map(|value| value as u64))?;
        prefixes.resize(codes.residues.pow(prefix_len as u32) + 1, rows);
        file.write_numbers(layout::PREFIXES, width, prefixes)?;
        file.finish()
    }
}

fn unclear_runs<'a>(text: &'a [u8], codes: &'a Codes) -> impl Iterator<Item = [u64; 2]> + 'a {
    let is_unclear = |&letter: &u8| codes.of(letter) == TERMINATOR && letter != SEPARATOR;
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(is_unclear)?;
        end = start + text[start..].iter().take_while(|letter| is_unclear(letter)).count();
        Some([start as u64, end as u64])
    })
}

/// The bytes of these rows, and the prefix and number of each row that may be its prefix's first.
fn encode(
    rows: &Rows<'_>,
    text: &[u8],
    codes: &Codes,
    width: usize,
    prefix_len: usize,
) -> (Vec<u8>, Vec<(usize, usize)>) {
    let (mut bytes, mut firsts, mut count) =
        (vec![0; rows.len() * (width + 1) + 8], vec![(0, 0); rows.len()], 0);
    for (row, (position, shared)) in rows.iter().enumerate() {
        let word = position as u64 | u64::from(shared) << (8 * width);
        bytes[row * (width + 1)..][..8].copy_from_slice(&word.to_le_bytes());
        firsts[count] = (position, row);
        count += usize::from((row == 0) | (usize::from(shared) < prefix_len));
    }
    bytes.truncate(rows.len() * (width + 1));
    let firsts = &firsts[..count];
    let numbered = firsts.iter().enumerate().map(|(index, &(position, row))| {
        crate::memory::prefetch(firsts.get(index + 16).and_then(|later| text.get(later.0)));
        (codes.number(&text[position..], prefix_len), row)
    });
    (bytes, numbered.collect())
}

impl fmt::Debug for Builder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Builder")
            .field("alphabet", &self.alphabet)
            .field("records", &self.ends.len())
            .finish_non_exhaustive()
    }
}
