//! A search over all inputs, with its hits as rows, counts or records.

use anyhow::Result;

use crate::{
    Alphabet,
    cli::{plot::Plot, scan::Scan},
    input::{Layout, Window},
    output::{Rows, file_field, hits, plot::Map, records},
    search::{Hit, Pattern, Scratch, Searcher},
};

pub(super) struct Run<'a> {
    pub scan: Scan<'a>,
    pub layout: Layout,
    pub searcher: Searcher,
    pub plot: Plot<Map>,
}

impl Run<'_> {
    /// Hands `emit` the hits of a window, and plots them.
    fn search(
        &self,
        window: &Window,
        scratch: &mut Scratch,
        mut emit: impl FnMut(&[Hit]) -> Result<()>,
    ) -> Result<()> {
        let key = |record: usize| (window.file, window.record_number(record));
        // A record that began earlier may have had its hits there.
        self.plot.update(|map| map.measure(key(0), window.known_len(0)));
        self.searcher.scan(&window.region(), scratch, |hits| {
            self.plot.update(|map| {
                for (hit, locus) in
                    hits.iter().filter_map(|hit| Some((hit, window.locate(hit.start..hit.end)?)))
                {
                    map.mark(
                        key(locus.record),
                        window.id(locus.record),
                        hit.pattern,
                        hit.strand,
                        locus.start..locus.end,
                    );
                    map.measure(key(locus.record), window.known_len(locus.record));
                }
            });
            self.scan.inputs.cancel.check()?;
            emit(hits)
        })
    }

    /// Calls `visit` with the pattern and the record of each hit in the window.
    fn for_each_hit(
        &self,
        window: &Window,
        scratch: &mut Scratch,
        mut visit: impl FnMut(usize, usize),
    ) -> Result<()> {
        self.search(window, scratch, |hits| {
            for hit in hits {
                if let Some(locus) = window.locate(hit.start..hit.end) {
                    visit(hit.pattern, locus.record);
                }
            }
            Ok(())
        })
    }

    pub fn write_hits(&self, format: hits::Format) -> Result<()> {
        self.scan.write(format.header(), |destination| {
            self.scan.run(self.layout, destination, || {
                let mut scratch = Scratch::default();
                move |window, outbox| {
                    let file = file_field(self.scan.inputs.path(window.file));
                    let (mut writer, mut rows) =
                        (hits::Writer::new(format, &self.searcher, window, &file), Rows::new(outbox));
                    self.search(window, &mut scratch, |hits| {
                        rows.extend(hits, |hit, out| writer.write(hit, out))
                    })?;
                    rows.finish()
                }
            })
        })
    }

    pub fn count_hits(&self) -> Result<()> {
        let patterns = self.searcher.patterns();
        let name_of = |pattern: usize| patterns[pattern].name().to_owned();
        self.scan.count(self.layout, patterns.len(), name_of, || {
            let mut scratch = Scratch::default();
            move |window, tallies| {
                self.for_each_hit(window, &mut scratch, |pattern, record| {
                    tallies.count(pattern, window.record_number(record))
                })
            }
        })
    }

    pub fn write_records(&self, invert: bool) -> Result<()> {
        self.scan.write("", |destination| {
            self.scan.run(self.layout, &mut records::OneFormat::new(destination), || {
                let mut scratch = Scratch::default();
                move |window, outbox| {
                    let mut has_hit = vec![false; window.record_count()];
                    self.for_each_hit(window, &mut scratch, |_, record| has_hit[record] = true)?;
                    let wanted = (0..has_hit.len()).filter(|&record| has_hit[record] != invert);
                    let mut rows = Rows::new(outbox);
                    rows.extend(wanted, |record, out| records::write(window, record, out))?;
                    rows.finish()
                }
            })
        })
    }

    pub fn finish(self) -> Result<()> {
        let is_protein = self.searcher.alphabet() == Alphabet::Protein;
        let title = if is_protein { "Hits" } else { "Hits: + above the line, − below" };
        self.plot.finish(|map| {
            map.draw(
                title,
                &self.searcher.patterns().iter().map(Pattern::name).collect::<Vec<_>>(),
                is_protein,
            )
        })?;
        // The program ends here, so a million patterns need not be freed one by one.
        std::mem::forget(self.searcher);
        Ok(())
    }
}
