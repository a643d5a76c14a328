//! Every name does what its page says, and can be spelled in every dialect.

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::rc::Rc;

use fastrand::Rng;

use super::{Bench, pick, source};
use crate::array::{Class, Value};
use crate::dialect::{BUILT_IN, Dialect};
use crate::eval::{Known, Primitive, RangeCheck};
use crate::primitive::vocabulary::{self, FAMILIES};
use crate::primitive::{form, inverse};
use crate::runtime;

const CLASSES: [Class; 3] = [Class::Function, Class::Adverb, Class::Conjunction];

/// How often to try each name. `ROUNDS` multiplies it, for a longer search.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

fn names(class: Class) -> Vec<&'static str> {
    let all = vocabulary::all().into_iter();
    all.filter(|primitive| primitive.class() == class).map(|primitive| primitive.name).collect()
}

/// The part of a file that is not generated, which ends with the line that says so.
fn preamble(path: &str) -> String {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let notice = text.find("The rest is written").unwrap();
    text[..=notice + text[notice..].find('\n').unwrap()].to_owned()
}

fn assert_file_is(path: &str, wanted: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&file, wanted).unwrap();
    }
    let is_current = std::fs::read_to_string(file).unwrap() == wanted;
    assert!(is_current, "{path} is out of date: run this test with UPDATE_DOCS=1");
}

const NAMES_MANIFEST: &str = "docs/examples/names/dialect.toml";

fn manifest_of_names() -> String {
    let mut manifest = preamble(NAMES_MANIFEST);
    for (class, category) in CLASSES.into_iter().zip(["F", "ADV", "CONJ"]) {
        let mut lines = vec![String::new()];
        for name in names(class) {
            match lines.last_mut().filter(|line| line.len() + name.len() < 100) {
                Some(line) => *line += &format!("{name} "),
                None => lines.push(format!("{name} ")),
            }
        }
        let lines: String = lines.iter().map(|line| format!("{}\n", line.trim_end())).collect();
        manifest += &format!("\n[[token]]\nkind = \"primitive\"\ncategory = \"{category}\"\n");
        manifest += &format!("spellings = \"\"\"\n{lines}\"\"\"\n");
    }
    manifest
}

fn load(manifest: &str, table: Option<&str>) -> Result<Rc<Dialect>, String> {
    runtime::from_sources(source(manifest), table.map(source))
        .map_err(|errors| errors[0].to_string())
}

fn start(manifest: &str, table: Option<&str>) -> Result<Bench, String> {
    Bench::of(&load(manifest, table)?)
}

const NAMES_TABLE: &str = include_str!("../../../docs/examples/names/names.bg");

/// What a program prints, or the first line of its error.
fn answer(bench: &mut Bench, program: &str) -> String {
    bench.run(program).unwrap_or_else(|report| report.lines().next().unwrap().to_owned())
}

/// The program of a declaration's example, and what it says that this prints.
fn example(primitive: &Primitive) -> (&'static str, String) {
    let (program, printed) =
        primitive.examples.split_once('\n').unwrap_or((primitive.examples, ""));
    (program, printed.replace('\t', ""))
}

#[test]
fn the_example_of_each_name_holds() {
    let (mut bench, mut wrong) =
        (start(&manifest_of_names(), Some(NAMES_TABLE)).unwrap(), String::new());
    // The operations on each number are declared with the numbers, and have no examples.
    for primitive in FAMILIES[1..].iter().flat_map(|(_, members)| members.iter()) {
        let (program, expected) = example(primitive);
        let printed = answer(&mut bench, program);
        if printed != expected || !program.contains(primitive.name) || primitive.help.is_empty() {
            _ = writeln!(wrong, "{}: {program:?} prints {printed:?}", primitive.name);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn has_inverse(bench: &mut Bench, primitive: &'static Primitive) -> bool {
    let Primitive { undo_monad, undo_right, undo_left, undo_derived, .. } = primitive;
    let is_scalar = primitive.scalar_monad.is_some() || primitive.scalar_dyad.is_some();
    let mut is_attempted = |known| {
        let outcome = inverse::solve(bench.machine(), &primitive.into(), known, Value::Int(1));
        !outcome.is_err_and(|error| error.message().starts_with("this use of"))
    };
    let is_declared =
        undo_monad.is_some() || undo_right.or(*undo_left).is_some() || undo_derived.is_some();
    is_declared
        || (is_scalar && (is_attempted(Known::Nothing) || is_attempted(Known::Left(Value::Int(1)))))
}

fn row(bench: &mut Bench, primitive: &'static Primitive) -> String {
    let usage = match (primitive.class(), primitive.has_monad(), primitive.has_dyad()) {
        (Class::Conjunction, ..) => "f g",
        (Class::Adverb, ..) => "f",
        (_, true, true) => "y or x y",
        (_, true, false) => "y",
        _ => "x y",
    };
    let is_lenient = primitive.range_check == RangeCheck::Lenient;
    let facts = [
        (true, usage),
        (has_inverse(bench, primitive), if is_lenient { "lenient inverse" } else { "inverse" }),
        (primitive.moves.is_some(), "moves"),
        (form::identity(&primitive.into()).is_some() && primitive.has_dyad(), "identity"),
    ];
    let facts: Vec<&str> =
        facts.into_iter().filter(|(holds, _)| *holds).map(|(_, fact)| fact).collect();
    let (program, printed) = example(primitive);
    let lines: Vec<String> =
        printed.lines().filter(|line| !line.is_empty()).map(|line| format!("`{line}`")).collect();
    let shown = match &lines[..] {
        [] if program.is_empty() => String::new(),
        [] => format!("`{program}` prints an empty line"),
        [line] => format!("`{program}` → {line}"),
        _ => format!("`{program}` →<br>{}", lines.join("<br>")),
    };
    let cells = [&format!("`{}`", primitive.name), &facts.join(", "), primitive.help, &shown];
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

#[test]
fn the_reference_page_says_what_the_declarations_do() {
    let manifest = manifest_of_names();
    let mut bench = start(&manifest, Some(NAMES_TABLE)).unwrap();
    let mut page = preamble("docs/vocabulary.md");
    for (heading, members) in FAMILIES {
        page +=
            &format!("\n## {heading}\n\n| name | takes | meaning | example |\n|---|---|---|---|\n");
        page.extend(members.iter().map(|primitive| row(&mut bench, primitive)));
    }
    assert_file_is(NAMES_MANIFEST, &manifest);
    assert_file_is("docs/vocabulary.md", &page);
}

/// How a dialect takes in more primitives, and some of its values.
struct Borrower {
    dialect: &'static str,
    /// The kind and the category of a token, for each of `CLASSES`.
    tokens: [(&'static str, &'static str); 3],
    values: &'static str,
}

const BORROWERS: [Borrower; 5] = [
    Borrower {
        dialect: "bqn",
        tokens: [("primitive", "F"), ("primitive", "M"), ("primitive", "C")],
        values: "0;1;2;¯1;0.5;∞;'a';\"\";\"ab\";⟨⟩;⟨1⟩;1‿0‿1;2‿¯1;<1;<<1‿2;⟨1‿0,⟨2⟩⟩;⟨'a',1⟩;2‿3⥊↕6;0‿2⥊0;1‿1⥊1;⟨+,¨⟩;⊑⟨-⟩;{a⇐1}",
    },
    Borrower {
        dialect: "apl",
        tokens: [("primitive", "F"), ("primitive", "MOP"), ("primitive", "DOP")],
        values: "0;1;2;¯1;0.5;1J1;'a';'';'ab';⍬;,1;1 0 1;2 ¯1;⊂1 2;⊂⊂1 2;(1 0)(,2);'a' 1;2 3⍴⍳6;0 2⍴0;1 1⍴1;0⍴⊂1 2;⎕NS⍬",
    },
    Borrower {
        dialect: "ayr",
        tokens: [("primitive", "F"), ("primitive", "ADV"), ("primitive", "CONJ")],
        values: "0;1;2;_1;0.5;_;'a';'';'ab';~0;1 0 1;2 _1;<1;<1 2;(1 0)(2);'a' 1;3 2$~6;1 2$1;0 2$0",
    },
    Borrower {
        dialect: "ivy",
        tokens: [("operator", "F"), ("decoration", "SUF"), ("decoration", "DOT")],
        values: "0;1;2;-1;1/2;float 2;1j1;'a';'';'ab';iota 0;,1;1 0 1;2 -1;box 1 2;(1 0) (,2);'a' 1;2 3 rho iota 6;0 2 rho 0;1 1 rho 1",
    },
    Borrower {
        dialect: "names",
        tokens: [("primitive", "F"), ("primitive", "ADV"), ("primitive", "CONJ")],
        values: "0;1;2;_1;0.5;\"a\";\"\";\"ab\";range 0;ravel 1;1 0 1;2 _1;enclose 1;enclose enclose 1 2;(1 0) (ravel 2);2 3 reshape range 6;0 2 reshape 0",
    },
];

fn manifest_of(dialect: &str) -> &'static str {
    BUILT_IN.iter().find(|own| own.name == dialect).unwrap().manifest
}

/// A dialect with more lines for the spellings of one of `CLASSES`, or of each.
fn borrowing(borrower: &Borrower, lines: impl Fn(Class) -> String) -> Result<Bench, String> {
    let (mut manifest, table) = match borrower.dialect {
        "names" => (manifest_of_names(), Some(NAMES_TABLE)),
        built_in => (manifest_of(built_in).to_owned(), None),
    };
    for (class, (kind, category)) in CLASSES.into_iter().zip(borrower.tokens) {
        if let Some(lines) = Some(lines(class)).filter(|lines| !lines.is_empty()) {
            manifest += &format!(
                "\n[[token]]\nkind = '{kind}'\ncategory = '{category}'\n[token.means]\n{lines}\n"
            );
        }
    }
    start(&manifest, table)
}

/// With some operands, these never stop.
pub(super) const UNBOUNDED: [&str; 5] =
    ["repeat-or-until", "marked-repeat", "marked-fixpoint", "converge", "iterate"];

/// A call of `name`, perhaps on what another name gives, so that each meets the others' values.
fn random_call(
    name: &str,
    class: Class,
    functions: &[&str],
    values: &[&str],
    random: &mut Rng,
) -> String {
    let function = |random: &mut Rng| format!("€{}€", pick(random, functions));
    let value = |random: &mut Rng| match random.u8(..4) {
        0 => format!("({} ({}))", function(random), pick(random, values)),
        _ => format!("({})", pick(random, values)),
    };
    let (first, second) = match (UNBOUNDED.contains(&name), random.bool()) {
        (true, _) => ("€count€".into(), "€match€".into()),
        (false, true) => (function(random), function(random)),
        (false, false) => (function(random), format!("({})€right€", pick(random, values))),
    };
    let called = match class {
        Class::Adverb => format!("{first}€{name}€"),
        Class::Conjunction => format!("{first}€{name}€{second}"),
        _ => format!("€{name}€"),
    };
    let left = if random.bool() { value(random) } else { String::new() };
    format!("{left} {called} {}", value(random))
}

#[test]
fn every_name_runs_in_every_dialect_without_a_panic() {
    let (random, functions, mut panics) =
        (&mut Rng::with_seed(1), names(Class::Function), Vec::new());
    for borrower in &BORROWERS {
        // The blank keeps a name from being taken for one of ivy's words.
        let lines =
            |class| names(class).iter().map(|name| format!("'€{name}€' = '{name} '\n")).collect();
        let started = || borrowing(borrower, lines).unwrap().with_max_depth(40);
        let (mut bench, values) = (started(), borrower.values.split(';').collect::<Vec<_>>());
        let (mut tried, mut answered) = (0, 0);
        for class in CLASSES {
            for name in names(class).repeat(rounds(2)) {
                let program = random_call(name, class, &functions, &values, random);
                match catch_unwind(AssertUnwindSafe(|| bench.run(&program).is_ok())) {
                    Ok(is_answered) => {
                        (tried, answered) = (tried + 1, answered + usize::from(is_answered))
                    }
                    Err(_) => {
                        panics.push(format!("{}: {program}", borrower.dialect));
                        bench = started();
                    }
                }
            }
        }
        assert!(answered * 8 > tried, "only {answered} of {tried} ran in {}", borrower.dialect);
    }
    assert!(panics.is_empty(), "{}", panics.join("\n"));
}

const LAW_VALUES: &str = "0;1;2;_1;ravel 1;range 0;1 0 1;0 1;2 0;1 1 2;3 1 2;\"ab\";enclose 1 2;(1 0) (2 3);(1 0) (ravel 2);\
    2 2 reshape 1 2 3 5;2 3 reshape range 6;1 2 reshape 0 1";

/// Counts the programs that print 1 and lists those that print anything else, in both models of
/// arrays. The forms have `F` for the name, and `X` and `Y` for values.
fn check_law(names: &[&'static Primitive], forms: [&str; 2]) -> usize {
    let (random, values) = (&mut Rng::with_seed(1), LAW_VALUES.split(';').collect::<Vec<_>>());
    let (mut held, mut broken) = (0, Vec::new());
    for model in ["based", "nested"] {
        let profile = format!("finite = true\ntolerance = 1e-9\narrays = \"{model}\"");
        let manifest = manifest_of_names().replace("arrays = \"based\"", &profile);
        let mut bench = start(&manifest, Some(NAMES_TABLE)).unwrap();
        for primitive in names.repeat(rounds(12)) {
            let form = forms
                [usize::from(!primitive.has_monad() || (primitive.has_dyad() && random.bool()))];
            let [left, right] = [(); 2].map(|()| format!("({})", pick(random, &values)));
            let program =
                form.replace('X', &left).replace('Y', &right).replace('F', primitive.name);
            match bench.run(&program).as_deref() {
                Ok("1") => held += 1,
                Ok(_) => broken.push(format!("{model}: {program}")),
                Err(_) => {}
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
    held
}

#[test]
fn an_inverse_gives_an_argument_for_its_result_or_refuses() {
    let mut invertible = vocabulary::all();
    invertible.retain(|own| {
        (own.undo_monad.is_some() || own.undo_right.is_some())
            && own.range_check != RangeCheck::Lenient
    });
    let held = check_law(&invertible, ["Y match F F undo Y", "Y match X F X F undo Y"]);
    assert!(held > 200, "{held}");
}

#[test]
fn what_under_puts_back_is_what_the_view_then_shows() {
    let mut moving = vocabulary::all();
    moving.retain(|own| own.moves.is_some() && own.class() == Class::Function);
    let forms = [
        "(flatten increment F Y) match flatten F (increment under F) Y",
        "(flatten increment X F Y) match flatten X F (increment under (X before F)) Y",
    ];
    let held = check_law(&moving, forms);
    assert!(held > 200, "{held}");
}

/// What a program prints in a dialect that has one more line for a class of primitives.
fn with_line(dialect: &str, class: Class, line: &str, program: &str) -> String {
    let borrower = BORROWERS.iter().find(|own| own.dialect == dialect).unwrap();
    match borrowing(borrower, |own| if own == class { line.into() } else { String::new() }) {
        Ok(mut bench) => answer(&mut bench, program),
        Err(report) => report.lines().next().unwrap().to_owned(),
    }
}

#[test]
fn one_line_lends_a_primitive_with_all_that_is_known_of_it() {
    use Class::{Adverb, Conjunction, Function};
    for (dialect, class, line, program, printed) in [
        ("bqn", Function, "'⊆' = 'nest partition'", "1‿1‿0‿1 ⊆ \"ab,c\"", "⟨ \"ab\" \"c\" ⟩"),
        ("bqn", Function, "'⊖' = 'reverse-last rotate-last'", "⥊ 1 ⊖⁼ 2‿3⥊↕6", "⟨ 2 0 1 5 3 4 ⟩"),
        ("bqn", Function, "'⌂' = 'flatten'", "⌽⌾⌂ ⟨1,⟨2,3⟩⟩", "⟨ 3 ⟨ 2 1 ⟩ ⟩"),
        ("bqn", Function, "'⌂' = 'union'", "⌂´ ⟨⟩", "⟨⟩"),
        ("bqn", Adverb, "'⌸' = 'key'", "\"aba\" +´∘⊢⌸ 1‿2‿4", "⟨ 5 2 ⟩"),
        ("apl", Conjunction, "'⍢' = 'under'", "-⍢(2∘↑)1 2 3", "¯1 ¯2 3"),
        ("apl", Conjunction, "'⍢' = 'under'", "3+⍢(×⍨)4", "5"),
        ("apl", Conjunction, "'⍢' = 'under'", "⊃⌽⍢⊃'ab' 'cd'", "ba"),
        ("apl", Function, "'»' = 'nudge shift-before'", "a←1 2 3 ⋄ (»a)←7 8 9 ⋄ a", "8 9 3"),
        ("ivy", Function, "sorted = 'sort'", "sorted 1/2 1/3", "1/3 1/2"),
        ("ivy", Adverb, "'~' = 'swap'", "1 -~ 5", "4"),
        ("ayr", Conjunction, "'&&' = 'under'", "3+&&*:4", "5"),
        (
            "names",
            Adverb,
            "'/' = 'fold-right table'",
            "(add / 1 2) pair shape 1 2 add / 3",
            "3 [2]",
        ),
    ] {
        assert_eq!(with_line(dialect, class, line, program), printed, "{dialect}: {program}");
    }
}

#[test]
fn a_primitive_goes_by_the_spelling_that_the_user_gave_it() {
    for (dialect, line, program, printed) in [
        (
            "bqn",
            "'↔' = 'reverse-cells'",
            "↔ 3",
            "error: the argument of ↔ must have rank 1 or more",
        ),
        ("bqn", "'↔' = '⌽'", "⟨↔⟩ ≡ ⟨⌽⟩", "1"),
        ("bqn", "'↔' = 'reverse-cells'", "1 ↔ 3", "error: ↔ does not take two arguments"),
        ("bqn", "'↔' = 'reverse-cells'", "⟨↔¨⟩", "⟨ ↔¨ ⟩"),
        ("bqn", "'↔' = 'unique'", "↔⁼ 1", "error: this use of ↔ cannot be undone"),
        ("apl", "'↔' = 'roll-or-fraction'", "↔¯1", "error: DOMAIN ERROR: ↔ needs natural numbers"),
        ("ivy", "ord = 'code-point'", "ord 1", "error: ord needs characters"),
        ("bqn", "'↔' = 'add subtract'", "1", "error: `subtract` would never be used here"),
        ("apl", "'↔' = 'revers'", "1", "error: unknown primitive `revers`"),
    ] {
        assert_eq!(
            with_line(dialect, Class::Function, line, program),
            printed,
            "{dialect}: {program}"
        );
    }
}

#[test]
fn the_help_of_a_respelled_primitive_is_that_of_its_names() {
    let manifest = manifest_of("bqn").replace("\"⌽\" = ", "\"↔\" = ");
    let dialect = load(&manifest, None).unwrap();
    let glossary = dialect.glossary();
    let titles = |spelling| {
        glossary
            .iter()
            .filter(|own| own.spelling == spelling)
            .map(|own| own.name)
            .collect::<Vec<_>>()
    };
    assert_eq!(titles("↔"), ["reverse-cells rotate-axes"]);
    assert_eq!(titles("⍉"), ["Transpose, Reorder Axes"]);
    assert!(titles("⌽").is_empty());
}

#[test]
fn each_spelling_of_a_built_in_dialect_has_help_in_its_own_terms() {
    for (name, _) in runtime::RUNTIMES.named {
        let dialect = runtime::load(name, None).unwrap();
        for article in dialect.glossary() {
            let is_own =
                |about: &&Primitive| about.spelling == article.spelling && !about.help.is_empty();
            assert!(article.primitives.first().is_some_and(is_own), "{name} {}", article.spelling);
        }
    }
}

#[test]
fn pairing_keeps_the_fast_paths_of_each_valence() {
    use crate::eval::Idiom;
    let spelled = |meaning| crate::primitive::pairing::spelled("#", meaning, |_| None).unwrap();
    let moving = spelled("nudge rotate-axes");
    assert_eq!(moving.monad_idiom, Some(Idiom::Shift { is_before: true }));
    assert_eq!(moving.dyad_idiom, Some(Idiom::Rotate { is_last_axis: false }));
    assert!([false, true].iter().all(|has_left| moving.function(*has_left).on_cells.is_some()));
    let hybrid = spelled("right multiply fold-right table");
    assert!(hybrid.scalar_dyad.is_some() && hybrid.dyad_idiom.is_none());
    assert_eq!((hybrid.monad_idiom, hybrid.idiom), (Some(Idiom::Right), Some(Idiom::Fold)));
    assert_eq!(spelled("before after").idiom, None);
}
