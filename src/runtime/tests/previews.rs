//! What `parse` draws of a transcript is what runs.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;

use super::{Bench, source};
use crate::dialect::{Dialect, Hints, Mode};
use crate::front::driver::Journal;
use crate::runtime;
use crate::source::Span;
use crate::transcript::inputs_by_session;

/// The statements that run with other categories than a preview gives them, because those depend
/// on values.
const DEPENDENT_ON_VALUES: &[(&str, &str)] = &[
    // One statement runs in two ways, since a name changes its class between two calls.
    ("ivy", "1 j x"),
    ("ivy", "g x"),
    ("ayr", "g-y"),
    ("apl", "h⍵"),
    ("j", "p + 1"),
    // A function that the statement before calls defines a name.
    ("j", "f =: {{\n  start y\n  total + 1\n}}"),
    // The class of an argument or an operand differs from one call to the next.
    ("apl", "op←{⍺←⊢ ⋄ ⍺ ⍺⍺ ⍵} ⋄ (-op 1)(2-op 1)(3 op 1)"),
    ("apl", "⍺ ⍺⍺ ⍵"),
    ("apl", "undo←{⍺←⊢ ⋄ ⍺(⍺⍺⍣¯1)⍵}"),
    ("apl", "⍺(⍺⍺⍣¯1)⍵"),
    // Executed text gives a function, or defines one.
    ("apl", "most←⍎'⌈/' ⋄ each←⍎'¨' ⋄ most each(1 2)(4 3)"),
    ("apl", "{f←⍎⍵ ⋄ 8 f 2}¨'+÷'"),
    ("apl", "{8(⍎⍵)2}¨'-×1'"),
    ("apl", "ops←'+×' ⋄ (⍎2⊃ops)/2 3 4"),
    ("apl", "⍎'⍨'"),
    ("apl", "n.⍎'f←{a+⍵}' ⋄ a←0 ⋄ n.f 1"),
    ("apl", "f n.g 1"),
    ("apl", "-∘1 twice 5"),
];

fn files_in(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// Runs the inputs one by one, and previews them as one program. Gives the number of lines that
/// ran, and adds those that differ to `differing`.
fn compare(dialect: &Rc<Dialect>, inputs: Vec<String>, differing: &mut BTreeSet<String>) -> usize {
    let (mut journal, mut bench) = (Journal::keep(dialect).unwrap(), Bench::of(dialect).unwrap());
    let (mut program, mut entries) = (String::new(), Vec::new());
    for input in inputs {
        let is_drawing =
            |line: &str| [")tree ", ")sexp ", ")outline "].iter().any(|own| line.starts_with(own));
        let input = input.lines().filter(|line| !is_drawing(line)).collect::<Vec<_>>().join("\n");
        // Blank lines put each input at the place that it has in the whole program.
        let entry = source(&("\n".repeat(program.len()) + &input));
        if bench.interpreter.is_complete(&input) && bench.interpreter.statements(&entry).is_ok() {
            _ = bench.interpreter.run(&entry, Mode::Interactive);
            program += &(input + "\n\n");
            entries.push(entry);
        }
    }
    let previewed = dialect.preview(&source(&program), &Hints::default()).lines.concat();
    let previewed: HashMap<Span, _> = previewed.iter().map(|own| (own.span, own.class)).collect();
    let mut count = 0;
    for (text, lines) in journal.take_lines() {
        for line in lines.iter().filter(|_| entries.iter().any(|entry| Rc::ptr_eq(entry, &text))) {
            count += 1;
            if line.iter().any(|token| previewed.get(&token.span) != Some(&token.class)) {
                differing.insert(text.slice(line[0].span.to(line[line.len() - 1].span)).into());
            }
        }
    }
    count
}

#[test]
fn every_transcript_runs_the_trees_of_its_preview() {
    let mut report = String::new();
    for folder in files_in("tests/transcripts".into()) {
        let name = folder.file_name().unwrap().to_str().unwrap().to_owned();
        let dialect = runtime::load(&name, None).unwrap();
        let (mut differing, mut count) = (BTreeSet::new(), 0);
        for file in files_in(folder) {
            for inputs in inputs_by_session(&fs::read_to_string(file).unwrap()) {
                count += compare(&dialect, inputs, &mut differing);
            }
        }
        if count < 10 {
            report += &format!("only {count} lines of {name} were heard to run\n");
        }
        for (_, listed) in DEPENDENT_ON_VALUES.iter().filter(|(own, _)| *own == name) {
            if !differing.remove(*listed) {
                report += &format!("no longer differs: {listed}\n");
            }
        }
        report.extend(differing.iter().map(|line| format!("differs: ({name:?}, {line:?}),\n")));
    }
    assert!(report.is_empty(), "{report}");
}
