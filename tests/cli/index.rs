use std::fs;

use crate::sandbox::{Sandbox, assert_failure, project, quiet_success, random_dna};

#[test]
fn an_index_gives_the_rows_of_its_fasta() {
    let genome = format!("{}NNNNgattacaRGATTACAGGCC{}", random_dna(1, 400_000), random_dna(2, 400_000));
    let sandbox = Sandbox::new().with("s.fa", format!(">long one\n{genome}\n>empty\n>short\nGATTACAGGCC\n"));
    sandbox.run("index s.fa -o s.rake");
    let (probe, other) = (&genome[1000..1030], &genome[1400..1420]);
    let searches = [
        format!("motif -p {probe} -p GATTACAGGCC -p ACARGATTACA"),
        format!("primer -k 3 -p {probe} --format gff3"),
        format!("pcr -F {probe} -R {other} --multiplex -k 1 --count -q"),
        "motif -p GAATTC --circular".into(),
        "motif -p GATTACAGGCC --format records".into(),
        "repeats -l 18".into(),
    ];
    for search in searches {
        let expected = sandbox.run(&format!("{search} s.fa"));
        assert!(
            expected.lines().count() > 1
                && sandbox.run(&format!("{search} s.rake")) == expected.replace("s.fa", "s.rake"),
            "{search}"
        );
    }
    assert_eq!(quiet_success(sandbox.shell("seqrake index s.fa | seqrake diff --no-header - s.fa")), "");
    assert_eq!(sandbox.rows("index --check s.rake", "version alphabet records letters"), ["1 dna 3 800034"]);
}

/// `version-1.rake` holds `version-1.fa`. It must never be made anew: it stands for the files that users have.
#[test]
fn a_file_of_format_version_1_opens_whole() {
    let [file, fasta] =
        ["rake", "fa"].map(|extension| project().join("tests/data/version-1").with_extension(extension));
    let index = seqrake::index::Index::open(file).unwrap();
    index.check().unwrap();
    let records: Vec<_> = seqrake::input::Reader::open(fasta).unwrap().map(Result::unwrap).collect();
    assert_eq!(index.record_count(), records.len());
    for (number, record) in records.iter().enumerate() {
        assert_eq!(
            (index.header(number).unwrap(), index.sequence(number).unwrap()),
            (record.header(), record.sequence().into())
        );
    }
    let places = index.descend(b"CAGATAGAG").unwrap().unwrap().occurrences().unwrap();
    assert_eq!(places.iter().map(|place| (place.record, place.start)).collect::<Vec<_>>(), [(0, 0), (0, 13)]);
    assert_eq!(index.longest_repeat().unwrap().depth().unwrap(), 300);
}

#[test]
fn a_foreign_newer_truncated_or_damaged_index_is_refused_by_name() {
    let sandbox = Sandbox::with_sequence(&random_dna(1, 100_000));
    sandbox.run("index s.fa -o s.rake");
    let good = fs::read(sandbox.path("s.rake")).unwrap();
    let with_byte = |place: usize, byte: u8| [&good[..place], &[byte], &good[place + 1..]].concat();
    let sandbox = sandbox
        .with("newer", with_byte(8, 2))
        .with("cut", &good[..good.len() - 1])
        .with("damaged", with_byte(9000, b'N'));
    sandbox.assert_fails("index --check s.fa", 1, "s.fa: this is not a seqrake index");
    for (name, cause) in [
        ("newer", "this index has format version 2"),
        ("cut", "the index is truncated"),
        ("damaged", "the index is damaged"),
    ] {
        sandbox.assert_fails(&format!("index --check {name}"), 1, &format!("{name}: {cause}"));
        sandbox.assert_fails(&format!("motif -p AC {name}"), 1, &format!("{name}: {cause}"));
    }
}

#[test]
fn a_build_that_runs_out_of_disk_leaves_the_earlier_index() {
    let sandbox = Sandbox::with_sequence(&random_dna(1, 100_000)).with("s.rake", "earlier");
    assert_failure(sandbox.shell("ulimit -f 300; seqrake index s.fa -o s.rake"), 1, "cannot write to s.rake");
    assert_eq!((sandbox.read("s.rake").as_str(), sandbox.names().len()), ("earlier", 2));
}

#[cfg(target_os = "linux")]
#[test]
fn work_that_cannot_fit_in_memory_says_so() {
    let sandbox = Sandbox::with_sequence(&"ACGT".repeat(2_000_000));
    assert_failure(
        sandbox.shell("ulimit -v 500000; seqrake repeats -j 1 --algorithm mccreight s.fa"),
        1,
        "not enough memory",
    );
}

#[test]
fn mums_and_repeats_give_their_rows() {
    let sandbox = Sandbox::new()
        .with("two.fa", ">a\nCCCCGATT\n>b\nACAGCCCC\n")
        .with("g.fa", ">g\nGATTACAG\n")
        .with("q.fa", ">q\nAAACTGTAATCA\n");
    let sandbox = sandbox.with("r.fa", ">r\nGATTACANGATTACANCCGAATTCGG\n");
    for algorithm in ["auto", "suffix-array", "mccreight"] {
        let print =
            |arguments: &str| sandbox.run(&format!("{arguments} --no-header --algorithm {algorithm}"));
        assert_eq!(print("mums -l 5 two.fa g.fa"), "");
        assert_eq!(print("mums -l 6 g.fa q.fa"), "g\t0\t8\t-\tq\t3\t11\t8\n");
        assert_eq!(
            print("mums -l 6 --format paf g.fa q.fa"),
            "q\t12\t3\t11\t-\tg\t8\t0\t8\t8\t8\t255\tNM:i:0\tcg:Z:8=\n"
        );
        assert_eq!(
            (
                print("mums -l 7 r.fa g.fa").lines().count(),
                print("mums -l 7 --all r.fa g.fa").lines().count()
            ),
            (0, 2)
        );
        assert_eq!(print("repeats -l 7 r.fa"), "r\t0\t7\t+\tr\t8\t15\t7\nr\t16\t26\t-\tr\t16\t26\t10\n");
    }
}
