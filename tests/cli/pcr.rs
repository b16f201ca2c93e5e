use crate::sandbox::{Sandbox, random_dna};

const PAIR: &str = "pcr -F GACCTA -R TGTCAG -k 0";

#[test]
fn small_examples_give_their_rows() {
    let examples: [(&str, &str, &[&str]); 6] = [
        ("GACCTAAACTGACAAACTGACA", "", &["0 14 + 14", "0 22 + 22"]),
        ("GACCTAAACTGACAAACTGACA", "--max-size 21", &["0 14 + 14"]),
        ("GACCTAAACTGACAAACTGACA", "--min-size 15", &["0 22 + 22"]),
        ("CTGTCAGTTTAGGTCCCCCC", "", &["1 15 - 14"]),
        ("CTAAACTGACATTTGAC", "--circular", &["14 28 + 14"]),
        ("GACCTAAATAGGTC", "--multiplex", &["0 14 + 14"]),
    ];
    for (text, arguments, expected) in examples {
        let rows =
            Sandbox::with_sequence(text).rows(&format!("{PAIR} {arguments} s.fa"), "start end strand length");
        assert_eq!(rows, expected, "{arguments} in {text}");
    }
}

#[test]
fn each_primer_has_its_own_errors() {
    let sandbox =
        Sandbox::with_sequence("CCTGTCAGCATTTTTGGATAGCTCCC").with("p.txt", "x_F GACCTATCC\nx_R TGTCAGCA\n");
    let columns = "pair errors strand forward reverse forward_errors reverse_errors";
    assert_eq!(sandbox.rows("pcr -f p.txt -k 1 s.fa", columns), ["x 1 - x_F x_R 1 0"]);
    let gapped = Sandbox::with_sequence("GACCTGATCCAAAATGCTGACA");
    assert_eq!(
        gapped.rows("pcr -F GACCTATCC -R TGTCAGCA -k 1 --indels s.fa", "start end errors"),
        ["0 22 1"]
    );
    assert!(gapped.rows("pcr -F GACCTATCC -R TGTCAGCA -k 1 s.fa", "start").is_empty());
}

#[test]
fn fasta_products_start_at_the_forward_primer_and_include_tails() {
    let sandbox = Sandbox::with_sequence("CTGTCAGTTTAGGTCCCCCC");
    let header = "pair=GACCTA/TGTCAG errors=0 file=s.fa";
    assert_eq!(
        sandbox.run(&format!("{PAIR} --format fasta s.fa")),
        format!(">s:1-15(-) {header}\nGACCTAAACTGACA\n")
    );
    assert_eq!(
        sandbox.run(&format!("{PAIR} --format fasta --trim-primers s.fa")),
        format!(">s:7-9(-) {header}\nAA\n")
    );
    let tailed = "pcr -F TTGACCTA -R CCATGTCAG -k 0 --bind 6 s.fa";
    assert_eq!(sandbox.rows(tailed, "start end length"), ["1 15 19"]);
    assert!(sandbox.run(&format!("{tailed} --format fasta")).ends_with("\nTTGACCTAAACTGACATGG\n"));
}

#[test]
fn products_are_found_across_windows_and_the_origin_of_a_long_circle() {
    let unit = format!("GACCTAGGCATT{}AATTCGCTGACA{}", random_dna(1, 2976), random_dna(2, 1000));
    let genome = unit.repeat(200);
    let sandbox = Sandbox::with_sequence(&format!("{}{}", &genome[100..], &genome[..100]));
    let arguments = "pcr -F GACCTAGGCATT -R TGTCAGCGAATT -k 0 --count s.fa";
    for (flags, expected) in [("", "199 1"), ("--circular", "200 1"), ("--circular --indels -j 1", "200 1")] {
        assert_eq!(sandbox.rows(&format!("{arguments} {flags}"), "hits records"), [expected]);
    }
}

#[test]
fn a_flipped_reverse_primer_gets_a_warning() {
    let sandbox = Sandbox::with_sequence("GACCTAAACTGACA");
    for flags in ["", "--exact-3prime 2"] {
        sandbox.assert_fails(
            &format!("pcr -F GACCTA -R CTGACA -k 0 {flags} s.fa"),
            0,
            "'GACCTA/CTGACA' yields nothing, but would",
        );
    }
    assert!(sandbox.rows("pcr -F GACCTA -R CTGACA -k 0 -q s.fa", "start").is_empty());
    assert!(sandbox.rows("pcr -F GACCTA -R CCCCCC -k 0 s.fa", "start").is_empty());
}

#[test]
fn what_cannot_be_amplified_is_refused() {
    let sandbox = Sandbox::with_sequence("GACCTA").with("protein.fa", ">p\nMKLEEF\n");
    sandbox.assert_fails("pcr -F GACCTA s.fa", 2, "'GACCTA' has no mate");
    sandbox.assert_fails("pcr -F GACN{1,2}CTA -R TGTCAG -k 0 s.fa", 2, "range");
    sandbox.assert_fails(&format!("{PAIR} --min-size 9 --max-size 8 s.fa"), 2, "--min-size");
    sandbox.assert_fails(&format!("{PAIR} protein.fa"), 1, "protein");
}
