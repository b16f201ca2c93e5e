use super::*;

fn cleaned(text: &str) -> String {
    Pattern::parse(text, Alphabet::Dna).unwrap().name().to_owned()
}

#[test]
fn typed_forms_are_cleaned() {
    let forms = [
        "gauuaca",
        "5'-GAT TAC A-3'",
        "5′–GAT\u{a0}TAC\u{2009}A–3′",
        "5’ GATTACA 3’",
        "5-GATTACA-3",
        "GA^TTACA",
        "GATTACA(1/5)",
        "(8/13)GATTACA(-12/7)",
        "G*A*TTAC*A",
        "/5Phos/GATTACA/3BHQ_1/",
        "5'-/56-FAM/GAT/ZEN/TACA/3IABkFQ/-3'",
        "GA/iBiodT/TA/iMe-dC/A",
    ];
    forms.iter().for_each(|form| assert_eq!(cleaned(form), "GATTACA", "{form}"));
}

#[test]
fn codes_that_are_bases_keep_their_place() {
    assert_eq!(cleaned("GA/ideoxyI/TTA"), "GANTTA");
    assert_eq!(cleaned("/5deoxyI/GAI/3ddC/"), "NGANC");
    assert_eq!(cleaned("GA(C/T)[a/g][^c]n{2,3}"), "GA[CT][AG][^C]N{2,3}");
}

#[test]
fn what_would_be_a_guess_is_refused() {
    let refusals = [
        ("", "empty"),
        ("5'--3'", "empty"),
        ("N{0,3}", "optional"),
        ("3'-ACATTAG-5'", "3' to 5'"),
        ("GA/iSp18/TT", "/iSp18/ is unknown"),
        ("GA/5Phos/TT", "/5Phos/ is unknown"),
        ("/5NewdT/GATT", "unknown"),
        ("GA/TT", "no closing"),
        ("BamHI", "enzyme"),
        ("HindIII", "enzyme"),
        ("EcoRV-HF", "enzyme"),
        ("GAATTC,GGATCC", "its own -p"),
        ("GAZT", "'Z' is not a DNA letter"),
        ("GA\u{200b}T", "U+200B"),
        ("GАT", "(U+0410)"),
        ("GA-T", "'-'"),
        ("[Btn]GATT", "label"),
        ("rGrArUrU", "sugars"),
        ("GA[CT", "not closed"),
        ("GA[]", "class is empty"),
        ("GA[^N]", "class is empty"),
        ("N(4)", "round brackets"),
        ("{4}A", "must follow"),
        ("A{4", "is written"),
        ("A{,4}", "is written"),
        ("A{5,4}", "smaller number first"),
        ("A{100001}", "limit"),
        ("AN{0,99999999999999999999999}", "limit"),
    ];
    for (text, cause) in refusals {
        let message = Pattern::parse(text, Alphabet::Dna).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn protein_letters_are_not_folded_like_bases() {
    assert_eq!(Pattern::parse("mk ui[^p]x{2}", Alphabet::Protein).unwrap().name(), "MKUI[^P]X{2}");
    assert!(Pattern::parse("MK*", Alphabet::Protein).is_err());
}

#[test]
fn a_palindrome_is_one_however_it_is_written() {
    let is_palindrome = |text| {
        let pattern = Pattern::parse(text, Alphabet::Dna).unwrap();
        pattern.is_palindrome(pattern.letters.len())
    };
    assert!(
        ["GAATTC", "GTYRAC", "GCN{2,4}GC", "GCNN{0,1}N{1,2}GC", "A{1,2}T{1,2}"]
            .into_iter()
            .all(is_palindrome)
    );
    assert!(!["GAATTG", "GCAGC", "A{1,2}T", "GCN{2,4}GG"].into_iter().any(is_palindrome));
}
