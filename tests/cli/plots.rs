use crate::sandbox::{Sandbox, random_dna};

#[test]
fn every_picture_escapes_names_and_leaves_the_table_as_it_is() {
    let (name, letters) = ("<b>&\u{1}", random_dna(1, 300));
    let sandbox = Sandbox::new()
        .with("s.fa", format!(">{name}\nGACCTA{letters}{letters}CTGACA\n"))
        .with("t.fa", format!(">{name}\n{letters}\n"));
    let sandbox = sandbox.with("p.tsv", "<b>&\tGACCTA\tTGTCAG\n");
    for command in [
        "motif -p GACC s.fa",
        "primer -p GACCTA --count s.fa",
        "pcr -f p.tsv -k 0 s.fa",
        "repeats s.fa",
        "mums --all s.fa t.fa",
        "diff -q s.fa t.fa",
    ] {
        assert_eq!(sandbox.run(&format!("{command} --plot out.svg")), sandbox.run(command));
        let picture = sandbox.read("out.svg");
        assert!(
            picture.contains("&lt;b&gt;&amp;") && !picture.contains(['\u{1}']) && !picture.contains("<b>"),
            "{command}: {picture}"
        );
        assert!(picture.contains("0 bp") && picture.matches("<path").count() > 5, "{command}: {picture}");
    }
}

#[test]
fn a_picture_of_very_many_hits_is_small_and_the_same_on_any_threads() {
    let contigs: String = (0..3000).map(|seed| format!(">c{seed}\n{}\n", random_dna(seed, 200))).collect();
    let sandbox = Sandbox::new().with("s.fa", format!(">long\n{}\n{contigs}", random_dna(1, 900_000)));
    let pictures = [1, 3].map(|threads| {
        sandbox.run(&format!("motif -p AC -p G --count s.fa -j {threads} --plot out.svg"));
        sandbox.read("out.svg")
    });
    assert!(pictures[0] == pictures[1] && pictures[0].len() < 300_000);
    assert!(pictures[0].contains("the first 30 records") && pictures[0].contains("800 kb"));
}

#[test]
fn a_picture_replaces_neither_an_input_nor_the_table() {
    let sandbox = Sandbox::new().with("s.svg", ">s\nGATTACA\n");
    sandbox.assert_fails("motif -p A s.svg --plot s.svg", 1, "same file as the input");
    sandbox.assert_fails("motif -p A s.svg -o out.svg --plot ./out.svg", 2, "not the table's");
    sandbox.assert_fails("motif -p A s.svg --plot out.png", 2, ".svg");
}
