//! No manifest, and no program in a dialect that is only data, can cause a panic.

use std::rc::Rc;

use fastrand::Rng;

use super::{Bench, nested, pick, source};
use crate::array::Class;
use crate::dialect::{Action, BUILT_IN, Dialect};
use crate::front::declared;
use crate::runtime;
use crate::table;

const ROUNDS: usize = 30;

const PROFILE_KEYS: [(&str, &[&str]); 9] = [
    ("numbers", &["'exact'", "'ieee'"]),
    ("complex", &["true", "false"]),
    ("finite", &["true", "false"]),
    ("tolerance", &["0.0", "1e-14", "0.5"]),
    ("arrays", &["'based'", "'nested'", "'flat'"]),
    ("origin", &["0", "1", "-2", "2147483647"]),
    ("agreement", &["'leading'", "'trailing'", "'singleton'"]),
    ("fills", &["'simple'", "'prototype'", "'recorded'"]),
    ("character-arithmetic", &["true", "false"]),
];

fn any_profile(random: &mut Rng) -> String {
    let keys = PROFILE_KEYS.map(|(key, values)| format!("{key} = {}\n", pick(random, values)));
    format!("\n[profile]\n{}", keys.concat())
}

fn with_profile(manifest: &str, profile: &str) -> String {
    let (before, rest) = manifest.split_once("\n[profile]\n").unwrap();
    [before, profile, &rest[rest.find("\n\n").unwrap()..]].concat()
}

/// `None` if the dialect is refused, with mistakes that can be shown.
fn start(manifest: &str, table: &str) -> Option<(Rc<Dialect>, Bench)> {
    let dialect = runtime::from_sources(source(manifest), Some(source(table)))
        .inspect_err(|mistakes| assert!(mistakes[0].to_string().starts_with("error: ")))
        .ok()?;
    let bench = Bench::of(&dialect).ok()?.with_max_depth(8);
    Some((dialect, bench))
}

/// The manifest with a line removed or repeated elsewhere, or a word replaced by another of its
/// own.
fn damaged(manifest: &str, random: &mut Rng) -> String {
    let mut lines: Vec<String> = manifest.lines().map(String::from).collect();
    let (place, other) = (random.usize(..lines.len()), random.usize(..lines.len()));
    let words: Vec<&str> = manifest.split('"').skip(1).step_by(2).chain(["", "é"]).collect();
    let quoted: Vec<usize> = (0..lines.len()).filter(|line| lines[*line].ends_with('"')).collect();
    match random.u8(..5) {
        0 => _ = lines.remove(place),
        1 => lines.insert(other, lines[place].clone()),
        _ => {
            let line = &mut lines[quoted[random.usize(..quoted.len())]];
            let key = line.rsplit_once(" = ").map_or("", |(key, _)| key);
            *line = format!("{key} = \"{}\"", pick(random, &words));
        }
    }
    lines.join("\n")
}

/// The table with one of its actions, or any shared one, in place of another.
fn with_action_replaced(table: &str, random: &mut Rng) -> String {
    let loaded = table::Table::from_text(table);
    let actions: Vec<_> = loaded.actions().collect();
    let [(_, place), (new, _)] = [(); 2].map(|()| actions[random.usize(..actions.len())]);
    let shared = Action::SHARED[random.usize(..Action::SHARED.len())].0;
    let (mut table, new) = (table.to_owned(), if random.bool() { new } else { shared });
    table.replace_range(place.range(), new);
    table
}

/// Programs that between them use most of what each table has.
fn samples(dialect: &str) -> &'static [&'static str] {
    match dialect {
        "ivy" => &[
            "x = 2 3 rho iota 6; x[1; 2] = 'a'; x",
            "+/ 1 2 o.* 3 4",
            "op f x = x: 1; 2\nf 0",
            ":if 1; 2 :else 3 :end",
        ],
        "bqn" => &[
            "a‿b←1‿⟨2,\"c\"⟩ ⋄ a+↩1",
            "(+´÷≠)∘⥊ [1‿2,3‿4]",
            "{𝕩>0 ? 𝕩; a⇐1 ⋄ 0} 2",
            "2 -{𝕨𝔽𝕩}¨ ↕3",
        ],
        "ayr" => &["a:1 2\na+b:3", "(+/%#)1 'a'", "f:{{y<1:0NL.y}}\n2 -&`f 3", "(:+/*:)([:-+)~3"],
        "apl" => &[
            "a b←1(2 3) ⋄ b[1]+←a ⋄ b",
            "(+/÷≢)1 2∘.×⍳3",
            "{⍺←1 ⋄ ⍵:⍺ ⋄ 0}¨0 1",
            "n←⎕NS'' ⋄ n.a←1 ⋄ +/[1]n.(a a)",
        ],
        "j" => &[
            "'a b' =. 1 2;3\n(+/ % #) a , b",
            "f =: {{ for_k. y do. if. k do. x return. end. end. }}\n1 f 0 1",
            "<@:+/\"1 |.&.> i. 2",
            "+`-@.* {{ u y }} 1",
        ],
        "school" => &["x = -2; 2+3*x^2", "f(n, m) = if(n < m, n, m); f(1, 2)", "sum([1, 2]) / 3!"],
        _ => &[
            "1 2 + 3 -> a; a +/",
            "{y < 1: 0; x + y} -> f; 1 f 2",
            "\"ab\" reverse times 2",
            "4 range - each",
        ],
    }
}

#[test]
fn a_bond_of_any_runtime_may_stand_for_a_primitive() {
    for (dialect, bond, action, program, value) in [
        ("apl", "ATOP@atop", "ATOP@hook", "10(-÷)4", "9.75"),
        ("bqn", "T2@atop", "T2@hook", "10(-÷)4", "9.75"),
        ("ivy", "A@strand", "A@multiply", "1 + 2 3 4", "25"),
        ("ayr", "A@strand", "A@multiply", "1+2 3 4", "25"),
    ] {
        let table = table::built_in(dialect).unwrap().replace(bond, action);
        assert_eq!(Bench::on_table(dialect, &table).run(program).unwrap(), value, "{dialect}");
    }
    let table = table::built_in("apl").unwrap().replace("ATOP@atop", "ATOP@each");
    let errors = runtime::load("apl", Some(source(&table))).err().unwrap();
    assert!(errors[0].to_string().contains("a modifier of two operands"), "{}", errors[0]);
}

#[test]
fn a_damaged_manifest_or_table_is_refused_or_runs() {
    let mut random = Rng::with_seed(1);
    for built_in in BUILT_IN {
        let (table, mut answers) = (table::built_in(built_in.name).unwrap(), 0);
        for _ in 0..ROUNDS {
            let (manifest, table) = match random.u8(..3) {
                0 => (built_in.manifest.to_owned(), with_action_replaced(table, &mut random)),
                _ => (damaged(built_in.manifest, &mut random), table.to_owned()),
            };
            if let Some((_, mut bench)) = start(&manifest, &table) {
                answers +=
                    samples(built_in.name).iter().filter(|text| bench.survives(text)).count();
            }
        }
        assert!(answers > 10, "only {answers} programs ran in {}", built_in.name);
    }
}

/// The manifest with one key of its profile set.
fn with_setting(manifest: &str, key: &str, value: &str) -> String {
    let others = manifest.lines().filter(|line| !line.starts_with(&format!("{key} = ")));
    let others = others.collect::<Vec<_>>().join("\n");
    others.replace("\n[profile]", &format!("\n[profile]\n{key} = {value}"))
}

fn manifest_of(name: &str) -> &'static str {
    BUILT_IN.iter().find(|own| own.name == name).unwrap().manifest
}

#[test]
fn each_setting_that_a_runtime_takes_has_its_effect() {
    let settings = [
        ("ivy", "numbers", "'ieee'", "1/4", "0.25"),
        ("ivy", "origin", "5", "(iota 2), (7 8)[6]", "5 6 8"),
        ("ivy", "agreement", "'leading'", ", (2 2 rho 0) + 1 2", "1 1 2 2"),
        ("bqn", "finite", "true", "÷⎊7 0", "7"),
        ("bqn", "tolerance", "1e-9", "{𝕩=𝕩+1e¯10} 1", "1"),
        ("bqn", "agreement", "'trailing'", "⥊(2‿2⥊0)+1‿2", "⟨ 1 2 1 2 ⟩"),
        ("bqn", "fills", "'prototype'", "1⊑2↑⟨1‿2⟩", "⟨ 0 0 ⟩"),
        ("bqn", "character-arithmetic", "false", "{𝕩+1}⎊7 'a'", "7"),
        ("ayr", "finite", "true", "1%0", "not a finite number"),
        ("ayr", "tolerance", "1e-9", "1=1+1e_10", "1"),
        ("ayr", "origin", "0", "~3", "0 1 2"),
        ("apl", "complex", "false", "{0::7 ⋄ ⍵*0.5}¯1", "7"),
        ("apl", "finite", "false", "1E300<÷0", "1"),
        ("apl", "tolerance", "1e-10", "1=1+1E¯11", "1"),
        ("apl", "origin", "0", "⍳3", "0 1 2"),
        ("apl", "agreement", "'leading'", ",(2 2⍴0)+1 2", "1 1 2 2"),
        ("apl", "fills", "'simple'", "∊2↑,⊂1 2", "1 2 0"),
        ("apl", "character-arithmetic", "true", "'a'+1", "b"),
    ];
    for (name, key, value, program, expected) in settings {
        let manifest = with_setting(manifest_of(name), key, value);
        let (_, mut bench) = start(&manifest, table::built_in(name).unwrap()).unwrap();
        match bench.run(program) {
            Ok(output) => assert_eq!(output, expected, "{name} {key}"),
            Err(report) => assert!(report.lines().next().unwrap().ends_with(expected), "{report}"),
        }
    }
    let leeway = runtime::RUNTIMES.named.iter().flat_map(|(_, runtime)| runtime.leeway);
    assert_eq!(leeway.count(), settings.len());
}

#[test]
fn a_setting_that_a_runtime_cannot_honour_is_refused_at_its_line() {
    let settings = [
        ("bqn", "numbers", "'exact'", "write `numbers = \"ieee\"`"),
        ("bqn", "origin", "5", "write `origin = 0`"),
        ("bqn", "complex", "true", "leave `complex` out"),
        ("ayr", "numbers", "'exact'", "write `numbers = \"ieee\"`"),
        ("apl", "numbers", "'exact'", "write `numbers = \"ieee\"`"),
        ("apl", "origin", "5", "it may be 0 or 1"),
        ("ivy", "arrays", "'based'", "write `arrays = \"nested\"`"),
    ];
    for (name, key, value, advice) in settings {
        let manifest = with_setting(manifest_of(name), key, value);
        let report = runtime::from_sources(source(&manifest), None).err().unwrap()[0].to_string();
        assert!(
            report.contains(&format!("| {key} = {value}\n")) && report.contains(advice),
            "{report}"
        );
    }
}

#[test]
fn what_a_token_of_ivy_means_counts_and_not_its_spelling() {
    let manifest = manifest_of("ivy").replace(
        r#"spellings = ":elif :else""#,
        r#"means = { ":or" = ":else", ":else" = ":elif" }"#,
    );
    let (_, mut bench) = start(&manifest, table::built_in("ivy").unwrap()).unwrap();
    assert_eq!(bench.run(":if 0; 1 :else 0; 2 :or 3; 4 :end").unwrap(), "4");
}

#[test]
fn the_examples_of_a_runtime_survive_any_profile_that_it_takes() {
    let mut random = Rng::with_seed(1);
    for (name, runtime) in runtime::RUNTIMES.named {
        let built_in = BUILT_IN.iter().find(|own| own.name == *name).unwrap();
        let changed = || {
            let keys = PROFILE_KEYS
                .iter()
                .filter(|(key, _)| runtime.leeway.iter().any(|leeway| leeway.key == *key));
            keys.fold(built_in.manifest.to_owned(), |manifest, (key, values)| {
                with_setting(&manifest, key, pick(&mut random, values))
            })
        };
        let started = std::iter::repeat_with(changed)
            .filter_map(|manifest| start(&manifest, table::built_in(built_in.name)?));
        for (dialect, mut bench) in started.take(2) {
            let primitives = (dialect.runtime().primitives)();
            let lines = primitives.iter().flat_map(|primitive| primitive.examples.lines());
            // With no tolerance, a search for a fixed point may have no end.
            let programs = lines.filter(|line| !line.starts_with('\t') && !line.contains("⍣="));
            let answers = programs.filter(|program| bench.survives(program)).count();
            assert!(answers > 10, "{}", dialect.manifest_text());
        }
    }
}

#[test]
fn arbitrary_text_never_panics() {
    let pieces = "1 2.5 _1 1e999 \"a\" \" a f x y self é ( ) ( ) [ ] { } ; \n , : = -> + - * / ! < if sum each times #";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    for (dialect, start) in [("school", "a = 1; f(n) = n;"), ("flow", "1 -> a; {y} -> f;")] {
        let answers = Bench::new(dialect).with_max_depth(8).try_random(ROUNDS * 50, |random| {
            let words: Vec<&str> = (0..random.usize(1..8)).map(|_| pick(random, &pieces)).collect();
            format!("{start} {}", words.join(" "))
        });
        assert!(answers > 50, "only {answers} programs ran in {dialect}");
    }
}

#[test]
fn any_primitive_on_small_arrays_survives_any_profile() {
    const ARRAYS: &str = "0;1;2;_1;2.5;\"a\";\"\";\"bab\";(0 range);(1 0 1);(2 _1);(1 2 enclose);(1 \"ab\");\
        ((1 2) (3 4));(6 range reshape 2 3);(0 reshape 2 0);(\"abc\" reshape 2 1 2);(_4 sqrt)";
    let arrays: Vec<&str> = ARRAYS.split(';').collect();
    let mut manifest = manifest_of("flow").to_owned();
    let [functions, adverbs, conjunctions] =
        [(Class::Function, "F"), (Class::Adverb, "ADV"), (Class::Conjunction, "CONJ")].map(
            |(class, category)| {
                let mut primitives = (declared::RUNTIME.primitives)();
                primitives.retain(|own| {
                    own.class() == class && !super::vocabulary::UNBOUNDED.contains(&own.name)
                });
                let mut names: Vec<&str> =
                    primitives.iter().map(|primitive| primitive.name).collect();
                names.sort_unstable();
                names.dedup();
                manifest += &format!("\n[[token]]\nkind = 'primitive'\ncategory = '{category}'\n");
                manifest.extend(names.iter().map(|name| format!("means.'${name}' = '{name}'\n")));
                names
            },
        );
    let mut profiles = Rng::with_seed(1);
    for _ in 0..ROUNDS / 6 {
        let profile = any_profile(&mut profiles);
        let (_, mut bench) =
            start(&with_profile(&manifest, &profile), table::built_in("flow").unwrap()).unwrap();
        let answers = bench.try_random(600, |_| {
            let random = &mut profiles;
            let form = pick(
                random,
                &["A F", "A F A", "A F A", "A F M", "A F M A", "A F C F", "A F C F A", "A F C A"],
            );
            let word = |word| match word {
                "A" => pick(random, &arrays).to_owned(),
                "F" => format!("${}", pick(random, &functions)),
                "M" => format!("${}", pick(random, &adverbs)),
                _ => format!("${}", pick(random, &conjunctions)),
            };
            form.split(' ').map(word).collect::<Vec<_>>().join(" ")
        });
        assert!(answers > 60, "only {answers} programs ran with {profile}");
    }
}

#[test]
fn deep_programs_run_and_endless_ones_are_refused() {
    let mut bench = Bench::new("flow").with_max_depth(2000);
    assert_eq!(bench.run(&nested("(", "7", ")")).unwrap(), "7");
    assert_eq!(bench.run(&format!("7 {}", nested("{y ", "", "}"))).unwrap(), "7");
    for program in ["0 {y self + 1}", "1e13 range", "0 {y y} times 100"] {
        bench.assert_refused_for_size(program);
    }
}

#[test]
fn a_mistake_in_a_manifest_is_reported_at_its_place() {
    let mistakes = [
        (
            "flow",
            "origin = 0",
            "tolerance = -1e-9",
            "a tolerance is from 0 up to but not including 1",
        ),
        (
            "flow",
            "origin = 0",
            "tolerance = nan",
            "a tolerance is from 0 up to but not including 1",
        ),
        ("flow", "origin = 0", "fields = 0", "unknown key `fields`"),
        ("apl", " 1¨ ", " 1¨¯ ", "`1¨¯` is not a key and its glyph"),
        ("apl", "\"⋆\" = \"*\"", "\"⋆\" = \"**\"", "unknown primitive `**`"),
        ("ivy", "arrays = \"nested\"", "", "ivy cannot honour the default of `arrays`"),
        (
            "flow",
            "format = 1",
            "format = \"1\"",
            "expected a whole number, such as 1, and found the string \"1\"",
        ),
        ("flow", "origin = 0", "origin = 0.5", "and found the number `0.5`"),
        ("flow", "origin = 0", "finite = [1]", "expected `true` or `false`, and found a list"),
        ("bqn", "table = \"bqn\"", "table = \"BQN\"", "did you mean `bqn`?"),
        ("ayr", "\"marked-gcd\"", "\"+;\"", "unknown primitive `+;`"),
    ];
    for (name, right, wrong, message) in mistakes {
        let manifest = runtime::load(name, None).unwrap().manifest_text().replace(right, wrong);
        let report = match runtime::from_sources(source(&manifest), None) {
            Ok(dialect) => Bench::of(&dialect).err().unwrap_or_default(),
            Err(mistakes) => mistakes[0].to_string(),
        };
        assert!(report.contains(message) && report.contains("--> test:"), "{wrong}: {report}");
    }
}
