//! An index as an input: either all its records as FASTA, or only excerpts around given leads.

use std::{ops::Range, sync::Arc};

use super::Layout;
use crate::{
    index::{Error, Index},
    region::Leads,
};

/// Leads closer than this share an excerpt, since each excerpt has a cost of its own.
const WORTH_SKIPPING: usize = 1024;

/// Writes an index out as FASTA.
pub(super) struct Unpacker {
    index: Arc<Index>,
    record: usize,
    /// What is left of the record's letters, once its header is written.
    letters: Option<Range<usize>>,
}

impl Unpacker {
    pub fn new(index: Arc<Index>) -> Self {
        Self { index, record: 0, letters: None }
    }

    /// The bytes of the file that so many letters stand for, in a progress bar.
    pub fn share_of_file(&self, letters: usize) -> u64 {
        (letters as f64 * self.index.file_len() as f64 / self.index.text_len().max(1) as f64) as u64
    }

    /// Appends about `wanted` bytes, and returns whether any are left.
    pub fn unpack(&mut self, wanted: usize, out: &mut Vec<u8>) -> Result<bool, Error> {
        while out.len() < wanted && self.record < self.index.record_count() {
            if self.letters.is_none() {
                [b">", self.index.header(self.record)?, b"\n"]
                    .iter()
                    .for_each(|part| out.extend_from_slice(part));
            }
            let letters = self.letters.take().map_or_else(|| self.index.span(self.record), Ok)?;
            let end = letters.end.min(letters.start + wanted);
            out.extend_from_slice(self.index.text(letters.start..end)?);
            if end < letters.end {
                self.letters = Some(end..letters.end);
            } else {
                out.push(b'\n');
                self.record += 1;
            }
        }
        Ok(self.record < self.index.record_count())
    }
}

/// A stretch of one record, to be searched as a window.
pub(crate) struct Excerpt {
    pub(super) index: Arc<Index>,
    leads: Arc<Leads>,
    pub(super) record: usize,
    /// Positions in the text of the index: of the record, of the excerpt, and of the starts it owns.
    pub(super) record_start: usize,
    pub(super) text: Range<usize>,
    pub(super) starts: Range<usize>,
}

impl Excerpt {
    /// The candidates, from the start of the excerpt; `None` if it has to be scanned.
    pub(super) fn located(&self) -> Option<impl Iterator<Item = (isize, u32)>> {
        let Leads { located, unclear, after, .. } = &*self.leads;
        let run = unclear.get(unclear.partition_point(|run| run.end <= self.text.start));
        let near = &located[located.partition_point(|lead| lead.0 + after <= self.text.start)..];
        let near = near.iter().take_while(move |lead| lead.0 < self.text.end + after);
        run.is_none_or(|run| run.start >= self.text.end)
            .then(|| near.map(|&(position, query)| (position as isize - self.text.start as isize, query)))
    }
}

/// The excerpts of an index that can hold the start of a hit, in order.
pub(super) struct Excerpts {
    index: Arc<Index>,
    leads: Arc<Leads>,
    layout: Layout,
    /// The starts still to be searched, the first last.
    spans: Vec<Range<usize>>,
}

impl Excerpts {
    pub fn new(index: Arc<Index>, leads: Leads, layout: Layout) -> Self {
        let around_candidates = leads
            .located
            .iter()
            .map(|&(position, _)| position.saturating_sub(leads.before)..position + leads.after);
        let around_runs = leads.unclear.iter().map(|run| run.start.saturating_sub(layout.after)..run.end);
        let merged = |spans: &mut dyn Iterator<Item = Range<usize>>| {
            spans.fold(Vec::new(), |mut merged: Vec<Range<usize>>, span| {
                match merged.last_mut() {
                    Some(last) if span.start <= last.end + WORTH_SKIPPING => {
                        last.end = last.end.max(span.end)
                    }
                    _ => merged.push(span),
                }
                merged
            })
        };
        let mut spans = [merged(&mut { around_candidates }), merged(&mut { around_runs })].concat();
        spans.sort_by_key(|span| span.start);
        let mut spans = merged(&mut spans.into_iter());
        spans.reverse();
        Self { index, leads: Arc::new(leads), layout, spans }
    }

    /// The next excerpt, with at most `longest` starts.
    pub fn next(&mut self, longest: usize) -> Result<Option<Excerpt>, Error> {
        let Some(span) = self.spans.pop().filter(|span| span.start < self.index.text_len()) else {
            return Ok(None);
        };
        let record = self.index.record_at(span.start)?;
        let letters = self.index.span(record)?;
        let start = span.start.clamp(letters.start, letters.end);
        let end = span.end.min(letters.end).min(start + longest.max(4 * self.layout.after)).max(start);
        let rest = if end == letters.end { end + 1 } else { end }.max(span.start + 1);
        self.spans.extend((rest < span.end).then_some(rest..span.end));
        let text = start.saturating_sub(self.layout.before).max(letters.start)
            ..(end + self.layout.after).min(letters.end);
        Ok(Some(Excerpt {
            index: self.index.clone(),
            leads: self.leads.clone(),
            record,
            record_start: letters.start,
            text,
            starts: start..end,
        }))
    }
}
