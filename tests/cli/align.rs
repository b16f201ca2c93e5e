use crate::sandbox::{Sandbox, random_dna};

fn pair(query: &str, target: &str) -> Sandbox {
    Sandbox::new().with("q.fa", format!(">q\n{query}\n")).with("t.fa", format!(">t\n{target}\n"))
}

#[test]
fn small_examples_give_their_rows() {
    let examples = [
        ("GATCACAG", "GATCTTACAG", "", "7 4=2D4= 0 8 + 0 10"),
        ("GCAAATG", "GCAAAATG", "", "7 2=1D5= 0 7 + 0 8"),
        ("CAGG", "TTTCAGGTT", "--mode semiglobal", "8 4= 0 4 + 3 7"),
        ("AAA", "CAAAAAC", "--mode semiglobal", "6 3= 0 3 + 1 4"),
        ("GATTACA", "CCCATTACGCC", "--mode semiglobal --edit", "-2 1X5=1X 0 7 + 2 9"),
        ("CCCCGATTACA", "GATTACATTTT", "--mode overlap", "14 7= 4 11 + 0 7"),
        ("GATTACATTTT", "CCCCGATTACA", "--mode overlap", "14 7= 0 7 + 4 11"),
        ("TGTAATCAAA", "CCGATTACACC", "--mode local --strand both", "14 7= 0 7 - 2 9"),
        ("", "GATC", "", "-13 4D 0 0 + 0 4"),
        ("", "", "", "0 * 0 0 + 0 0"),
        ("gauc", "GATC", "", "8 4= 0 4 + 0 4"),
        ("mkuw", "MKUW", "--matrix blosum62", "20 4= 0 4 + 0 4"),
    ];
    for (query, target, flags, expected) in examples {
        let columns = "score cigar query_start query_end strand target_start target_end";
        assert_eq!(
            pair(query, target).rows(&format!("align {flags} q.fa t.fa"), columns),
            [expected],
            "{query} {target}"
        );
    }
    assert!(pair("AAAA", "CCCC").rows("align --mode local q.fa t.fa", "score").is_empty());
}

#[test]
fn known_scores_come_out_with_and_without_a_path() {
    let (flanks, long) = (["A".repeat(300), "G".repeat(300)], random_dna(1, 200_000));
    let changed =
        format!("{}{}{}", &long[..777], if &long[777..778] == "A" { 'C' } else { 'A' }, &long[778..]);
    let examples = [
        ("ACGA".into(), "ATGCTA".into(), "--edit", "-3"),
        ("A".into(), "A".repeat(40_000), "", "-80001"),
        ("A".repeat(20_000), "A".repeat(20_000), "", "40000"),
        (flanks.concat(), flanks.join(&"C".repeat(2000)), "--edit", "-2000"),
        (long.clone(), changed.clone(), "", "399995"),
        (long, changed, "--mode local", "399995"),
        (
            "EAWACQGKL".into(),
            "ERDAWCQPGKWY".into(),
            "--mode local --match 1 --mismatch 3 --gap-open 0 --gap-extend 1",
            "4",
        ),
    ];
    for (query, target, flags, expected) in examples {
        for only in ["", "--score-only"] {
            assert_eq!(
                pair(&query, &target).rows(&format!("align {flags} {only} q.fa t.fa"), "score"),
                [expected]
            );
        }
    }
}

#[test]
fn the_mitochondria_have_their_known_scores() {
    for (flags, expected) in [("", "18184"), ("--mode local", "20288"), ("--edit", "-3315")] {
        assert_eq!(
            Sandbox::new().rows(&format!("align {flags} data/mt-human.fa data/mt-orangutan.fa"), "score"),
            [expected]
        );
    }
}

#[test]
fn pairs_are_chosen_as_asked() {
    let sandbox = Sandbox::new()
        .with("q.fa", ">a\nGATTACA\n>b\nCCGGCC\n")
        .with("t.fa", ">x\nCCGGCA\n>y\nGATTACA\n")
        .with("one.fa", ">z\nA\n");
    let rows = |flags: &str| sandbox.rows(&format!("align {flags} q.fa t.fa"), "query target");
    assert_eq!(rows(""), ["a x", "a y", "b x", "b y"]);
    assert_eq!(rows("--paired"), ["a x", "b y"]);
    assert_eq!(rows("--top 1"), ["a y", "b x"]);
    assert_eq!(rows("--top 5 --score-only"), ["a y", "a x", "b x", "b y"]);
    sandbox.assert_fails("align --paired q.fa one.fa", 1, "one.fa has 1 and q.fa has more");
}

#[test]
fn every_format_tells_the_same_alignment() {
    let sandbox = Sandbox::new()
        .with("q.fq", "@q\nTTCTGTNATCGGCATGC\n+\nABCDEFGHIJKLMNOPQ\n")
        .with("t.fa", ">t\nTTGCATGCCAGATNACAGCC\n>u\nGCATG\n");
    let print = |flags: &str| {
        sandbox.run(&format!("align --mode local --strand reverse --no-header {flags} q.fq t.fa"))
    };
    assert_eq!(print("--top 1"), "q\t17\t2\t17\t-\tt\t20\t2\t18\t23\t15\t0\t1\t0.937500\t7=1D8=\n");
    assert_eq!(
        print("--top 1 --format paf"),
        "q\t17\t2\t17\t-\tt\t20\t2\t18\t15\t16\t255\tNM:i:1\tAS:i:23\tcg:Z:7=1D8=\n"
    );
    assert_eq!(
        print("--top 1 --format fasta"),
        ">q 2-17(-) score=23\nGCATGCC-GATNACAG\n>t 2-18(+) score=23\nGCATGCCAGATNACAG\n"
    );
    assert!(print("--format pretty").contains(
        "  query  17 GCATGCC-GATNACAG 2\n            |||||||-||||||||\n  target  2 GCATGCCAGATNACAG 18\n"
    ));
    let read = "*\t0\t0\tGCATGCCGATNACAGAA\tQPONMLKJIHGFEDCBA";
    assert_eq!(
        print("--format sam"),
        format!(
            "q\t16\tt\t3\t255\t7=1D8=2S\t{read}\tNM:i:2\tAS:i:23\nq\t272\tu\t1\t255\t5=12S\t{read}\tNM:i:0\tAS:i:10\n"
        )
    );
}

#[test]
fn nonsense_is_refused() {
    let sandbox = pair("GATTACA", &random_dna(1, 200))
        .with("protein.fa", ">p\nMKLEEF\n")
        .with("matrix", "A C\nA 1 2\nC 1\n");
    let sandbox = sandbox.with("names.fa", ">@a(1)\nA\n").with("twice.fa", ">a\nA\n>a\nC\n");
    sandbox.assert_fails("align --mismatch -3 q.fa t.fa", 2, "penalties are positive");
    sandbox.assert_fails("align --gap-open 1000001 q.fa t.fa", 2, "limit");
    sandbox.assert_fails("align --edit --match 1 q.fa t.fa", 2, "cannot be used with");
    sandbox.assert_fails("align --edit --mode local q.fa t.fa", 2, "empty");
    sandbox.assert_fails("align --matrix BLOSUM99 q.fa t.fa", 2, "BLOSUM62");
    sandbox.assert_fails("align --matrix matrix q.fa t.fa", 1, "matrix matrix: line 3");
    sandbox.assert_fails("align protein.fa t.fa", 1, "t.fa is DNA but protein.fa is protein");
    sandbox.assert_fails("align --format sam protein.fa protein.fa", 2, "SAM is for DNA");
    sandbox.assert_fails("align --format sam names.fa t.fa", 1, "query name '@a(1)'");
    sandbox.assert_fails("align --format sam q.fa names.fa", 1, "target name '@a(1)'");
    sandbox.assert_fails("align --format sam q.fa twice.fa", 1, "'a' is repeated");
}

#[test]
fn a_pair_that_will_take_long_says_so_at_once() {
    use std::io::{BufRead, BufReader};
    for mode in ["global", "local"] {
        let sandbox = pair(&random_dna(1, 1_500_000), &random_dna(2, 1_500_000));
        let mut command = sandbox.command(&format!("align --mode {mode} -j 1 q.fa t.fa"));
        let mut child =
            command.stdout(std::process::Stdio::null()).stderr(std::process::Stdio::piped()).spawn().unwrap();
        let message = BufReader::new(child.stderr.take().unwrap()).lines().next();
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(message.unwrap().unwrap().contains("CPU-minutes"));
    }
}
