use std::{fs::File, io::Read};

use crate::sandbox::{Sandbox, random_dna};

#[test]
fn bed_is_the_first_six_columns() {
    assert_eq!(
        Sandbox::with_sequence("GGGTGTAATCG").run("motif -p GATTACA --format bed s.fa"),
        "s\t3\t10\tGATTACA\t0\t-\n"
    );
}

#[test]
fn gff3_counts_from_one_and_escapes_what_users_wrote() {
    let sandbox = Sandbox::new().with("a;b.fa", ">#s>%1\nCGATTACA\n").with("p.tsv", "x=1,y;z&\tGATTACA\n");
    let feature = "%23s%3E%251\tseqrake\tnucleotide_motif\t2\t8\t0\t+\t.\tName=x%3D1%2Cy%3Bz%26;matched=GATTACA;cigar=7%3D;file=a%3Bb.fa";
    assert_eq!(sandbox.run("motif -f p.tsv --format gff3 a;b.fa"), format!("##gff-version 3\n{feature}\n"));
}

#[test]
fn no_field_holds_a_tab_or_a_line_end() {
    let sandbox = Sandbox::new().with("a\tb\n.fa", ">s\nGATTACA\n").with("p.csv", "\"x\ty\nz\",GATTACA\n");
    let output = sandbox.command("motif -f p.csv --no-header").arg("a\tb\n.fa").output().unwrap();
    assert_eq!(output.stdout, b"s\t0\t7\tx y z\t0\t+\tGATTACA\t7=\ta\\tb\\n.fa\n");
}

#[test]
fn pretty_draws_the_primer_over_the_strand_it_reads_on() {
    let picture = "\
GATCTACAG at s:2-12 (-), 1 error, in s.fa
  pattern  0 GATC-TACAG 9
             ||||-|||||
  record  12 GATCGTACAG 2

";
    assert_eq!(
        Sandbox::with_sequence("GGCTGTACGATCGG").run("primer -p GATCTACAG -k 1 --format pretty s.fa"),
        picture
    );
}

#[test]
fn records_keep_their_format_header_and_case() {
    let long = format!(">long one\n{}gattacaGGGG\n", "c".repeat(600_000));
    let sandbox = Sandbox::new()
        .with("s.fa", format!(">e\n{long}>none\nCC\nCC\n"))
        .with("r.fq", "@a x\ngaUUaca\n+a x\n@IIIII#\n@b\nCC\nC\n+\nII\nI\n");
    let records = |arguments: &str| sandbox.run(&format!("motif -p GATTACA --format records {arguments}"));
    assert!(records("s.fa") == long);
    assert_eq!(records("s.fa --invert"), ">e\n\n>none\nCCCC\n");
    assert_eq!(records("r.fq"), "@a x\ngaUUaca\n+\n@IIIII#\n");
    assert_eq!(records("r.fq --invert"), "@b\nCCC\n+\nIII\n");
    sandbox.assert_fails("motif -p GATTACA --format records s.fa r.fq", 1, "FASTA and FASTQ");
}

#[test]
fn gz_output_is_bgzf_with_the_same_bytes_on_any_threads() {
    let sandbox = Sandbox::with_sequence(&random_dna(1, 400_000));
    sandbox.run("motif -p AC s.fa -j 1 -o one.gz");
    sandbox.run("motif -p AC s.fa -j 3 -o three.gz");
    assert!(
        std::fs::read(sandbox.path("one.gz")).unwrap() == std::fs::read(sandbox.path("three.gz")).unwrap()
    );
    let mut text = String::new();
    noodles_bgzf::io::Reader::new(File::open(sandbox.path("one.gz")).unwrap())
        .read_to_string(&mut text)
        .unwrap();
    assert!(text.len() > 1_200_000 && text == sandbox.run("motif -p AC s.fa"));

    sandbox.run("motif -p AC s.fa --format records -o s.fa.gz");
    assert_eq!(
        sandbox.rows("motif -p ACGTA s.fa.gz", "start strand"),
        sandbox.rows("motif -p ACGTA s.fa", "start strand")
    );
}
