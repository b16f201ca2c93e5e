use super::*;

/// Each pattern as `name=letters`.
fn read(text: &str, alphabet: Alphabet) -> Result<String, String> {
    let list = parse_patterns(text, alphabet).map_err(describe)?;
    let spell = |pattern: &Pattern| {
        pattern.letters.iter().map(|&set| char::from(alphabet.letter_for(set))).collect::<String>()
    };
    Ok(list
        .content
        .iter()
        .map(|pattern| format!("{}={}", pattern.name(), spell(pattern)))
        .collect::<Vec<_>>()
        .join(" "))
}

fn read_panel(text: &str) -> Result<String, String> {
    let mut panel = Panel::default();
    parse_pairs(text, false, &mut panel).map_err(describe)?;
    Ok(panel.describe().join(", "))
}

fn describe(fault: Fault) -> String {
    input::Error::new(Path::new("list"), fault).to_string()
}

#[test]
fn every_layout_gives_the_same_patterns() {
    let layouts = [
        ">p1 first\nGATT\nACA\n\n; note\n>p2\nggatccaa",
        "p1\tGATTACA\np2\tGGATCCAA\n",
        "p1 GATTACA\np2   GGATCCAA  # the second\n",
        "p1 GATTACA\t\np2 GGATCCAA\t\n",
        "p1 GAT TAC A\np2 GGA TCC AA\n",
        "p1 5'- GATT ACA -3' 55\np2 5'-GGA TCCAA-3' 60\n",
        "GATTACA,p1\nGGATCCAA,p2\n",
        "name,sequence\np1,GATTACA\n,\n\np2,GGATCCAA\nname,sequence\n",
        "# made by hand\n\"Primer name\";\"Sequence (5'-3')\";Tm\n\"p1\";\"GAT TAC A\";55,5\n;;\np2;GGATCCAA;60,1\n",
        "Table S1. Primers used, with Tm\n\nNo.,Primer,Oligo sequence,Note\n1,p1,GATTACA,\"a, b\"\n2,p2,GGATCCAA,\"two\nlines\"\n",
        "sep=;\np1;GATTACA\np2;GGATCCAA\n",
        "Well\tName\tSequence\tScale\tPurification\nA1\tp1\t/5Phos/GAT TAC A\t25nm\tSTD\nA2\tp2\tG*G*ATCCAA\t25nm\tSTD\n",
        "#,Name,Sequence\n1,p1,GATTACA\n2,p2,GGATCCAA\n",
        "Bezeichnung;Sequenz\np1;GATTACA\np2;GGATCCAA\n",
        "1\tp1\tGATTACA\tA\n2\tp2\tGGATCCAA\tC\n",
        "name\tadapter\tsequence\np1\tACGTACGTAC\tGATTACA\np2\tACGTACGTAC\tGGATCCAA\n",
        "p1,GATTACA,\"5 inch\np2,GGATCCAA,7\" wide\n",
        "chr\t0\t7\tp1\t1\t+\tGATTACA\nchr\t9\t17\tp2\t1\t-\tGGATCCAA\n",
        "Primer name Sequence\np1 GATTACA\np2 GGATCCAA\n",
    ];
    for text in layouts {
        assert_eq!(read(text, Alphabet::Dna).as_deref(), Ok("p1=GATTACA p2=GGATCCAA"), "{text}");
    }
}

#[test]
fn names_and_sequences_are_told_apart() {
    let cases = [
        ("GATTACA\n\nggatcc\nRY\n", "GATTACA=GATTACA GGATCC=GGATCC RY=RY"),
        ("sequence\nGAT TAC A\n5'-GG ATCC-3'\nGATTAC A\n", "GATTACA=GATTACA GGATCC=GGATCC GATTACA=GATTACA"),
        ("GATTACA,\nGGATCC,\n", "GATTACA=GATTACA GGATCC=GGATCC"),
        ("GAT TAC A\t\n", "GATTACA=GATTACA"),
        ("/5Phos/GA TTA CA\n", "GATTACA=GATTACA"),
        ("BamHI GGATCC\nAatII GACGT^C\nDraI TTTAAA\n", "BamHI=GGATCC AatII=GACGTC DraI=TTTAAA"),
        ("GATA\tWGATAR\n", "GATA=WGATAR"),
        ("a\tGATTACA\nb\tGATTACA\n\tGGATCC\n", "a=GATTACA b=GATTACA GGATCC=GGATCC"),
        ("Gene,Fwd,Rev\np1,GATTACAGG,GGATCCAA\n", "p1_F=GATTACAGG p1_R=GGATCCAA"),
        ("M13 forward,GTAAAACG\nprimer 2,CAGGAAAC\n", "M13 forward=GTAAAACG primer 2=CAGGAAAC"),
        ("forward,GTAAAACG\nreverse,CAGGAAAC\n", "forward=GTAAAACG reverse=CAGGAAAC"),
        ("promoter,TTGN{1,2}TAT\n", "promoter=TTGNTAT"),
        ("TTGN{1,2}TAT\n", "TTGN{1,2}TAT=TTGNTAT"),
        ("x\tA\ny\tRY\n", "x=A y=RY"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text, Alphabet::Dna).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn protein_lists_are_read_though_any_word_is_a_peptide() {
    for text in [
        "NLS\tPKKKRKV\nER\tKDEL\n",
        "name,sequence\nNLS,PKKKRKV\nER,KDEL\n",
        "NAME SEQUENCE\nNLS pkkkrkv\nER kdel\n",
        ">NLS\nPKKKRKV\n>ER\nKDEL",
    ] {
        assert_eq!(read(text, Alphabet::Protein).as_deref(), Ok("NLS=PKKKRKV ER=KDEL"), "{text}");
    }
    assert_eq!(read("kdel\nN[^P]\n", Alphabet::Protein).as_deref(), Ok("KDEL=KDEL N[^P]=NX"));
}

#[test]
fn doubtful_lists_are_refused() {
    let refusals = [
        ("", "no DNA sequences"),
        ("name,sequence\n", "no DNA sequences"),
        ("one,1\ntwo,2\n", "no DNA sequences"),
        ("chr\t0\t7\tp_1_LEFT\t1\t+\n", "holds no sequences"),
        ("p1\tGATTACAGG\tGGATCCAA\n", "ambiguous: columns 2 and 3"),
        ("EcoRI\nBamHI\nHindIII\n", "enzymes' names but no sequences"),
        ("GATTACAG GGATCCAA\n", "ambiguous"),
        ("GAT TACAGG\n", "ambiguous"),
        ("p1 GATTACA\np2 GGATCC\np3 GGATCCA AA\n", "line 3: 'AA' may or may not belong"),
        ("GATTZCA\nGGATCC\n", "line 1: pattern 'GATTZCA': 'Z'"),
        ("p1,GATT?CA\np2,GGATCC\n", "line 1: pattern 'p1': '?'"),
        ("name,sequence\n\np1,GATTACA\np2,GG\u{200b}ATCC\n", "line 4: pattern 'p2': U+200B"),
        ("p1,GATTACA\np2,\n", "line 2: 'p2' has no sequence in column 2"),
        ("GATTACA\np2,GGATCC\np3,GGATCC\n", "line 1"),
        (">p1\nGATT\nAC!A\n", "line 3: pattern 'p1': '!'"),
        (">p1\n>p2\nGATT\n", "line 1: pattern 'p1': it is empty"),
        (&"N{100000}\n".repeat(1001), "together are longer"),
    ];
    for (text, cause) in refusals {
        let message = read(text, Alphabet::Dna).expect_err(text);
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_title_that_nothing_marks_is_reported() {
    for title in ["My primers", "DNA oligos used", "Data", "Table 1"] {
        let list = parse_patterns(&format!("{title}\nGATTACA\n"), Alphabet::Dna).unwrap();
        assert_eq!((list.content.len(), list.skipped_lines), (1, vec![1]), "{title}");
    }
}

#[test]
fn pairs_come_from_columns_or_from_names() {
    let cases = [
        ("x GACCTA TGTCAG 100 500\n", "x GACCTA TGTCAG"),
        ("x GACCTAGGCC TGTCAGGGCC\n", "x GACCTAGGCC TGTCAGGGCC"),
        ("GACCTA\tTGTCAG\n", "GACCTA/TGTCAG GACCTA TGTCAG"),
        ("27F,GACCTA\n1492R,TGTCAG\n", "27F/1492R 27F 1492R"),
        ("Assay,Reverse primer,Probe,Forward primer\nx,TGTCAG,CCCCGG,GACCTA\n", "x GACCTA TGTCAG"),
        (">x_R\nTGTCAG\n>x_F\nGACCTA\n", "x x_F x_R"),
        ("x-fwd GACCTA\nx-rev TGTCAG\nactinF GACCTA\nactinR TGTCAG\n", "x x-fwd x-rev, actin actinF actinR"),
        ("x_F1,GACC\nx_F2,GACT\nx_R2,TGTC\nx_R1,TGTA\n", "x_1 x_F1 x_R1, x_2 x_F2 x_R2"),
        (
            "c 0 6 v_1_LEFT 1 + GACCTA\nc 1 7 v_1_LEFT_alt1 1 + ACCTAA\nc 9 15 v_1_RIGHT 1 - TGTCAG\n",
            "v_1 v_1_LEFT v_1_RIGHT, v_1 v_1_LEFT_alt1 v_1_RIGHT",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(read_panel(text).as_deref(), Ok(expected), "{text}");
    }
    assert!(
        read_panel("a_F GACCTA\na_R TGTCAG\nb_F GACCTT\n")
            .unwrap_err()
            .contains("line 3: primer 'b_F' has no mate")
    );
    assert!(read_panel("x GACCTA TGTCAG CCCCGG\n").unwrap_err().contains("ambiguous"));
}
