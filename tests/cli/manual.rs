//! The examples in the manual are run, and what it shows them printing is checked.

use std::fs;

use crate::sandbox::{Sandbox, project, quiet_success};

/// The fenced blocks of a page, as their language and text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// Runs each `sh` block that calls the program, and compares a `text` block after it with the output.
#[test]
fn the_examples_in_the_manual_work() {
    let pages = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for path in pages
        .chain([project().join("README.md")])
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
    {
        let (page, sandbox) = (fs::read_to_string(&path).unwrap(), Sandbox::new());
        let blocks = blocks(&page);
        for (index, &(language, script)) in blocks.iter().enumerate() {
            let script = script.replace("cargo run --release --", "seqrake");
            if language != "sh" || !script.contains("seqrake ") {
                continue;
            }
            let printed = quiet_success(sandbox.shell(&script));
            if let Some(("text", shown)) = blocks.get(index + 1) {
                let words = |text: &str| {
                    text.lines()
                        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
                        .collect::<Vec<_>>()
                };
                assert_eq!(words(printed.trim()), words(shown.trim()), "{}: {script}", path.display());
            }
            examples += 1;
        }
    }
    assert!(examples >= 7, "only {examples} examples were found");
}

#[test]
fn the_program_describes_itself() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("--version"), format!("seqrake {}\n", env!("CARGO_PKG_VERSION")));
    assert!(sandbox.run("completions bash").contains("--exact-3prime"));
    assert!(sandbox.run("man").contains(".SH \"SEQRAKE PCR\""));
}
