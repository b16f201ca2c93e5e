use crate::sandbox::{Sandbox, quiet_success, random_dna};

#[test]
fn small_examples_give_their_rows() {
    let examples: [(&str, &str, &[&str]); 13] = [
        ("CTCTCTC", "-p CTC", &["0 3 + CTC 3=", "2 5 + CTC 3=", "4 7 + CTC 3="]),
        ("TTGGATCCAA", "-p G^GATCC", &["2 8 + GGATCC 6="]),
        ("TTGGATCCAA", "-p GGATCC --strand reverse", &["2 8 - GGATCC 6="]),
        ("GGGTGTAATCG", "-p GATTACA", &["3 10 - GATTACA 7="]),
        ("ccGAUUACAcc", "-p gattaca", &["2 9 + GATTACA 7="]),
        ("GGACNAGG", "-p ACNA", &["2 6 + ACNA 4="]),
        ("GGACNAGG", "-p ACGA", &[]),
        ("GGACNAGG", "-p ACGA --ambiguous overlap", &["2 6 + ACNA 4="]),
        ("GGAC-AGG", "-p ACNA --ambiguous overlap", &[]),
        ("ACACCCCGATT", "-p GATTACA --circular", &["7 14 + GATTACA 7="]),
        ("AC", "-p ACA --circular", &[]),
        ("GACTTC", "-p GAN{1,3}T --strand forward", &["0 4 + GACT 4=", "0 5 + GACTT 5="]),
        ("MNPSNKTLEEF", "-p N[^P][ST]", &["4 7 + NKT 3="]),
    ];
    for (text, arguments, expected) in examples {
        let rows = Sandbox::with_sequence(text)
            .rows(&format!("motif {arguments} s.fa"), "start end strand matched cigar");
        assert_eq!(rows, expected, "{arguments} in {text}");
    }
}

#[test]
fn lambda_has_five_eco_r1_sites() {
    assert_eq!(
        Sandbox::new().rows("motif -p GAATTC data/lambda.fa", "start"),
        ["21225", "26103", "31746", "39167", "44971"]
    );
}

#[test]
fn rows_follow_the_order_of_files_and_patterns_as_given() {
    let sandbox = Sandbox::with_sequence("ACGG")
        .with("t.fa", ">t\nACGG\n")
        .with("p.txt", "one ACGG\ntwo ACGG\n")
        .with("more", "s.fa\r\n\r\n");
    let rows =
        sandbox.rows("motif -p ACGN -f p.txt -p CCGT -p ACG t.fa --files-from more", "file pattern strand");
    let per_file = |file| ["ACG +", "ACGN +", "one +", "two +", "CCGT -"].map(|row| format!("{file} {row}"));
    assert_eq!(rows, [per_file("t.fa"), per_file("s.fa")].concat());
}

#[test]
fn every_engine_instruction_set_and_thread_count_prints_the_same_bytes() {
    let reads: String = (0..3000).map(|seed| format!(">r{seed}\n{}\n", random_dna(seed, 100))).collect();
    let sandbox = Sandbox::with_sequence(&random_dna(1, 700_000)).with("reads.fa", reads);
    let arguments = "motif -p GATTAC -p GAN{2,4}TTCCA -p GCCNNNNNGGC s.fa reads.fa";
    let expected = sandbox.run(&format!("{arguments} -j 1 --algorithm naive"));
    assert!(expected.lines().count() > 500);
    for algorithm in
        "aho-corasick boyer-moore quick-search reverse-factor kmp automaton rabin-karp shift-or".split(' ')
    {
        assert!(sandbox.run(&format!("{arguments} --algorithm {algorithm}")) == expected, "{algorithm}");
    }
    for (cap, threads) in [("scalar", 1), ("sse", 2), ("avx2", 3), ("avx512", 7)] {
        let output =
            sandbox.command(&format!("{arguments} -j {threads}")).env("SEQRAKE_SIMD", cap).output().unwrap();
        assert!(quiet_success(output) == expected, "{cap}");
    }
    let piped = quiet_success(sandbox.shell(&format!(
        "cat s.fa | seqrake {}",
        arguments.replace("s.fa r", "- r").replace("GAN{2,4}TTCCA", "'GAN{2,4}TTCCA'")
    )));
    assert!(piped == expected.replace("\ts.fa", "\t-"));
}

#[test]
fn a_record_that_spans_many_windows_counts_once() {
    let sandbox = Sandbox::new()
        .with("s.fa", format!(">long\n{}\n>none\nC\n>short\nAA\n", "A".repeat(1_000_000)))
        .with("empty.fa", "");
    let rows = sandbox.rows("motif -p AA -p GG --count -j 3 s.fa empty.fa", "file pattern hits records");
    assert_eq!(rows, ["s.fa AA 1000000 2", "s.fa GG 0 0", "empty.fa AA 0 0", "empty.fa GG 0 0"]);
}

#[test]
fn an_empty_input_prints_the_header_for_patterns_of_either_alphabet() {
    let sandbox = Sandbox::new().with("empty.fa", "");
    for pattern in ["GATTACA", "MKLEF"] {
        assert_eq!(
            sandbox.run(&format!("motif -p {pattern} empty.fa")),
            "record\tstart\tend\tpattern\terrors\tstrand\tmatched\tcigar\tfile\n"
        );
    }
    assert_eq!(sandbox.run("motif -p GATTACA --no-header empty.fa"), "");
}

#[test]
fn pattern_files_are_read_in_the_encodings_of_spreadsheets() {
    let text = "Name;Sequence\r\nβ-é;5’-GAT\u{a0}TAC A-3’\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sandbox = Sandbox::with_sequence("GATTACA")
        .with("utf8", format!("\u{feff}{text}"))
        .with("utf16", utf16)
        .with("cp1252", b"\xe9;5\x92-GAT\xa0TAC A-3\x92\r");
    assert_eq!(sandbox.rows("motif -f utf8 -f utf16 -f cp1252 s.fa", "pattern"), ["β-é", "β-é", "é"]);
}
