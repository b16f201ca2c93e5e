//! Imports run one way, in the order that `docs/design.md` lists the modules.

use std::{fs, path::Path};

use crate::sandbox::project;

/// The code of a module, its tests and comments aside.
fn code_of(path: &Path) -> String {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return String::new();
    }
    if let Ok(entries) = fs::read_dir(path) {
        return entries.map(|entry| code_of(&entry.unwrap().path())).collect();
    }
    let code = fs::read_to_string(path).unwrap_or_default();
    code.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first word of each path that follows `crate::`.
fn imported(code: &str) -> Vec<String> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let (mut depth, mut paths) = (0, String::new());
        for character in rest.chars() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            if depth == 0 && !character.is_alphanumeric() {
                break;
            }
            paths.extend((depth <= 1 && !"{} \n".contains(character)).then_some(character));
        }
        names.extend(paths.split(',').map(|path| path.split(':').next().unwrap().to_owned()));
    }
    names
}

#[test]
fn no_module_imports_one_that_is_listed_after_it() {
    let design = fs::read_to_string(project().join("docs/design.md")).unwrap();
    let cells = design.lines().filter_map(|line| line.strip_prefix("| `")?.split(" |").next());
    let order: Vec<&str> =
        cells.flat_map(|cell| cell.split(", ")).map(|name| name.trim_matches('`')).collect();
    let library = fs::read_to_string(project().join("src/lib.rs")).unwrap();
    for module in library
        .lines()
        .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
    {
        let place =
            order.iter().position(|&name| name == module).unwrap_or_else(|| panic!("{module} is not listed"));
        let folder = project().join("src").join(module);
        for name in imported(&(code_of(&folder) + &code_of(&folder.with_extension("rs")))) {
            assert!(!order[place + 1..].contains(&name.as_str()), "{module} imports {name}");
        }
    }
}
