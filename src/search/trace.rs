//! The alignment of a hit.

use super::{Hit, Searcher, approximate::Diagonals, text};
use crate::{Cigar, Operation};

/// The working memory for aligning hits.
#[derive(Default)]
pub(crate) struct Tracer {
    diagonals: Diagonals,
    mismatches: Vec<usize>,
    cigar: Cigar,
}

impl Searcher {
    /// How a hit that [`Self::find`] gave for `sequence` aligns, with the pattern as the query, in
    /// the order of the forward strand and with gaps leftmost.
    ///
    /// ```
    /// use seqrake::{Alphabet, search::{Pattern, Searcher}};
    ///
    /// let searcher = Searcher::builder().errors(1).build(vec![Pattern::parse("GATCTACAG", Alphabet::Dna)?])?;
    /// let text = b"CCGATCGTACAGCC";
    /// assert_eq!(searcher.cigar(text, &searcher.find(text)[0]).to_string(), "4=1D5=");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// It may, if the hit is not from this searcher and this sequence.
    pub fn cigar(&self, sequence: &[u8], hit: &Hit) -> Cigar {
        self.trace(sequence, hit, &mut Tracer::default()).clone()
    }

    pub(crate) fn trace<'a>(&self, sequence: &[u8], hit: &Hit, tracer: &'a mut Tracer) -> &'a Cigar {
        let Tracer { diagonals, mismatches, cigar } = tracer;
        cigar.clear();
        let site = &sequence[hit.start..hit.end];
        if hit.errors == 0 {
            cigar.push(Operation::Match, site.len());
            return cigar;
        }
        let query = self.queries.find(hit.pattern, hit.strand).expect("the hit is from this searcher");
        let letters = self.queries.letters(query);
        let matches =
            |row: usize, column: usize| letters[row].contains(text::code(site[column], self.alphabet()));
        // Without a branch for each letter, which no processor could predict.
        mismatches.resize(letters.len(), 0);
        let mut count = 0;
        for place in 0..letters.len().min(site.len()) {
            mismatches[count] = place;
            count += usize::from(!matches(place, place));
        }
        let (head, tail) = self.queries.head_and_tail(query);
        let mismatches = &mismatches[..count];
        if site.len() != letters.len()
            || count != hit.errors
            || mismatches.iter().any(|place| tail.contains(place))
        {
            let in_head = |row: usize, column: usize| matches(head.start + row, head.start + column);
            cigar.push(Operation::Match, letters.len() - head.end);
            diagonals.trace_back(head.len(), site.len() - tail.len(), hit.errors, in_head, cigar);
            cigar.push(Operation::Match, head.start);
            cigar.reverse();
        } else {
            let mut done = 0;
            for &place in mismatches {
                cigar.push(Operation::Match, place - done);
                cigar.push(Operation::Mismatch, 1);
                done = place + 1;
            }
            cigar.push(Operation::Match, site.len() - done);
        }
        cigar
    }
}
