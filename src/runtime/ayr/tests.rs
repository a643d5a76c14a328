//! Properties of the dialect. Its examples are transcripts, in `tests/transcripts/ayr`.

use fastrand::Rng;

use crate::primitive::marked::model::{is_marked, is_nested};

use crate::array::{Class, Value};
use crate::eval::Primitive;
use crate::runtime;
use crate::runtime::tests::{Bench, nested, pick, with_levels_swapped};

#[test]
fn the_table_decides_what_a_program_means() {
    let mut swapped = Bench::on_table("ayr", &with_levels_swapped("ayr", ["@operand", "@modify"]));
    assert_eq!(Bench::new("ayr").run("-&+/1 2 3").unwrap(), "0");
    assert_eq!(swapped.run("-&+/1 2 3").unwrap(), "_6");
}

/// The symbols, the binders and the library, as the manifest spells them.
fn spelled() -> Vec<&'static Primitive> {
    let dialect = runtime::load("ayr", None).unwrap();
    let meaning = |spelling| match dialect.manifest.library.get(spelling) {
        Some(names) => dialect.paired(spelling, names.get_ref(), |_| None),
        None => dialect.primitive(dialect.spelled(spelling).unwrap(), |_| None),
    };
    (super::RUNTIME.primitives)().iter().map(|about| meaning(about.spelling).unwrap()).collect()
}

const ARRAYS: &[&str] = &[
    "0",
    "1",
    "2",
    "_1",
    "2.5",
    "_",
    "e15",
    "(0%0)",
    "'a'",
    "''",
    "'bab'",
    "'é☃'",
    "(~0)",
    "(0 1)",
    "(1 0 1)",
    "(2 2)",
    "(3 _2 0.5)",
    "(<2)",
    "(<'a')",
    "(<1 0)",
    "(<~0)",
    "(2 2$~4)",
    "(1 3$0 1)",
    "(3 2$'ab')",
    "(2 2 2$0 1 1)",
    "(2 1 2$~4)",
    "(0 2$0)",
    "(2 0$0)",
    "(1[.0)",
    "('ab' 'c')",
    "(1{'ab' 'c')",
    "(0{'ab' 'c')",
    "((0 1)(1 1))",
    "(1 'a' (2 (3 4)))",
    "(<(1 2)3)",
    "(2 2$(1 2)'a')",
    "((2 2$1)(~0))",
    "(0 put 0)",
];

const CASES: usize = 3000;

/// The binders that can loop for ever.
const UNBOUNDED: [&str; 2] = ["\".", "$:"];

fn spellings(class: Class) -> Vec<&'static str> {
    let wanted = spelled().into_iter().filter(|primitive| primitive.class() == class);
    let spellings = wanted.map(|primitive| primitive.spelling);
    spellings.filter(|spelling| !UNBOUNDED.contains(spelling) && *spelling != "put").collect()
}

/// Whether a value is held as `model` says.
fn is_well_formed(value: &Value) -> bool {
    let Value::Array(array) = value else {
        return value.class() == Class::Data;
    };
    match array.shape() {
        [] => !is_marked(&array.get(0)) && is_well_formed(&array.get(0)),
        [1, _, ..] => false,
        _ if is_nested(array) => array.iter().all(|item| is_marked(&item) && is_well_formed(&item)),
        _ => array.len() != 1,
    }
}

#[test]
fn any_primitive_on_any_arrays_gives_a_well_formed_value_or_an_error() {
    let [functions, adverbs, conjunctions] =
        [Class::Function, Class::Adverb, Class::Conjunction].map(spellings);
    let (random, mut bench, mut values) = (&mut Rng::with_seed(1), Bench::new("ayr"), 0);
    for _ in 0..CASES {
        let function = pick(random, &functions);
        let function = match random.u8(..8) {
            0 | 1 => format!("{function} {}", pick(random, &adverbs)),
            2 => format!("{function} {} {}", pick(random, &conjunctions), pick(random, ARRAYS)),
            3 => format!("{function} {} {}", pick(random, &conjunctions), pick(random, &functions)),
            _ => function.to_owned(),
        };
        let left = if random.bool() { pick(random, ARRAYS) } else { "" };
        let code = format!("a:{left} ({function} ) {}\na", pick(random, ARRAYS));
        if bench.run(&code).is_ok() {
            let value = bench.machine().global_value("a").unwrap();
            assert!(is_well_formed(value), "{code} gave {value:?}");
            values += 1;
        }
    }
    assert!(values > CASES / 4);
}

#[test]
fn any_text_runs_or_is_refused() {
    let punctuation =
        "( ) ( ) {{ }} : : : NL. \n DS. ' \\ a f x y a: f: I V. 0 1 2 _ e r . é ‘ \u{a0}";
    let mut pieces: Vec<&str> = punctuation.split(' ').chain([" "]).collect::<Vec<_>>().repeat(4);
    pieces.extend([Class::Function, Class::Adverb, Class::Conjunction].map(spellings).concat());
    // These would spell the unbounded binders with the piece after them.
    pieces.retain(|piece| !["\"", "$"].contains(piece));
    let answers = Bench::new("ayr").with_max_depth(6).try_random(CASES, |random| {
        (0..random.usize(1..10)).map(|_| pick(random, &pieces)).chain([" 2"]).collect()
    });
    assert!(answers > CASES / 100, "only {answers} programs ran");
}

/// Composing with `]` hides a symbol from the kernels, so that it is called on each element.
#[test]
fn the_kernels_agree_with_calling_the_symbol() {
    let arrays = ["3", "1 0 1", "4 _2 7", "0.5 2 3", "(3 2$~6)", "'b'", "'aBc'", "97 0 98"];
    let scalars = spelled().into_iter().filter(|symbol| symbol.scalar_dyad.is_some());
    let (random, mut bench) = (&mut Rng::with_seed(1), Bench::new("ayr"));
    for symbol in scalars.map(|symbol| symbol.spelling) {
        for form in ["x u\" y", "x u\": y", "x u\\ y", "u\" y", "u/ +y", "u\\ +y", "2 u/ +y"] {
            for _ in 0..6 {
                let names = format!("x:{}\ny:{}\n", pick(random, &arrays), pick(random, &arrays));
                let mut run = |operand| bench.run(&format!("{names}u:{operand}\n{form}")).ok();
                let (quick, slow) = (run(symbol.to_owned()), run(format!("]&{symbol}")));
                assert_eq!(quick, slow, "{names}{form} with {symbol}");
            }
        }
    }
}

#[test]
fn long_and_deep_programs_run() {
    let mut bench = Bench::new("ayr");

    assert_eq!(bench.run(&nested("(", "7", ")")).unwrap(), "7");
    assert_eq!(bench.run(&nested("{{", "7", "}}0 ")).unwrap(), "7");
    assert_eq!(bench.run(&format!("{}1", "1+".repeat(9999))).unwrap(), "10000");
    assert_eq!(bench.run(&format!("+/{}", "1 ".repeat(10_000))).unwrap(), "10000");
    assert_eq!(bench.run(&format!("({}])1", "] + ".repeat(9999))).unwrap(), "10000");
    assert_eq!(bench.run("f:{{y=0:0NL.1+f y-1}}\nf 10000").unwrap(), "10000");
}

#[test]
fn deep_values_are_measured_compared_and_printed() {
    let mut bench = Bench::new("ayr");
    bench.run("a:(0&[.)\".10000]1\nb:(0&[.)\".10000]1").unwrap();
    assert_eq!(bench.run("(a=:b),(a=:b+1),#,a").unwrap(), "1 0 10001");
    assert_eq!(bench.run("a").unwrap().matches('[').count(), 20_000);
    bench.assert_refused_for_size("(][.])\".100]1");
}

#[test]
fn endless_recursion_is_refused_and_leaves_the_names_as_they_were() {
    let mut bench = Bench::new("ayr").with_max_depth(500);
    for (code, limit) in [("f:{{a:y NL.f y}}\nf 2", 500), ("s:'=:s'\n=:s", 50)] {
        let error = bench.run(&format!("a:1\n{code}")).unwrap_err();
        assert!(error.contains(&format!("nested more than {limit} ")), "{error}");
        assert_eq!(bench.run("a").unwrap(), "1");
    }
}

#[test]
fn an_entry_is_unfinished_inside_a_block_or_a_string() {
    let interpreter = &mut Bench::new("ayr").interpreter;
    let texts = ["f:{{", "'a", "{{ '}}'", "{{y}}", "(1", "}}", "'{{'"];
    let unfinished = texts.map(|text| !interpreter.is_complete(text));
    assert_eq!(unfinished, [true, true, true, false, false, false, false]);
}
