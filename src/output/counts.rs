//! `--count`: hits, and records with hits, for each file and pattern.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{
    Destination,
    fields::{file_field, tab_line},
};
use crate::{input::Inputs, pipeline::Sink};

pub(crate) const HEADER: &str = "file\tpattern\thits\trecords\n";

/// The hits of one pattern in a stretch of a file.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    hits: u64,
    records: u64,
    /// So that a record which spans several windows counts once.
    first_record: u64,
    last_record: u64,
}

impl Tally {
    #[inline]
    fn append(&mut self, later: Self) {
        if self.hits == 0 {
            *self = later;
        } else {
            self.hits += later.hits;
            self.records += later.records - u64::from(later.first_record == self.last_record);
            self.last_record = later.last_record;
        }
    }
}

/// Tallies by key. Keys below a bound are the patterns given; those above are too many to list.
pub(crate) struct Tallies {
    listed: Vec<Tally>,
    touched: Vec<usize>,
    unlisted: BTreeMap<usize, Tally>,
}

impl Tallies {
    pub fn new(listed: usize) -> Self {
        Self { listed: vec![Tally::default(); listed], touched: Vec::new(), unlisted: BTreeMap::new() }
    }

    /// Counts a hit in the record with this number. Records must come in order.
    #[inline]
    pub fn count(&mut self, key: usize, record: u64) {
        self.append(key, Tally { hits: 1, records: 1, first_record: record, last_record: record });
    }

    #[inline]
    fn append(&mut self, key: usize, later: Tally) {
        let Some(tally) = self.listed.get_mut(key) else {
            return self.unlisted.entry(key).or_default().append(later);
        };
        if tally.hits == 0 {
            self.touched.push(key);
        }
        tally.append(later);
    }

    /// The tallies that are not zero, which start afresh.
    pub fn take(&mut self) -> Vec<(usize, Tally)> {
        let listed = self.touched.drain(..).map(|key| (key, std::mem::take(&mut self.listed[key])));
        listed.chain(std::mem::take(&mut self.unlisted)).collect()
    }
}

/// Adds up the tallies of a file's windows, and writes its rows when it ends.
pub(crate) struct Table<'a, F> {
    pub destination: &'a mut Destination,
    pub inputs: &'a Inputs,
    pub totals: Tallies,
    pub name_of: F,
}

impl<F: Fn(usize) -> String + Send> Sink for Table<'_, F> {
    type Part = Vec<(usize, Tally)>;

    fn accept(&mut self, part: Self::Part) -> Result<()> {
        part.into_iter().for_each(|(key, tally)| self.totals.append(key, tally));
        Ok(())
    }

    fn end_file(&mut self, file: usize) -> Result<()> {
        let (file, row) = (file_field(self.inputs.path(file)), &mut Vec::new());
        let unlisted = self.totals.unlisted.iter().map(|(&key, tally)| (key, tally));
        for (key, tally) in self.totals.listed.iter().enumerate().chain(unlisted) {
            row.clear();
            tab_line!(row, &file[..], (self.name_of)(key).as_str(), tally.hits, tally.records);
            self.destination.write(row)?;
        }
        self.totals.take();
        Ok(())
    }
}
