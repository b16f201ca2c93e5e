//! In-silico PCR: pairing the binding sites of primers into products.
//!
//! A product runs from a site on the forward strand to a site on the reverse strand. Sites come from
//! one search for all primers, in order, and wait in queues only while a product could still reach
//! them. So time and memory are those of the search, plus the products.

mod panel;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, collections::VecDeque, ops::Range};

use panel::Combination;
pub(crate) use panel::Panel;

use crate::{
    Strand,
    alphabet::{LetterSet, SEPARATOR},
    region::Region,
    search::{self, Hit, Searcher},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// By default, the length of the longer primer.
    pub min_size: Option<usize>,
    pub max_size: usize,
    pub multiplex: bool,
    /// Whether the search treats both ends of a primer alike, so that the sites of its reverse
    /// complement are its own with the strands swapped.
    pub is_symmetric: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Product {
    pub left: Hit,
    pub right: Hit,
    pub pairing: Pairing,
    /// With the primers' tails.
    pub length: usize,
}

impl Product {
    pub fn span(&self) -> Range<usize> {
        self.left.start..self.right.end
    }

    /// The sites of the forward and the reverse primer.
    pub fn sites(&self) -> [&Hit; 2] {
        match self.pairing.strand {
            Strand::Forward => [&self.left, &self.right],
            Strand::Reverse => [&self.right, &self.left],
        }
    }
}

/// What two primers make together, in the order that rows are sorted by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pairing {
    /// A pair of the panel, or beyond those a combination that only a multiplex has.
    pub pair: usize,
    /// Forward if the forward primer is on the left.
    pub strand: Strand,
    pub forward: usize,
    pub reverse: usize,
    /// Not a real product: one that the pair would make with its reverse primer flipped.
    pub is_flipped: bool,
}

pub(crate) struct Amplifier {
    /// Its patterns are the panel's primers, then perhaps flipped reverse primers.
    pub searcher: Searcher,
    settings: Settings,
    pair_names: Vec<String>,
    primer_count: usize,
    /// For each kind of site on the left: the kinds on the right that it pairs with.
    mates: Vec<Vec<(usize, Pairing)>>,
}

/// The working memory of one thread.
#[derive(Default)]
pub(crate) struct Scratch {
    search: search::Scratch,
    waiting: Waiting,
}

/// Sites that are not yet done with: all in order, and again by kind.
#[derive(Default)]
struct Waiting {
    sites: VecDeque<Hit>,
    by_kind: Vec<VecDeque<Hit>>,
    products: Vec<Product>,
    /// Where the record of the latest left site ends.
    record_end: usize,
}

fn kind(pattern: usize, strand: Strand) -> usize {
    2 * pattern + strand as usize
}

impl Amplifier {
    /// Its searcher has no engines yet.
    pub fn new(panel: Panel, search: search::Builder, settings: Settings) -> Result<Self, search::Error> {
        let (mut primers, pair_names, combinations) = (panel.primers, panel.pair_names, panel.combinations);
        let primer_count = primers.len();
        let mut mates = vec![Vec::new(); 4 * primer_count];
        let mut flipped_copies = vec![None; primer_count];
        for Combination { pair, forward, reverse } in combinations {
            let mut connect = |(partner, partner_strand): (usize, Strand), is_flipped, strands: &[Strand]| {
                for &strand in strands {
                    let pairing = Pairing { pair, strand, forward, reverse, is_flipped };
                    match strand {
                        Strand::Forward => {
                            mates[kind(forward, strand)].push((kind(partner, partner_strand), pairing))
                        }
                        Strand::Reverse => mates[kind(partner, partner_strand.opposite())]
                            .push((kind(forward, strand), pairing)),
                    }
                }
            };
            let both = [Strand::Forward, Strand::Reverse];
            // With the same primer at both ends, the two strands would be one product twice.
            let is_same = primers[forward].letters == primers[reverse].letters;
            connect((reverse, Strand::Reverse), false, if is_same { &both[..1] } else { &both });
            if settings.is_symmetric {
                connect((reverse, Strand::Forward), true, &both);
            } else {
                let copy = *flipped_copies[reverse].get_or_insert_with(|| {
                    primers.push(primers[reverse].reverse_complement());
                    primers.len() - 1
                });
                connect((copy, Strand::Reverse), true, &both);
            }
        }
        Ok(Self {
            searcher: search.keep_palindromes().build_for_look_ups(primers)?,
            settings,
            pair_names,
            primer_count,
            mates,
        })
    }

    pub fn pair_count(&self) -> usize {
        self.pair_names.len()
    }

    pub fn primer_name(&self, primer: usize) -> &str {
        self.searcher.patterns()[primer].name()
    }

    pub fn pair_name(&self, pair: usize) -> Cow<'_, str> {
        let Some(combination) = pair.checked_sub(self.pair_names.len()) else {
            return self.pair_names[pair].as_str().into();
        };
        panel::joined_name(
            self.primer_name(combination / self.primer_count),
            self.primer_name(combination % self.primer_count),
        )
        .into()
    }

    /// The letters at a primer's 5' end that do not bind.
    pub fn tail(&self, primer: usize) -> &[LetterSet] {
        let letters = &self.searcher.patterns()[primer].letters;
        &letters[..letters.len() - self.searcher.bound_len(primer)]
    }

    /// The most letters of any primer that must bind.
    pub fn longest_binding(&self) -> usize {
        (0..self.primer_count).map(|primer| self.searcher.bound_len(primer)).max().unwrap_or(0)
    }

    /// The letters needed before a start, and from it on, to find the products that start there.
    pub fn context(&self) -> (usize, usize) {
        let (before, after) = self.searcher.context();
        (before, after + self.settings.max_size)
    }

    /// Hands `emit` the products of a region, in order, a bounded number at a time.
    pub fn amplify<E>(
        &self,
        region: &Region<'_>,
        scratch: &mut Scratch,
        mut emit: impl FnMut(&[Product]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (Scratch { search, waiting }, text, starts) = (scratch, region.text, &region.starts);
        waiting.by_kind.resize(self.mates.len(), VecDeque::new());
        waiting.record_end = 0;
        let reach = self.settings.max_size;
        let sites = Region { starts: starts.start..(starts.end + reach).min(text.len()), ..*region };
        self.searcher.scan(&sites, search, |hits| {
            for &hit in hits {
                self.settle(text, hit.start.saturating_sub(reach), starts.end, waiting, &mut emit)?;
                waiting.sites.push_back(hit);
                waiting.by_kind[kind(hit.pattern, hit.strand)].push_back(hit);
            }
            emit(&[])
        })?;
        self.settle(text, usize::MAX, starts.end, waiting, &mut emit)
    }

    /// Emits the products that start before `until` and before `owned_end`, and drops their sites.
    fn settle<E>(
        &self,
        text: &[u8],
        until: usize,
        owned_end: usize,
        waiting: &mut Waiting,
        emit: &mut impl FnMut(&[Product]) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(start) = waiting.sites.front().map(|site| site.start).filter(|&start| start < until) {
            let count = waiting.sites.iter().take_while(|site| site.start == start).count();
            if start < owned_end {
                if start >= waiting.record_end {
                    waiting.record_end =
                        memchr::memchr(SEPARATOR, &text[start..]).map_or(text.len(), |len| start + len);
                }
                waiting.products.clear();
                (0..count).for_each(|index| self.pair_up(waiting.sites[index], waiting));
                waiting.products.sort_by_key(|product| (product.right.end, product.pairing));
                emit(&waiting.products)?;
            }
            for site in waiting.sites.drain(..count) {
                waiting.by_kind[kind(site.pattern, site.strand)].pop_front();
            }
        }
        Ok(())
    }

    fn pair_up(&self, left: Hit, waiting: &mut Waiting) {
        let Waiting { sites, by_kind, products, record_end } = waiting;
        let mates = &self.mates[kind(left.pattern, left.strand)];
        let mut add = |right: &Hit, pairing: Pairing| {
            if right.end <= *record_end {
                products.extend(self.product(left, *right, pairing));
            }
        };
        for &(right_kind, pairing) in mates {
            by_kind[right_kind].iter().for_each(|right| add(right, pairing));
        }
        if self.settings.multiplex && left.strand == Strand::Forward && left.pattern < self.primer_count {
            let others = sites
                .iter()
                .filter(|right| right.strand == Strand::Reverse && right.pattern < self.primer_count);
            let is_declared = |right: &Hit| {
                mates
                    .iter()
                    .any(|&(mate, pairing)| mate == kind(right.pattern, right.strand) && !pairing.is_flipped)
            };
            for right in others.filter(|right| !is_declared(right)) {
                let (forward, reverse) = (left.pattern.min(right.pattern), left.pattern.max(right.pattern));
                let strand = if forward == left.pattern { Strand::Forward } else { Strand::Reverse };
                let pair = self.pair_names.len() + forward * self.primer_count + reverse;
                add(right, Pairing { pair, strand, forward, reverse, is_flipped: false });
            }
        }
    }

    fn product(&self, left: Hit, right: Hit, pairing: Pairing) -> Option<Product> {
        let primers = [pairing.forward, pairing.reverse];
        let length =
            right.end - left.start + primers.iter().map(|&primer| self.tail(primer).len()).sum::<usize>();
        let longer_primer = || {
            primers
                .map(|primer| self.searcher.patterns()[primer].letters.len())
                .into_iter()
                .fold(0, usize::max)
        };
        let sizes = self.settings.min_size.unwrap_or_else(longer_primer)..=self.settings.max_size;
        (right.end >= left.end && sizes.contains(&length)).then_some(Product { left, right, pairing, length })
    }
}
