use std::{
    io::{Cursor, Write},
    path::Path,
};

use fastrand::Rng;

use super::{Reader, Source};
use crate::{search::tests::random_letters, simd};

type Records = Vec<(Vec<u8>, Vec<u8>)>;

/// Headers and sequences, or the message: the same at every instruction set and block size.
fn read(bytes: &[u8]) -> Result<Records, String> {
    let read_with = |(level, block_bytes)| {
        let source = Source::from_reader(Cursor::new(bytes.to_vec())).unwrap().with_block_bytes(block_bytes);
        let records = Reader::new(Path::new("in"), source, level, false)
            .map(|record| record.map_err(|error| error.to_string()));
        records
            .map(|record| record.map(|record| (record.header().to_vec(), record.sequence().to_vec())))
            .collect()
    };
    let mut results = simd::every_level()
        .into_iter()
        .cycle()
        .zip([1 << 16, 1 << 16, 1 << 16, 1 << 16, 1, 2, 7, 131, 300])
        .map(read_with);
    let first: Result<Records, String> = results.next().unwrap();
    for other in results {
        let is_damaged_stream =
            |result: &Result<_, String>| result.as_ref().is_err_and(|message| message.contains(" data "));
        // Damaged compressed data may fail to parse before it fails its checksum.
        if !(is_damaged_stream(&first) && other.is_err()) {
            assert_eq!(other, first, "{}", bytes.escape_ascii());
        }
    }
    first
}

fn records(pairs: &[(&str, &str)]) -> Result<Records, String> {
    Ok(pairs
        .iter()
        .map(|(header, sequence)| (header.as_bytes().into(), sequence.as_bytes().into()))
        .collect())
}

fn assert_refused(bytes: &[u8], parts: &[&str]) {
    let message = read(bytes).expect_err(&bytes.escape_ascii().to_string());
    assert!(parts.iter().all(|part| message.contains(part)), "{}: {message}", bytes.escape_ascii());
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn compressions(bytes: &[u8]) -> [Vec<u8>; 5] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bgzf = noodles_bgzf::io::Writer::new(Vec::new());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    let mut zstd = zstd::Encoder::new(Vec::new(), 1).unwrap();
    zstd.include_checksum(true).unwrap();
    for piece in bytes.chunks(40) {
        [&mut gzip as &mut dyn Write, &mut bgzf, &mut bzip2, &mut zstd]
            .iter_mut()
            .for_each(|writer| writer.write_all(piece).unwrap());
        bgzf.flush().unwrap();
    }
    [gzip.finish(), bgzf.finish(), bzip2.finish(), zstd.finish(), liblzma::encode_all(bytes, 0)]
        .map(Result::unwrap)
}

fn random_records(rng: &mut Rng) -> Records {
    let count = [0, 1, 3, 45][rng.usize(..4)];
    let record = |number: usize| {
        let len = [0, 1, 60, 64, 150, 700][rng.usize(..6)] + rng.usize(..3) * rng.usize(..2);
        let letters: &[u8] = if rng.bool() { b"ACGTacgtN" } else { b"ACGTacgtNEFZz-.*" };
        (
            [format!("r{number} ").as_bytes(), &random_letters(rng, b"ab >@+\t\xe9;", 5), b"."].concat(),
            random_letters(rng, letters, len),
        )
    };
    (0..count).map(record).collect()
}

fn needletail_records(bytes: &[u8]) -> Records {
    let (mut reader, mut records) = (needletail::parse_fastx_reader(bytes).unwrap(), Vec::new());
    while let Some(record) = reader.next() {
        let record = record.unwrap();
        records.push((record.id().to_vec(), record.seq().to_vec()));
    }
    records
}

#[test]
fn clean_fasta_reads_as_needletail_reads_it() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (width, line_end) = (rng.usize(1..140), ["\n", "\r\n"][rng.usize(..2)].as_bytes());
        let mut file = Vec::new();
        for (header, sequence) in random_records(&mut rng).into_iter().chain([(b"last".into(), b"A".into())])
        {
            file.extend([b">", &header[..], line_end].concat());
            sequence.chunks(width).for_each(|line| file.extend([line, line_end].concat()));
        }
        assert_eq!(read(&file), Ok(needletail_records(&file)), "seed {seed}");
    }
}

#[test]
fn untidy_fasta_reads_like_clean() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (expected, line_end) = (random_records(&mut rng), ["\n", "\r\n", "\r"][rng.usize(..3)]);
        let (mut file, rarity) = (Vec::new(), [3, 50, 400][rng.usize(..3)]);
        let between_lines = |rng: &mut Rng| {
            ["", "", "", "\n", " \t\n", "; a >comment\n", "#\n", "\u{feff}"][rng.usize(..8)]
                .replace('\n', line_end)
        };
        for (header, sequence) in &expected {
            file.extend([between_lines(&mut rng).as_bytes(), b">", header, line_end.as_bytes()].concat());
            for &letter in sequence {
                match rng.usize(..rarity) {
                    0 => file.extend(random_letters(&mut rng, b" \t0123456789", 2)),
                    1 => file.extend([line_end, &between_lines(&mut rng)].concat().bytes()),
                    _ => {}
                }
                file.push(letter);
            }
            file.extend(line_end.bytes());
        }
        file.truncate(file.len().saturating_sub(rng.usize(..=line_end.len())));
        assert_eq!(read(&file), Ok(expected), "seed {seed}");
    }
}

#[test]
fn fastq_reads_alike_whether_regular_or_wrapped() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (expected, line_end) =
            (random_records(&mut rng), ["\n", "\n", "\r\n", "\r"][rng.usize(..4)].as_bytes());
        let (mut file, rarity) = (Vec::new(), [1, 40][rng.usize(..2)]);
        for (header, sequence) in &expected {
            let is_odd = rng.usize(..rarity) == 0;
            let width = if is_odd { rng.usize(1..200) } else { usize::MAX };
            let wrap = |letters: &[u8]| letters.chunks(width).collect::<Vec<_>>().join(line_end);
            let plus = [&b"+"[..], if rng.usize(..4) == 0 { &header[..] } else { b"" }].concat();
            let lines = [
                [b"@", &header[..]].concat(),
                wrap(sequence),
                plus,
                wrap(&random_letters(&mut rng, b"@+!~I#;>", sequence.len())),
            ];
            file.extend(
                [&lines.join(line_end)[..], line_end, if is_odd && rng.bool() { line_end } else { b"" }]
                    .concat(),
            );
        }
        file.truncate(file.len().saturating_sub(rng.usize(..=line_end.len())));
        assert_eq!(read(&file), Ok(expected), "seed {seed}");
    }
}

#[test]
fn a_damaged_file_gets_one_verdict_however_it_is_cut() {
    let fastq =
        "@r one\nACGTACGTACGTACGTACGTACGTACGTACGTACGT\n+\nIIIIIIIIIIIIIIIIIIIIIIIIIIIIIIIIIIII\n".repeat(4);
    let fasta = format!(">r one\n{}", "ACGTACGTACGTACGTACGTACGTACGTACGTACGT\n".repeat(5)).repeat(2);
    let mut refused = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let original = [&fastq, &fasta, &fastq.replace('\n', "\r\n")][rng.usize(..3)].clone();
        let edits = rng.usize(1..4);
        refused += usize::from(
            read(&crate::search::tests::mutate(&mut rng, original.as_bytes(), edits, b"\n\r@+> #\0\xefA"))
                .is_err(),
        );
    }
    assert!((1000..2900).contains(&refused), "{refused}");
}

#[test]
fn a_late_signature_is_only_a_comment() {
    assert_eq!(read(format!("{}#NEXUS\n>a\nA", " ".repeat(85)).as_bytes()), records(&[("a", "A")]));
}

#[test]
fn utf16_is_read_with_or_without_its_mark() {
    for text in ["\u{feff}>sé x\r\nGAT\r\nTACA", ">sé x\nGATTACA\n", "\u{feff}@sé x\nGATTACA\n+\nIIIIIII\n"]
    {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(&utf16(text, to_bytes)), records(&[("sé x", "GATTACA")]));
        }
    }
}

#[test]
fn an_id_ends_at_the_first_white_space_after_it_begins() {
    assert_eq!(
        [&b"a b"[..], b" \ta\tb", b"a\x0bb", b" "].map(super::batch::id),
        [&b"a"[..], b"a", b"a", b""]
    );
}

#[test]
fn faults_name_their_line_and_cause() {
    assert_refused(b">a\nGATT>b\nACA\n", &["in, line 2", "newline"]);
    assert_refused(b">a\r\nGA\r\n\r\nT?T\r\n", &["line 4", "'?'", "record 'a'"]);
    assert_refused(b">a\rGA\rT\0T\r", &["line 3", "0x00"]);
    assert_refused(b">a\nGA\n\xef\xbb", &["line 3", "0xEF"]);
    assert_refused(b">a\0\0\0\0\0", &["line 1", "NUL"]);
    assert_refused(b"\nGATTACA\n", &["line 2", "no header"]);
    assert_refused(b"@a\nGAT\n+\nII\n", &["line 4", "'a'", "2 of its 3"]);
    assert_refused(b"@a\nGAT\n+\nIIII\n", &["line 4", "do not fit"]);
    assert_refused(b"@a\nGAT\n+\nI I\n", &["line 4", "not a quality"]);
    assert_refused(b"@a\nG T\n+\nIII\n", &["line 2", "0x20"]);
    assert_refused(b"@a\nGAT\n+b\nIII\n", &["line 3", "another record"]);
    assert_refused(b"@a\nGAT\n@b\nGAT\n", &["line 3", "'+' line"]);
    assert_refused(b"@a\nGAT\n", &["line 2", "before its '+'"]);
    assert_refused(b"@a\nGAT\n+\nIII\n>b\n", &["line 5", "'@'"]);
    assert_refused(b"LOCUS       NC_001416\n", &["GenBank"]);
    assert_refused(b"\x43\x27\x41\x1a\0\0\0\0", &["2bit"]);
    assert_refused(b"PK\x03\x04\x14\0", &["xlsx"]);
    assert_refused(&compressions(b"BAM\x01\0\0")[1], &["BAM"]);
    assert_refused(&compressions(&compressions(b">a\nA\n")[0])[0], &["compressed twice"]);
}

#[test]
fn joined_streams_are_read_to_the_end() {
    for first in compressions(b">a\nGATTACA\n") {
        for second in compressions(b">b\nGATTACA\n") {
            assert_eq!(
                read(&[&first[..], &second, &[0; 8]].concat()),
                records(&[("a", "GATTACA"), ("b", "GATTACA")])
            );
        }
        assert_refused(&[&first[..], b">b\nGATTACA\n"].concat(), &["uncompressed bytes follow"]);
    }
}

#[test]
fn nothing_compressed_or_not_has_no_records() {
    for file in compressions(b"").into_iter().chain([Vec::new(), b"\n\n".into(), b"\xef\xbb\xbf".into()]) {
        assert_eq!(read(&file), records(&[]));
    }
}

#[test]
fn a_stream_cut_anywhere_is_an_error() {
    for file in compressions(&[b">a\n", &random_letters(&mut Rng::with_seed(1), b"ACGT", 90)[..]].concat()) {
        (1..file.len()).for_each(|len| assert_refused(&file[..len], &["in"]));
    }
}

#[test]
fn a_changed_byte_in_a_stream_is_never_misread() {
    let plain = [b">a\n", &random_letters(&mut Rng::with_seed(1), b"ACGT", 90)[..]].concat();
    for file in compressions(&plain) {
        for place in 0..file.len() {
            let mut damaged = file.clone();
            damaged[place] ^= 0x10;
            let source = Source::from_reader(Cursor::new(damaged)).unwrap();
            let records: Result<Vec<_>, _> =
                Reader::new(Path::new("in"), source, simd::level(), false).collect();
            assert!(
                records.ok().is_none_or(|records| records.len() == 1 && records[0].sequence() == &plain[3..]),
                "byte {place}"
            );
        }
    }
}
