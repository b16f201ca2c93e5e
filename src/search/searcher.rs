//! The facade: runs the engines over a text in steps that fit the cache, and verifies what they find.

use std::{convert::Infallible, fmt, ops::Range};

use fearless_simd::Level;

use super::{
    Algorithm, Builder, Pattern,
    builder::cheapest_engines,
    engine::{Buffers, Candidates, Engine},
    hit::{self, Hit},
    query::Queries,
    text::Text,
    verify::Verifier,
};
use crate::{Alphabet, Strand, region::Region};

/// Patterns, prepared to be found in any number of sequences, from any number of threads.
pub struct Searcher {
    patterns: Vec<Pattern>,
    pub(super) queries: Queries,
    pub(super) algorithm: Algorithm,
    /// Those of `auto` are `None` until [`Self::build_engines`]. Look-ups in an index need none.
    engines: Option<Vec<Box<dyn Engine>>>,
    text_len: u64,
    level: Level,
    /// The most starts in one step.
    longest_step: usize,
    /// A step with more candidates or hits than this is tried again in smaller ones.
    step_capacity: usize,
}

/// The working memory of one thread.
#[derive(Default)]
pub(crate) struct Scratch {
    text: Text,
    buffers: Buffers,
    candidates: Candidates,
    verifier: Verifier,
    hits: Vec<Hit>,
    sorter: hit::Sorter,
    /// How many times the step is halved, while the text is dense with candidates.
    halvings: u32,
}

impl Searcher {
    /// Settings to start from.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(super) fn new(
        patterns: Vec<Pattern>,
        queries: Queries,
        engines: Option<Vec<Box<dyn Engine>>>,
        settings: &Builder,
    ) -> Self {
        let Builder { algorithm, text_len, level, .. } = *settings;
        let longest_step = (32 << 10).max(8 * (queries.longest + 8 * queries.rules.drift()));
        Self { patterns, queries, algorithm, engines, text_len, level, longest_step, step_capacity: 1 << 17 }
    }

    #[cfg(test)]
    pub(crate) fn with_steps(self, longest_step: usize, step_capacity: usize) -> Self {
        Self { longest_step, step_capacity, ..self }
    }

    #[cfg(test)]
    pub(super) fn uses_seeds(&self) -> bool {
        self.engines().iter().any(|engine| engine.is_seeded())
    }

    /// Makes it ready to scan, on the rayon pool.
    pub(crate) fn build_engines(&mut self) {
        self.engines.get_or_insert_with(|| cheapest_engines(&self.queries, self.level, self.text_len));
    }

    fn engines(&self) -> &[Box<dyn Engine>] {
        self.engines.as_deref().expect("the engines are built before any scan")
    }

    /// The patterns, in the order that [`Hit::pattern`] counts.
    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        self.queries.rules.alphabet
    }

    /// How many of a pattern's last letters are searched for, ranges at their shortest.
    pub(crate) fn bound_len(&self, pattern: usize) -> usize {
        let query =
            self.queries.find(pattern, Strand::Forward).or(self.queries.find(pattern, Strand::Reverse));
        query.map_or(0, |query| self.queries.letters(query).len())
    }

    /// The letters needed before a start, and from it on, to judge the hits that start there. With
    /// k indels a rival may end 2k from a hit, and each alignment may be k longer or shorter.
    pub(crate) fn context(&self) -> (usize, usize) {
        let drift = self.queries.rules.drift();
        (4 * drift, self.queries.longest + 3 * drift)
    }

    /// Every hit in `sequence`, sorted. Case is ignored. A byte that is no letter matches nothing,
    /// and no hit crosses a line feed.
    ///
    /// ```
    /// use seqrake::{Alphabet, search::{Pattern, Searcher}};
    ///
    /// let patterns = vec![Pattern::parse("CTC", Alphabet::Dna)?, Pattern::parse("TN{1,3}T", Alphabet::Dna)?];
    /// let searcher = Searcher::builder().build(patterns)?;
    /// let hits = searcher.find(b"ctctc");
    /// let named: Vec<_> = hits.iter().map(|hit| (hit.start, searcher.patterns()[hit.pattern].name())).collect();
    /// assert_eq!(named, [(0, "CTC"), (1, "TN{1,3}T"), (2, "CTC")]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find(&self, sequence: &[u8]) -> Vec<Hit> {
        let mut all = Vec::new();
        let Ok(()) = self.scan(&Region::whole(sequence), &mut Scratch::default(), |hits| {
            all.extend_from_slice(hits);
            Ok::<_, Infallible>(())
        });
        all
    }

    /// Hands `emit` the hits of a region, in order, a bounded number at a time. It is
    /// called after every step, also one without hits.
    pub(crate) fn scan<E>(
        &self,
        region: &Region<'_>,
        scratch: &mut Scratch,
        mut emit: impl FnMut(&[Hit]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (starts, mut start) = (&region.starts, region.starts.start);
        while start < starts.end {
            let step = (self.longest_step >> scratch.halvings).clamp(1, starts.end - start);
            let capacity = if step > 1 { self.step_capacity } else { usize::MAX };
            let load = self.search_step(region, start..start + step, capacity, scratch);
            if load >= capacity {
                scratch.halvings += 1;
                continue;
            }
            if load < self.step_capacity / 4 {
                scratch.halvings = scratch.halvings.saturating_sub(1);
            }
            emit(&scratch.hits)?;
            start += step;
        }
        Ok(())
    }

    /// Finds the hits that start in `starts`. Returns the number of candidates or hits, whichever is
    /// greater; if that reaches `capacity`, some are missing.
    fn search_step(
        &self,
        region: &Region<'_>,
        starts: Range<usize>,
        capacity: usize,
        scratch: &mut Scratch,
    ) -> usize {
        let Scratch { text, buffers, candidates, verifier, hits, sorter, .. } = scratch;
        let ((before, after), drift) = (self.context(), self.queries.rules.drift());
        let loaded = starts.start.saturating_sub(before)..(starts.end - 1 + after).min(region.text.len());
        let padding = Text::UNDERRUN + 6 * drift;
        text.load(self.level, self.alphabet(), &region.text[loaded.clone()], padding, after + padding);
        let first = starts.start - loaded.start + padding;
        let owned = first..first + starts.len();

        candidates
            .reset(owned.start - 5 * drift..owned.end + 5 * drift + self.queries.farthest_anchor, capacity);
        if let Some(located) = region.located {
            let shift = padding as isize - loaded.start as isize;
            let near = &located[located.partition_point(|lead| lead.0 + shift < 0)..];
            for &(position, query) in near.iter().take_while(|lead| lead.0 < (loaded.end + drift) as isize) {
                candidates.push(query, (position + shift) as usize, 0, false);
            }
        } else {
            self.engines().iter().for_each(|engine| engine.find(text, text.letters(), buffers, candidates));
        }
        let proposed = candidates.len();
        hits.clear();
        if proposed >= capacity {
            return proposed;
        }

        let mut has_twins = false;
        // Sites with indels or ranges are found from all candidates of a query together.
        let needs_order = self.queries.rules.indels || self.queries.has_stretches();
        let candidates = if needs_order { candidates.sorted() } else { candidates.unsorted() };
        for group in candidates.chunk_by(|left, right| left.query() == right.query()) {
            let query = self.queries.get(group[0].query());
            has_twins |= query.is_twin;
            verifier.verify(&self.queries, group, text.codes(), owned.clone(), |span, errors| {
                if owned.contains(&span.start) {
                    let start = span.start - first + starts.start;
                    hits.push(Hit {
                        start,
                        end: start + span.len(),
                        pattern: query.pattern as usize,
                        strand: query.strand,
                        errors,
                    });
                }
                hits.len() < capacity
            });
            if hits.len() >= capacity {
                return hits.len();
            }
        }
        sorter.sort(hits, starts);
        hits.dedup();
        if has_twins {
            hits.dedup_by(|later, earlier| self.is_twin_of(later, earlier));
        }
        proposed.max(hits.len())
    }

    fn is_twin_of(&self, hit: &Hit, forward: &Hit) -> bool {
        *forward == Hit { strand: Strand::Forward, ..*hit }
            && self.queries.find(hit.pattern, hit.strand).is_some_and(|query| self.queries.get(query).is_twin)
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Searcher");
        fields
            .field("patterns", &self.patterns.len())
            .field("rules", &self.queries.rules)
            .finish_non_exhaustive()
    }
}
