//! Natural mistakes get a pointer to the cure.

use crate::sandbox::{Sandbox, random_dna};

#[track_caller]
fn assert_warns(sandbox: &Sandbox, arguments: &str, cure: &str) {
    let output = sandbox.command(arguments).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && message.contains("warning") && message.contains(cure), "{message}");
}

#[test]
fn habits_from_other_tools_are_answered() {
    let sandbox = Sandbox::with_sequence("GGATCC");
    sandbox.assert_fails("amplicon s.fa", 2, "use 'seqrake pcr'");
    sandbox.assert_fails("motif -i -p GAT s.fa", 2, "case is always ignored");
    sandbox.assert_fails("motif -p BamHI s.fa", 2, "enzyme's name");
    sandbox.assert_fails("pcr s.fa", 2, "give -F and -R");
    assert_eq!(sandbox.rows("align --matrix EBLOSUM62 s.fa s.fa", "score"), ["39"]);
}

#[test]
fn an_output_named_for_another_format_is_questioned() {
    let sandbox = Sandbox::with_sequence("GGATCC");
    assert_warns(&sandbox, "diff s.fa s.fa -o out.vcf.gz", "--format vcf");
    assert_warns(&sandbox, "-o out.fa motif -p GAT s.fa", "--format records");
    for meant in
        ["diff s.fa s.fa --format tsv -o out.vcf", "motif -p GAT s.fa -o out.vcf", "index s.fa -o out.bed"]
    {
        assert_eq!(sandbox.run(meant), "");
    }
}

#[test]
fn a_query_on_the_wrong_strand_is_noticed() {
    let gene = random_dna(1, 900);
    let flipped: String = gene
        .bytes()
        .rev()
        .map(|base| char::from(b"TGCA"[b"ACGT".iter().position(|&each| each == base).unwrap()]))
        .collect();
    let sandbox = Sandbox::with_sequence(&gene)
        .with("flipped.fa", format!(">f\n{flipped}\n"))
        .with("other.fa", format!(">o\n{}\n", random_dna(2, 900)));
    assert_warns(&sandbox, "align flipped.fa s.fa", "--strand both");
    assert_warns(&sandbox, "align --mode local flipped.fa s.fa", "--strand both");
    assert_eq!(sandbox.rows("align other.fa s.fa", "strand"), ["+"]);
    assert_eq!(sandbox.rows("align --strand forward flipped.fa s.fa", "strand"), ["+"]);
}

#[test]
fn a_tailed_primer_without_a_product_suggests_bind() {
    let (sandbox, tail) = (Sandbox::new(), "TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG");
    let pcr = format!("pcr -F {tail}CACCATTAGCACCCAAAGCT -R TGATTTCACGGAGGATGGTG data/mt-human.fa");
    assert_warns(&sandbox, &pcr, "--bind");
    assert_eq!(sandbox.rows(&format!("{pcr} --bind 20"), "length"), ["476"]);
    // A product that only the multiplex makes is a product all the same.
    let multiplex = format!("{pcr} -F CACCATTAGCACCCAAAGCT --multiplex");
    assert_eq!(sandbox.rows(&multiplex, "length"), ["443"]);
}
