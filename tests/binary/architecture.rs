//! Imports point down the list of folders in docs/architecture.md, and a name is that of one type.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A value may be a function, and a function holds values, so one file names both.
const EXCEPTIONS: [(&str, &str); 1] = [("src/array/value.rs", "eval")];

/// The folders that the page's table lists, from the top.
fn layers() -> Vec<String> {
    let page = fs::read_to_string("docs/architecture.md").unwrap();
    let names = page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split_once("/`"));
    names.map(|(name, _)| name.to_owned()).collect()
}

/// The source files under a folder, but for those that hold only tests.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests"));
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// The word after each `prefix` in a file's code, not counting its comments and its tests.
fn mentioned(text: &str, prefix: &str) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let rests = lines.flat_map(|line| line.split(prefix).skip(1));
    let is_in_word = |letter: &char| letter.is_alphanumeric() || *letter == '_';
    rests.map(|rest| rest.chars().take_while(is_in_word).collect()).collect()
}

#[test]
fn imports_point_down_the_list_of_folders() {
    let (layers, mut report) = (layers(), String::new());
    let folders = fs::read_dir("src").unwrap().map(|entry| entry.unwrap().path());
    for folder in folders.filter(|path| path.is_dir()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let Some(level) = layers.iter().position(|layer| layer == name) else {
            report += &format!("src/{name}/ needs a row in docs/architecture.md\n");
            continue;
        };
        for file in sources(&folder) {
            for used in mentioned(&fs::read_to_string(&file).unwrap(), "crate::") {
                let is_excused =
                    |(path, own): &(&str, &str)| file == Path::new(path) && *own == used;
                if used.is_empty() {
                    report += &format!("{}: give each folder its own `use`\n", file.display());
                } else if layers[..level].contains(&used) && !EXCEPTIONS.iter().any(is_excused) {
                    report += &format!("{} imports {used}, which is above it\n", file.display());
                }
            }
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn no_runtime_imports_another() {
    let runtimes = ["apl", "ayr", "bqn", "ivy"];
    for runtime in runtimes {
        for file in sources(&Path::new("src/runtime").join(runtime)) {
            let used = mentioned(&fs::read_to_string(&file).unwrap(), "crate::runtime::");
            let other = used.iter().find(|own| *own != runtime && runtimes.contains(&own.as_str()));
            assert_eq!(other, None, "{}", file.display());
        }
    }
}

/// The public API is left out, since each of its types wraps an inner one of the same name. So is
/// `Result`, which a layer may define with its own error.
#[test]
fn no_two_types_have_one_name() {
    let (mut homes, mut report) = (HashMap::new(), String::new());
    for layer in layers().iter().filter(|layer| *layer != "api") {
        for file in sources(&Path::new("src").join(layer)) {
            let declared = types(&fs::read_to_string(&file).unwrap());
            for name in declared.into_iter().filter(|name| name != "Result") {
                if let Some(other) = homes.insert(name.clone(), file.clone()) {
                    report += &format!("{name} is in {} and {}\n", other.display(), file.display());
                }
            }
        }
    }
    assert!(report.is_empty() && homes.len() > 300, "{report}");
}

/// The types that a file declares outside any function.
fn types(text: &str) -> Vec<String> {
    let is_outermost = |line: &&str| !line.starts_with([' ', '/']);
    let outermost = text.lines().filter(is_outermost).collect::<Vec<_>>().join("\n");
    ["struct ", "enum ", "trait ", "type "].map(|keyword| mentioned(&outermost, keyword)).concat()
}
