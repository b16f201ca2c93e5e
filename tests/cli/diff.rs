use crate::sandbox::{Sandbox, random_dna};

fn versions(old: &str, new: &str) -> Sandbox {
    Sandbox::new().with("old.fa", format!(">s\n{old}\n")).with("new.fa", format!(">s\n{new}\n"))
}

#[test]
fn each_kind_of_change_has_its_row() {
    let examples: [(&str, &str, &[&str]); 4] = [
        ("GATCGA", "gaucga", &[]),
        ("GATCGA", "GATGGA", &["3 4 3 4 replace C G"]),
        ("GCAAATG", "GCAAAATG", &["2 2 2 3 insert . A"]),
        ("GATC", "", &["0 4 0 0 delete GATC ."]),
    ];
    for (old, new, expected) in examples {
        assert_eq!(
            versions(old, new).rows("diff old.fa new.fa", "old_start old_end new_start new_end kind old new"),
            expected
        );
    }
}

#[test]
fn the_minimal_diff_keeps_a_longest_common_subsequence() {
    let arguments = "diff --minimal --format summary";
    assert_eq!(
        versions("AGCGA", "CAGATAGAG").rows(&format!("{arguments} old.fa new.fa"), "common deleted inserted"),
        ["4 1 5"]
    );
    assert_eq!(
        Sandbox::new().rows(&format!("{arguments} -q data/mt-human.fa data/mt-orangutan.fa"), "common"),
        ["13966"]
    );
}

#[test]
fn records_pair_by_id_or_else_by_order() {
    let sandbox = Sandbox::new()
        .with("old.fa", ">a\nAC\n>b\nGG\n")
        .with("new.fa", ">c\nTT\n>a\nAC\n")
        .with("other.fa", ">x\nAC\n>x\nGC\n");
    assert_eq!(
        sandbox.run("diff --no-header old.fa new.fa"),
        "b\t0\t2\t.\t.\t.\tdelete\tGG\t.\n.\t.\t.\tc\t0\t2\tinsert\t.\tTT\n"
    );
    assert_eq!(sandbox.rows("diff old.fa other.fa", "old_record new_record old new"), ["b x G C"]);
    sandbox.assert_fails("diff other.fa other.fa", 1, "other.fa: the ID 'x' is repeated");
    sandbox.assert_fails("diff --format vcf old.fa new.fa", 1, "'b' is in one file only");
    sandbox.assert_fails("diff --format vcf other.fa old.fa", 1, "'x' is repeated");
    sandbox.with("odd.fa", ">a,b\nAC\n").assert_fails(
        "diff --format vcf odd.fa odd.fa",
        1,
        "cannot carry the name 'a,b'",
    );
}

#[test]
fn vcf_gives_an_indel_its_neighbouring_base() {
    let examples = [
        ("GACTCGA", "2\t.\tA\tAC"),
        ("CGATCGA", "1\t.\tG\tCG"),
        ("ATCGA", "1\t.\tGA\tA"),
        ("GATCG", "5\t.\tGA\tG"),
        ("GATCGT", "6\t.\tA\tT"),
    ];
    for (new, record) in examples {
        assert_eq!(
            versions("GATCGA", new).run("diff --format vcf --no-header old.fa new.fa"),
            format!("s\t{record}\t.\t.\t.\n")
        );
    }
    assert_eq!(
        versions("GATCGA", "CGTATCGA").run("diff --minimal --format vcf --no-header old.fa new.fa"),
        "s\t1\t.\tG\tCGT\t.\t.\t.\n"
    );
}

#[test]
fn pretty_shows_context_and_colours_only_when_asked() {
    let sandbox = versions("GATCGA", "GATGGA");
    assert_eq!(
        sandbox.run("diff --format pretty old.fa new.fa"),
        "@@ replace s:3-4 s:3-4\n- GAT[C]GA\n+ GAT[G]GA\n"
    );
    assert!(sandbox.run("diff --format pretty --color always old.fa new.fa").contains("\x1b[1;31m[C]"));
}

#[test]
fn orient_is_suggested_and_says_what_it_did() {
    let circle = random_dna(1, 5000);
    let sandbox = versions(&circle, &format!("{}{}", &circle[1200..], &circle[..1200]));
    sandbox.assert_fails("diff old.fa new.fa", 0, "try --orient");
    sandbox.assert_fails("diff --orient --exit-code old.fa new.fa", 0, "rotated to begin at position 3800");
}

#[test]
fn exit_code_tells_difference_from_failure() {
    let sandbox = versions("GATC", "GTTC");
    sandbox.run("diff --exit-code old.fa old.fa");
    sandbox.assert_fails("diff --exit-code old.fa new.fa", 1, "");
    sandbox.assert_fails("diff --exit-code old.fa absent.fa", 2, "absent.fa");
}
