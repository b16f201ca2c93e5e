//! Streaming the queries of `align` in batches: choose the pairs, align them, write them in order.

use std::{cmp::Reverse, path::Path};

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::strand::seems_reversed;
use crate::{
    Alphabet, Strand, Strands,
    align::{Aligner, Encoded},
    character::quoted,
    cli::progress::Progress,
    input::{self, Reader, Record},
    output::{
        Destination,
        alignments::{self, Format, Row},
        sam,
    },
};

/// A batch is large enough to keep the threads and the lanes busy, and no larger.
const BATCH_PAIRS: usize = 1 << 14;
const BATCH_LETTERS_PER_THREAD: usize = 4 << 20;

pub(super) struct Sequence {
    pub record: Record,
    /// One for each strand that is tried.
    strands: Vec<Encoded>,
}

/// A query and a target, and once it is chosen, the strand by its index.
#[derive(Clone, Copy)]
struct Pair<'a> {
    query: &'a Sequence,
    target: &'a Sequence,
    strand: usize,
    score: i64,
    is_primary: bool,
}

impl<'a> Pair<'a> {
    fn new(query: &'a Sequence, target: &'a Sequence) -> Self {
        Self { query, target, strand: 0, score: 0, is_primary: true }
    }

    fn codes(&self) -> (&'a Encoded, &'a Encoded) {
        (&self.query.strands[self.strand], &self.target.strands[0])
    }
}

pub(super) struct Run {
    pub aligner: Aligner,
    pub alphabet: Alphabet,
    pub strands: Strands,
    pub needs_positive_score: bool,
    /// The user has not chosen a strand, and may have the wrong one.
    pub doubts_strand: bool,
    pub top: Option<usize>,
    /// `None` for scores only.
    pub format: Option<Format>,
    pub progress: Progress,
}

/// Whether a batch of this many pairs and letters has room for more.
fn has_room(pairs: usize, letters: usize) -> bool {
    pairs < BATCH_PAIRS && letters < BATCH_LETTERS_PER_THREAD * rayon::current_num_threads()
}

impl Run {
    pub fn prepare_target(&self, record: Record) -> Sequence {
        Sequence { strands: vec![self.aligner.encode(record.sequence(), Strand::Forward)], record }
    }

    fn next_query(&self, queries: &mut Reader) -> Result<Option<Sequence>> {
        let Some(record) = queries.next().transpose()? else { return Ok(None) };
        if self.format == Some(Format::Sam) {
            sam::check_query(&record)?;
        }
        let strands = self
            .strands
            .each()
            .iter()
            .map(|&strand| self.aligner.encode(record.sequence(), strand))
            .collect();
        Ok(Some(Sequence { record, strands }))
    }

    pub fn all_against_all(
        &self,
        mut queries: Reader,
        targets: &[Sequence],
        out: &mut Destination,
    ) -> Result<()> {
        let mut done = 0;
        loop {
            let (mut batch, mut letters) = (Vec::new(), 0);
            while has_room(batch.len() * targets.len().max(1), letters)
                && let Some(query) = self.next_query(&mut queries)?
            {
                letters += query.record.sequence().len();
                batch.push(query);
            }
            if batch.is_empty() {
                return Ok(());
            }
            let pairs =
                batch.iter().flat_map(|query| targets.iter().map(move |target| Pair::new(query, target)));
            self.process(pairs.collect(), targets.len(), &mut done, out)?;
        }
    }

    pub fn one_to_one(
        &self,
        mut queries: Reader,
        mut targets: impl Iterator<Item = Result<Sequence, input::Error>>,
        paths: [&Path; 2],
        out: &mut Destination,
    ) -> Result<()> {
        let (mut done, mut has_ended) = (0, false);
        while !has_ended {
            let (mut batch, mut letters) = (Vec::new(), 0);
            while has_room(batch.len(), letters) && !has_ended {
                match (self.next_query(&mut queries)?, targets.next().transpose()?) {
                    (None, None) => has_ended = true,
                    (Some(query), Some(target)) => {
                        letters += query.record.sequence().len() + target.record.sequence().len();
                        batch.push((query, target));
                    }
                    (query, _) => {
                        let (shorter, longer) = (
                            paths[usize::from(query.is_some())].display(),
                            paths[usize::from(query.is_none())].display(),
                        );
                        bail!(
                            "--paired needs equally many records, but {shorter} has {} and {longer} has more",
                            done + batch.len() as u64
                        );
                    }
                }
            }
            self.process(
                batch.iter().map(|(query, target)| Pair::new(query, target)).collect(),
                1,
                &mut done,
                out,
            )?;
        }
        Ok(())
    }

    /// Writes the rows for `pairs`, in which each query has `per_query`.
    fn process(
        &self,
        mut pairs: Vec<Pair<'_>>,
        per_query: usize,
        done: &mut u64,
        out: &mut Destination,
    ) -> Result<()> {
        *done += pairs.len() as u64;
        let needs_primary = self.format == Some(Format::Sam) && per_query > 1;
        if self.format.is_none() || self.top.is_some() || self.strands == Strands::Both || needs_primary {
            self.score(&mut pairs);
            pairs = pairs.chunks_mut(per_query.max(1)).flat_map(|of_query| self.select(of_query)).collect();
        }
        let mut rest = &pairs[..];
        while !rest.is_empty() {
            // A row may be as long as both sequences, so long targets go a few at a time.
            let letters = rest.iter().scan(0, |sum, pair| {
                Some(std::mem::replace(sum, *sum + pair.codes().0.len() + pair.codes().1.len()))
            });
            let threads = rayon::current_num_threads();
            let count = letters
                .enumerate()
                .take_while(|&(count, letters)| count < threads || has_room(count, letters))
                .count();
            let slice;
            (slice, rest) = rest.split_at(count);
            self.format_rows(slice).iter().try_for_each(|text| out.write(text))?;
        }
        self.progress.pairs_done(*done);
        Ok(())
    }

    /// Gives each pair its better strand, or the forward one if they tie, and its score.
    fn score(&self, pairs: &mut [Pair<'_>]) {
        for strand in 0..self.strands.each().len() {
            let codes: Vec<_> = pairs.iter().map(|&pair| Pair { strand, ..pair }.codes()).collect();
            for (pair, score) in pairs.iter_mut().zip(self.aligner.score_all(&codes, &self.progress)) {
                if strand == 0 || score > pair.score {
                    (pair.strand, pair.score) = (strand, score);
                }
            }
        }
    }

    /// The scored pairs of one query that get a row.
    fn select<'a>(&self, pairs: &mut [Pair<'a>]) -> Vec<Pair<'a>> {
        if self.top.is_some() {
            pairs.sort_by_key(|pair| Reverse(pair.score));
        }
        let best = (0..pairs.len()).min_by_key(|&index| Reverse(pairs[index].score));
        let marked =
            pairs.iter().enumerate().map(|(index, &pair)| Pair { is_primary: Some(index) == best, ..pair });
        marked.filter(|pair| self.has_row(pair.score)).take(self.top.unwrap_or(usize::MAX)).collect()
    }

    fn has_row(&self, score: i64) -> bool {
        score > 0 || !self.needs_positive_score
    }

    fn format_rows(&self, pairs: &[Pair<'_>]) -> Vec<Vec<u8>> {
        const ROWS_PER_TASK: usize = 256;
        let strand = |pair: &Pair<'_>| self.strands.each()[pair.strand];
        let Some(format) = self.format else {
            let mut text = Vec::new();
            pairs.iter().for_each(|pair| {
                alignments::write_score(
                    &pair.query.record,
                    &pair.target.record,
                    strand(pair),
                    pair.score,
                    &mut text,
                )
            });
            return vec![text];
        };
        let alignments =
            self.aligner.align_all(&pairs.iter().map(Pair::codes).collect::<Vec<_>>(), &self.progress);
        if let ([pair], [alignment], true) = (pairs, &alignments[..], self.doubts_strand)
            && seems_reversed(pair.query.record.sequence(), pair.target.record.sequence(), alignment)
        {
            let id = quoted(pair.query.record.id());
            self.progress
                .warn(format_args!("query '{id}' seems to be on the other strand; try --strand both"));
        }
        let tasks = pairs.par_chunks(ROWS_PER_TASK).zip(alignments.par_chunks(ROWS_PER_TASK));
        let texts = tasks.map(|(pairs, alignments)| {
            let mut text = Vec::new();
            for (pair, alignment) in
                pairs.iter().zip(alignments).filter(|(_, alignment)| self.has_row(alignment.score))
            {
                let (query, target, is_primary) = (&pair.query.record, &pair.target.record, pair.is_primary);
                Row { alphabet: self.alphabet, query, target, strand: strand(pair), alignment, is_primary }
                    .write(format, &mut text);
            }
            text
        });
        texts.collect()
    }
}
