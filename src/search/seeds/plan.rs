//! Which queries are worth seeding, and how.
//!
//! Each table costs a pass over the text, and each key costs false candidates. Schemes are adopted
//! greedily, on a sample of the queries, for as long as one lowers the estimated total.

use std::collections::BTreeMap;

use fearless_simd::Level;
use rayon::prelude::*;

use super::{
    packing::Packing,
    scheme::{Scheme, Shape, Weights},
    screen::{self, Screen},
    table::{Entry, Table},
};
use crate::search::{
    cost, planes,
    query::{Queries, Rules},
};

const TASK_QUERIES: usize = 256;
const SAMPLE: usize = 64;
const MOST_KEY_ERRORS: usize = 2;
/// Keys in all tables together, unless there are so many queries that each gets only a few dozen.
const KEY_BUDGET: usize = 24 << 20;

struct Planner<'a> {
    queries: &'a Queries,
    rules: Rules,
    packing: Packing,
    level: Level,
    text_len: f64,
    most_keys: f64,
}

pub(in crate::search) struct Plan {
    seeded: Vec<(Scheme, Vec<u32>)>,
    /// The queries that are cheaper on bit-planes.
    pub unseeded: Vec<u32>,
}

impl Plan {
    /// `text_len` is a guess at how many letters each thread will search.
    pub fn new(queries: &Queries, level: Level, text_len: u64) -> Self {
        let planner = Planner {
            queries,
            rules: queries.rules,
            packing: Packing::new(queries.rules.alphabet),
            level,
            text_len: text_len.max(1) as f64,
            most_keys: (KEY_BUDGET / queries.ids().len().max(1)).max(48) as f64,
        };
        let mut plan = Self { seeded: Vec::new(), unseeded: queries.ids().collect() };
        // A sample misses rare kinds of query, so those left over get a plan of their own.
        loop {
            let before = plan.unseeded.len();
            let schemes = planner.choose(&plan.unseeded);
            planner.assign(&schemes, &mut plan);
            if before <= SAMPLE || plan.unseeded.len() * 10 > before * 9 {
                return plan;
            }
        }
    }

    pub fn seeded(&self) -> impl Iterator<Item = u32> {
        self.seeded.iter().flat_map(|(_, members)| members.iter().copied())
    }

    pub(super) fn tables(&self, queries: &Queries, packing: &Packing) -> Vec<Table> {
        let mut tables = BTreeMap::<_, Vec<Entry>>::new();
        for (scheme, members) in &self.seeded {
            // In rounds, so that few entries are in memory twice.
            for members in members.chunks(16 * TASK_QUERIES) {
                let parts: Vec<_> = members
                    .par_chunks(TASK_QUERIES)
                    .map(|members| scheme.entries(members, queries, packing))
                    .collect();
                for (shape, entries) in parts.iter().flatten() {
                    tables.entry((shape.key_len, shape.stride)).or_default().extend_from_slice(entries);
                }
            }
        }
        tables.retain(|_, entries| !entries.is_empty());
        let table =
            |((key_len, stride), entries): (_, Vec<_>)| Table::new(packing.bits, key_len, stride, entries);
        tables.into_iter().map(table).collect()
    }
}

impl Planner<'_> {
    /// Every scheme whose pieces' errors, plus one each, add up to more than the errors allowed.
    fn schemes(&self, longest: usize) -> Vec<Scheme> {
        let key_lens = || 8 / self.packing.bits..=self.packing.longest_key();
        let mut schemes = Vec::new();
        for errors in 0..=MOST_KEY_ERRORS.min(self.rules.errors) {
            let (count, rest) =
                ((self.rules.errors + 1) / (errors + 1), (self.rules.errors + 1) % (errors + 1));
            let strides = &[1, 2, 4, 8, 16]
                [..=if errors == 0 { self.packing.longest_key().ilog2() as usize } else { 0 }];
            for (key_len, &stride) in
                key_lens().flat_map(|key_len| strides.iter().map(move |stride| (key_len, stride)))
            {
                let main = Shape { errors, key_len, stride };
                let lasts = key_lens().take(if rest == 0 { 1 } else { key_len + 1 - key_lens().start() });
                schemes.extend(lasts.map(|key_len| Scheme {
                    main,
                    count,
                    last: rest.checked_sub(1).map(|errors| Shape { errors, key_len, stride: 1 }),
                }));
            }
        }
        schemes.retain(|scheme| scheme.len() <= longest);
        schemes
    }

    /// What one query adds for each position of the text, the pass aside.
    fn seed_cost(&self, scheme: Scheme, weights: &Weights) -> f64 {
        if scheme.len() > weights.len() {
            return f64::INFINITY;
        }
        let letters = cost::effective_letters(self.rules.alphabet);
        let (mut keys, mut by_chance) = (0.0, 0.0);
        for (shape, _, strings) in scheme.place(weights) {
            let each_shift = strings * cost::neighbours(shape.key_len, shape.errors, self.rules);
            keys += each_shift * shape.stride as f64;
            by_chance +=
                each_shift / letters.powi(shape.key_len as i32) * self.seed_found(shape, weights.len());
        }
        if keys > self.most_keys {
            return f64::INFINITY;
        }
        by_chance + keys * cost::SEED_KEY / self.text_len
    }

    /// What it costs when a key of this shape occurs by chance, for an anchor of `len` letters.
    fn seed_found(&self, shape: Shape, len: usize) -> f64 {
        let verifying = cost::candidate(len, self.rules);
        if !Screen::suits(self.rules) {
            return verifying;
        }
        let rest = len.min(screen::LONGEST) - shape.key_len;
        let near = cost::neighbours(rest, self.rules.errors - shape.errors, self.rules);
        cost::SCREEN
            + verifying * (near / cost::effective_letters(self.rules.alphabet).powi(rest as i32)).min(1.0)
    }

    fn plane_cost(&self, query: u32) -> f64 {
        planes::plan(self.queries.anchor(query), self.rules, self.level).1
    }

    fn weights(&self, query: u32) -> Weights {
        Weights::new(self.queries.anchor(query), &self.packing)
    }

    fn choose(&self, queries: &[u32]) -> Vec<Scheme> {
        let sample_size = queries.len().min(SAMPLE);
        let sample = || (0..sample_size).map(|index| queries[index * queries.len() / sample_size]);
        let scale = queries.len() as f64 / sample_size as f64;
        let on_planes: Vec<f64> = sample().map(|query| self.plane_cost(query) * scale).collect();
        let weights: Vec<Weights> = sample().map(|query| self.weights(query)).collect();
        let options: Vec<(Scheme, Vec<f64>)> =
            (self.schemes(weights.iter().map(Weights::len).max().unwrap_or(0)).into_iter())
                .map(|scheme| {
                    (scheme, weights.iter().map(|weights| self.seed_cost(scheme, weights) * scale).collect())
                })
                .collect();

        let total = |chosen: &[usize]| {
            let cheapest = |query: usize| {
                chosen.iter().map(|&option| options[option].1[query]).fold(on_planes[query], f64::min)
            };
            let passes = chosen.iter().map(|&option| options[option].0.pass_cost());
            (0..sample_size).map(cheapest).chain(passes).sum::<f64>()
        };
        let mut chosen: Vec<usize> = Vec::new();
        loop {
            let added = (0..options.len()).map(|option| [&chosen[..], &[option]].concat());
            let dropped = (0..chosen.len()).map(|index| [&chosen[..index], &chosen[index + 1..]].concat());
            let rated = added.chain(dropped).map(|set| (total(&set), set));
            match rated.min_by(|left, right| left.0.total_cmp(&right.0)) {
                Some((cost, set)) if cost < total(&chosen) => chosen = set,
                _ => return chosen.iter().map(|&option| options[option].0).collect(),
            }
        }
    }

    fn assign(&self, schemes: &[Scheme], plan: &mut Plan) {
        if schemes.is_empty() {
            return;
        }
        let mut members = vec![Vec::new(); schemes.len()];
        // Plain queries of one length all fare alike.
        let mut by_length = BTreeMap::new();
        plan.unseeded.retain(|&query| {
            let weights = self.weights(query);
            let cheapest = || {
                let costs = schemes.iter().map(|&scheme| self.seed_cost(scheme, &weights)).enumerate();
                costs
                    .min_by(|left, right| left.1.total_cmp(&right.1))
                    .filter(|best| best.1 < self.plane_cost(query))
            };
            let best = if weights.is_plain {
                *by_length.entry(weights.len()).or_insert_with(cheapest)
            } else {
                cheapest()
            };
            best.map(|(scheme, _)| members[scheme].push(query)).is_none()
        });
        plan.seeded.extend(schemes.iter().copied().zip(members));
    }
}
