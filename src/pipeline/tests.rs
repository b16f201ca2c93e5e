use std::{fs, io::Cursor, path::PathBuf};

use anyhow::{Result, bail};
use fastrand::Rng;

use super::{Sink, run};
use crate::{
    Alphabet, index,
    input::{Inputs, Layout, Source},
    search::{
        Scratch, Searcher,
        tests::{Case, random_letters},
    },
};

/// A file, a record, a start, an end, and the rest of a hit.
type Row = (usize, u64, u64, u64, String);

#[derive(Default)]
struct Collected {
    rows: Vec<Row>,
    ended_files: Vec<usize>,
}

impl Sink for Collected {
    type Part = Vec<Row>;

    fn accept(&mut self, part: Vec<Row>) -> Result<()> {
        assert!(part.iter().all(|row| row.0 == self.ended_files.len()));
        self.rows.extend(part);
        Ok(())
    }

    fn end_file(&mut self, file: usize) -> Result<()> {
        self.ended_files.push(file);
        Ok(())
    }
}

/// Inputs that deliver these contents in blocks of `block_bytes`.
fn inputs(files: &[Vec<u8>], block_bytes: usize) -> Inputs {
    let any_file = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml");
    let inputs = Inputs::new(vec![any_file; files.len()]).unwrap();
    for (index, file) in files.iter().enumerate() {
        inputs.keep_open(
            index,
            Source::from_reader(Cursor::new(file.clone())).unwrap().with_block_bytes(block_bytes),
        );
    }
    inputs
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn search(inputs: &Inputs, searcher: &Searcher, layout: Layout) -> Result<Collected> {
    let mut collected = Collected::default();
    run(inputs, layout, &mut collected, &|_| {}, || {
        let mut scratch = Scratch::default();
        move |window, outbox| {
            searcher.scan(&window.region(), &mut scratch, |hits| {
                let rows = hits.iter().filter_map(|hit| {
                    let locus = window.locate(hit.start..hit.end)?;
                    assert_eq!(
                        window.id(locus.record),
                        window.record_number(locus.record).to_string().as_bytes()
                    );
                    let rest =
                        format!("{} {:?} {}", hit.pattern, hit.strand, searcher.cigar(window.text(), hit));
                    Some((window.file, window.record_number(locus.record), locus.start, locus.end, rest))
                });
                outbox.send(rows.collect())
            })
        }
    })?;
    Ok(collected)
}

/// The rows for one record searched whole. A circle is the middle of many copies.
fn expected_rows(searcher: &Searcher, file: usize, number: u64, record: &[u8], circular: bool) -> Vec<Row> {
    let copies_around = if circular { 400 / record.len().max(1) + 1 } else { 0 };
    let (text, origin) = (record.repeat(2 * copies_around + 1), copies_around * record.len());
    let hits = searcher.find(&text).into_iter().filter(|hit| {
        (origin..origin + record.len()).contains(&hit.start) && hit.end - hit.start <= record.len()
    });
    hits.map(|hit| {
        let rest = format!("{} {:?} {}", hit.pattern, hit.strand, searcher.cigar(&text, &hit));
        (file, number, (hit.start - origin) as u64, (hit.end - origin) as u64, rest)
    })
    .collect()
}

#[test]
fn windows_and_threads_change_nothing() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let case = if rng.bool() { Case::exact(&mut rng) } else { Case::approximate(&mut rng) };
        let searcher = case.builder().build(case.patterns()).unwrap();
        let (before, after) = searcher.context();
        let layout = Layout {
            before,
            after,
            circular: rng.usize(..3) == 0,
            whole_records: rng.usize(..8) == 0,
            expected_alphabet: None,
        };

        let (mut files, mut expected) = (Vec::new(), Vec::new());
        for file in 0..rng.usize(1..4) {
            let (is_fastq, mut content, mut text) =
                (rng.usize(..4) == 0, Vec::new(), case.text.repeat(rng.usize(..3)));
            let turn = rng.usize(..=text.len());
            text.rotate_left(turn);
            for (number, record) in (0..).zip(text.split(|&byte| byte == b'\n')) {
                content.extend(format!("{}{number} described\n", if is_fastq { '@' } else { '>' }).bytes());
                record.chunks(70).for_each(|line| content.extend([line, b"\n"].concat()));
                if is_fastq {
                    content.extend(format!("+\n{}\n", "I".repeat(record.len())).bytes());
                }
                expected.extend(expected_rows(&searcher, file, number, record, layout.circular));
            }
            files.push(content);
        }
        for threads in [1, 3] {
            let inputs = inputs(&files, [13, 97, 500, 1 << 16][rng.usize(..4)]);
            let collected = on_threads(threads, || search(&inputs, &searcher, layout)).unwrap();
            assert!(collected.rows == expected, "seed {seed}, {layout:?}\n{case}");
            assert_eq!(collected.ended_files, (0..files.len()).collect::<Vec<_>>());
        }
    }
}

#[test]
fn an_index_gives_the_rows_of_its_fasta_by_look_up_and_by_scan() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut case = if rng.bool() { Case::exact(&mut rng) } else { Case::approximate(&mut rng) };
        // Far enough apart for excerpts of their own.
        let filler = random_letters(&mut rng, b"ACG", 2500);
        case.text = [&case.text[..], &filler, &case.text].concat();
        let searcher = case.builder().build(case.patterns()).unwrap();
        let (mut builder, mut expected, mut file) =
            (index::Builder::new(case.alphabet), Vec::new(), Vec::new());
        for (number, record) in (0..).zip(case.text.split(|&byte| byte == b'\n')) {
            builder.push(format!("{number}").as_bytes(), record);
            expected.extend(expected_rows(&searcher, 0, number, record, false));
        }
        builder.write(&mut file).unwrap();

        let ((before, after), inputs) = (searcher.context(), inputs(&[file], [50, 1 << 16][rng.usize(..2)]));
        let (layout, mut source) = (Layout { before, after, ..Layout::default() }, inputs.open(0).unwrap());
        if seed % 6 > 0 {
            source.narrow(
                searcher.look_up_within(&source.index().unwrap(), f64::INFINITY).unwrap().unwrap(),
                layout,
            );
        }
        inputs.keep_open(0, source);
        assert!(search(&inputs, &searcher, layout).unwrap().rows == expected, "seed {seed}\n{case}");
    }
}

fn long_record() -> Vec<u8> {
    [b">0\n", &random_letters(&mut Rng::with_seed(1), b"ACGT", 50_000)[..]].concat()
}

#[test]
fn results_far_beyond_the_parking_room_stay_in_order() {
    struct Rising(u64);
    impl Sink for Rising {
        type Part = Vec<u64>;
        fn accept(&mut self, part: Vec<u64>) -> Result<()> {
            assert_eq!(part[0], self.0);
            self.0 += 1;
            Ok(())
        }
    }
    let (inputs, mut sink) = (inputs(&[long_record(), long_record(), long_record()], 100), Rising(0));
    let layout = Layout { after: 1, ..Layout::default() };
    let finished = on_threads(4, || {
        run(&inputs, layout, &mut sink, &|_| {}, || {
            |window, outbox| {
                let starts = window
                    .region()
                    .starts
                    .filter_map(|start| window.locate(start..start))
                    .filter(|locus| locus.start % 50 == 0);
                starts.into_iter().try_for_each(|locus| {
                    let mut part = Vec::with_capacity(1 << 19);
                    part.push(window.file as u64 * 1000 + locus.start / 50);
                    outbox.send(part)
                })
            }
        })
    });
    assert_eq!((finished.ok(), sink.0), (Some(()), 3000));
}

#[test]
fn a_failure_or_panic_in_one_worker_ends_the_run() {
    for failing in [0, 7, 400] {
        let attempt = |fail: fn() -> Result<()>| {
            let inputs = inputs(&[long_record(), long_record()], 100);
            on_threads(4, || {
                run(
                    &inputs,
                    Layout { after: 1, ..Layout::default() },
                    &mut Collected::default(),
                    &|_| {},
                    || {
                        |window, outbox| match window.locate(0..0) {
                            Some(locus) if window.file == 0 && locus.start >= failing * 100 => fail(),
                            _ => outbox.send(Vec::with_capacity(1 << 16)),
                        }
                    },
                )
            })
        };
        assert_eq!(attempt(|| bail!("the cause")).unwrap_err().to_string(), "the cause");
        assert!(std::panic::catch_unwind(|| attempt(|| panic!("on purpose"))).is_err());
    }
}

#[test]
fn the_alphabet_comes_from_the_first_input_with_letters() {
    let folder = tempfile::tempdir().unwrap();
    let paths =
        [("empty", ">a\n"), ("protein", ">p\nMKVLEEF\n"), ("dna", ">d\nACGT\n")].map(|(name, content)| {
            fs::write(folder.path().join(name), content).unwrap();
            folder.path().join(name)
        });
    assert_eq!(Inputs::new(paths.to_vec()).unwrap().detect_alphabet().unwrap(), Some(Alphabet::Protein));
    assert_eq!(Inputs::new(paths[..1].to_vec()).unwrap().detect_alphabet().unwrap(), None);
}
