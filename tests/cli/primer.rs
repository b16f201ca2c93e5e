use crate::sandbox::Sandbox;

#[test]
fn small_examples_give_their_rows() {
    let examples: [(&str, &str, &[&str]); 11] = [
        ("NNNNNNNNNNGATTACA", "-p GATTACA", &["10 17 0 + 7="]),
        ("GATTACACCCCGATCACA", "-p GATTACA", &["0 7 0 + 7=", "11 18 1 + 3=1X3="]),
        ("CCGATTACGACC", "-p GATTACA", &["2 9 1 + 6=1X"]),
        ("CCGATTACGACC", "-p GATTACA --exact-3prime 2", &[]),
        ("CCGATCGTACAGCC", "-p GATCTACAG", &["2 12 1 + 4=1D5="]),
        ("GGCTGTACGATCGG", "-p GATCTACAG", &["2 12 1 - 5=1D4="]),
        ("CCGATACAGCC", "-p GATTACAG", &["2 9 1 + 2=1I5="]),
        ("CCGATTACACC", "-p TTTTTTGATTACA --bind 7", &["2 9 0 + 7="]),
        ("TCACCCCGATT", "-p GATTACA --circular", &["7 14 1 + 4=1X2="]),
        ("CCGATTACCCGACTGGCC", "-p GAYTRC --no-indels --strand forward", &["2 8 0 + 6=", "10 16 1 + 5=1X"]),
        ("CAGATAAGAGAA", "-p GATAA --no-indels --strand forward", &["2 7 0 + 5=", "7 12 1 + 2=1X2="]),
    ];
    for (text, arguments, expected) in examples {
        let rows = Sandbox::with_sequence(text)
            .rows(&format!("primer -k 1 {arguments} s.fa"), "start end errors strand cigar");
        assert_eq!(rows, expected, "{arguments} in {text}");
    }
}

#[test]
fn all_ends_reports_each_end() {
    let rows = Sandbox::with_sequence("CAGATAAGAGAA")
        .rows("primer -p GATAA -k 1 --all-ends --strand forward s.fa", "end");
    assert_eq!(rows, ["6", "7", "8", "12"]);
}

#[test]
fn without_errors_it_equals_motif() {
    let (sandbox, arguments) =
        (Sandbox::new(), "-f data/restriction-sites.tsv --circular data/lambda.fa data/mt-human.fa");
    assert_eq!(sandbox.run(&format!("primer -k 0 {arguments}")), sandbox.run(&format!("motif {arguments}")));
}

#[test]
fn too_many_errors_name_the_primer() {
    let sandbox = Sandbox::with_sequence("GATTACA").with("p.txt", "long GATTACAGG\nshort GAT\n");
    sandbox.assert_fails("primer -k 3 -f p.txt s.fa", 2, "'short': k = 3 is too large");
    sandbox.assert_fails("primer -k 99999999 -f p.txt s.fa", 2, "limit of 1000");
}
