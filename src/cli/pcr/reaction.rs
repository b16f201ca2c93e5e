//! A PCR over all inputs, with its products as rows or counts.

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};

use anyhow::Result;

use crate::{
    cli::{console::Console, plot::Plot, scan::Scan},
    input::{Layout, Window},
    output::{Rows, file_field, plot::Gel, products},
    pcr::{Amplifier, Product, Scratch},
};

/// Longer primers mostly have an adapter on them.
const LONGEST_UNTAILED: usize = 40;

const YIELDS: u8 = 1;
const YIELDS_FLIPPED: u8 = 2;

pub(super) struct Reaction<'a> {
    scan: Scan<'a>,
    layout: Layout,
    amplifier: Amplifier,
    gel: Plot<Gel>,
    /// For each pair, what it has been seen to yield.
    outcomes: Vec<AtomicU8>,
    /// Whether anything has yielded, the combinations that only a multiplex has included.
    has_yielded: AtomicBool,
}

impl<'a> Reaction<'a> {
    pub fn new(scan: Scan<'a>, mut amplifier: Amplifier) -> Result<Self> {
        let (context, gel) = (amplifier.context(), scan.plot()?);
        let layout = scan.prepare(&mut amplifier.searcher, context, false)?;
        let outcomes = (0..amplifier.pair_count()).map(|_| AtomicU8::new(0)).collect();
        Ok(Self { scan, layout, amplifier, gel, outcomes, has_yielded: AtomicBool::new(false) })
    }

    /// Calls `visit` with each real product in the window.
    fn amplify(
        &self,
        window: &Window,
        scratch: &mut Scratch,
        mut visit: impl FnMut(&Product, usize) -> Result<()>,
    ) -> Result<()> {
        self.amplifier.amplify(&window.region(), scratch, |products| {
            if !products.is_empty() && !self.has_yielded.load(Ordering::Relaxed) {
                self.has_yielded.store(true, Ordering::Relaxed);
            }
            for product in products {
                let Some(locus) = window.locate(product.span()) else { continue };
                let outcome = if product.pairing.is_flipped { YIELDS_FLIPPED } else { YIELDS };
                if let Some(seen) = self
                    .outcomes
                    .get(product.pairing.pair)
                    .filter(|seen| seen.load(Ordering::Relaxed) & outcome == 0)
                {
                    seen.fetch_or(outcome, Ordering::Relaxed);
                }
                if outcome == YIELDS {
                    let has_errors = product.left.errors + product.right.errors > 0;
                    self.gel.update(|gel| {
                        gel.add((window.file, product.pairing.pair), product.length, has_errors)
                    });
                    visit(product, locus.record)?;
                }
            }
            Ok(self.scan.inputs.cancel.check()?)
        })
    }

    pub fn write(&self, format: products::Format) -> Result<()> {
        self.scan.write(format.header(), |destination| {
            self.scan.run(self.layout, destination, || {
                let mut scratch = Scratch::default();
                move |window, outbox| {
                    let file = &file_field(self.scan.inputs.path(window.file));
                    let (writer, mut rows) = (
                        products::Writer { format, amplifier: &self.amplifier, window, file },
                        Rows::new(outbox),
                    );
                    self.amplify(window, &mut scratch, |product, _| {
                        rows.extend([product], |product, out| writer.write(product, out))
                    })?;
                    rows.finish()
                }
            })
        })
    }

    pub fn count(&self) -> Result<()> {
        self.scan.count(
            self.layout,
            self.amplifier.pair_count(),
            |pair| self.amplifier.pair_name(pair).into_owned(),
            || {
                let mut scratch = Scratch::default();
                move |window, tallies| {
                    self.amplify(window, &mut scratch, |product, record| {
                        tallies.count(product.pairing.pair, window.record_number(record));
                        Ok(())
                    })
                }
            },
        )
    }

    /// Warns of primers that seem flipped, and draws the gel.
    pub fn finish(self, console: Console) -> Result<()> {
        for pair in self.pairs_that_work_only_flipped() {
            console.warn(format_args!(
                "pair '{}' yields nothing, but would with its reverse primer flipped; write that primer 5' to 3' as ordered, which is its reverse complement",
                self.amplifier.pair_name(pair)
            ));
        }
        if !self.has_yielded.load(Ordering::Relaxed) && self.amplifier.longest_binding() > LONGEST_UNTAILED {
            console.warn("there is no product, and a primer is long; if it has a 5' tail, give --bind with the number of letters that bind");
        }
        let Self { gel, scan, amplifier, .. } = self;
        let lane_name =
            |(file, pair)| match scan.inputs.path(file).file_name().filter(|_| scan.inputs.len() > 1) {
                Some(file) => format!("{}: {}", file.display(), amplifier.pair_name(pair)),
                None => amplifier.pair_name(pair).into_owned(),
            };
        gel.finish(|gel| gel.draw(lane_name))
    }

    fn pairs_that_work_only_flipped(&self) -> impl Iterator<Item = usize> {
        (0..self.outcomes.len()).filter(|&pair| self.outcomes[pair].load(Ordering::Relaxed) == YIELDS_FLIPPED)
    }
}
