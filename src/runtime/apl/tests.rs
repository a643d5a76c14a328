//! What transcripts cannot say: other tables, large inputs, and arbitrary ones.

use super::primitives;
use crate::array::Class;
use crate::reduce::{Order, reduce};
use crate::runtime;
use crate::runtime::tests::{Bench, nested, pick, source, with_levels_swapped};

fn answer(text: &str) -> String {
    Bench::new("apl").run(text).unwrap()
}

fn with_weak_strands() -> String {
    with_levels_swapped("apl", ["A:A→A", "A:function→AF"])
}

#[test]
fn swapping_two_levels_of_the_table_changes_the_language() {
    let mut swapped = Bench::on_table("apl", &with_weak_strands());
    assert_eq!(answer("1 2×3"), "3 6");
    assert_eq!(swapped.run("1 2×3").unwrap(), "1 6");
    assert_eq!(swapped.run("{1 ⍵×3}2").unwrap(), "1 6");
}

#[test]
fn a_reloaded_table_parses_new_text_and_keeps_the_variables() {
    let mut bench = Bench::new("apl");
    bench.run("a←3 ⋄ f←{1 ⍵×a}").unwrap();
    bench
        .interpreter
        .reload(runtime::load("apl", Some(source(&with_weak_strands()))).unwrap())
        .unwrap();
    assert_eq!(bench.run("f 2 ⋄ 1 2×a").unwrap(), "3 6\n1 6");
}

#[test]
fn the_scan_agrees_where_the_published_table_misleads_it() {
    let dialect = runtime::load("apl", None).unwrap();
    let groups = |text: &str, order| {
        let tree =
            reduce(dialect.table(), &dialect.statements(&source(text)).unwrap()[0], order).unwrap();
        let mut spans: Vec<_> =
            tree.ids().map(|node| (tree[node].span, tree[node].category)).collect();
        spans.sort();
        spans
    };
    for text in
        ["+/a⋄b", "a[0]⋄b", "+¨a⋄b", "a[0]+b", "a[0]:b", "x←+⋄b", "a+←1⋄b", "+/[1]2 3⍴a", "a b←c"]
    {
        assert_eq!(groups(text, Order::Scan), groups(text, Order::Strongest), "{text}");
    }
}

#[test]
fn long_and_deep_programs_run() {
    assert_eq!(answer(&nested("(", "1", ")")), "1");
    assert_eq!(answer(&(nested("{", "⍵", "}⍵").trim_end_matches('⍵').to_owned() + "1")), "1");
    assert_eq!(answer(&["0".into(), "+1".repeat(20_000)].concat()), "20000");
    assert_eq!(answer(&["a←1 ⋄ +/".into(), " a".repeat(20_000)].concat()), "20000");
    assert_eq!(answer("{⍵=0:0 ⋄ 1+∇⍵-1}20000"), "20000");
    assert_eq!(answer("a←⊂⍣2E4⊢1 2 ⋄ (∊a)←3 4 ⋄ (≡a),(≢⍕a),(a≡a+0),∊a"), "20001 40003 1 3 4");
    assert_eq!(answer("a←{1 ⍵}⍣2E4⊢0 ⋄ (∊a)←2 ⋄ (2↑∊a)+←3 ⋄ (≡a),+/∊a"), "¯20000 40008");
    assert_eq!(answer("-{⍵=0:⍺⍺⍣¯1⊢⍺⍺ 1 ⋄ ⍺⍺∘-∇∇ ⍵-1}20000"), "1");
}

#[test]
fn a_swapped_call_that_ends_a_dfn_takes_no_depth() {
    let mut bench = Bench::new("apl").with_max_depth(20);
    assert_eq!(bench.run("0{⍵=0:⍺ ⋄ (⍵-1)∇⍨⍺+⍵}100").unwrap(), "5050");
    assert_eq!(bench.run("{⍵>100:⍺ ⋄ ∇⍨⍵+1}0").unwrap(), "101");
}

#[test]
fn what_has_no_end_is_refused() {
    let endless = [
        "{1+∇⍵}0",
        "s←'1+⍎s' ⋄ ⍎s",
        "{∇¨⍵ ⍵}0",
        "⍳1E12",
        "(4⍴1E9)⍴0",
        "{⍵ ⍵}⍣99⊢0",
        "1E15 0⍕1",
        "a←{⍵ ⍵}⍣99⊢0 ⋄ (∊a)←1",
    ];
    for text in endless.map(String::from).into_iter().chain(["{".repeat(2000), "#.(".repeat(2000)])
    {
        Bench::new("apl").with_max_depth(2000).assert_refused_for_size(&text);
    }
}

#[test]
fn the_linear_scans_agree_with_the_quadratic_one() {
    for function in "< ≤ > ≥ ⍲ ⍱ = ≠ - | * ! ⌈".split(' ') {
        let compare = |data: &str| {
            format!(
                "m←{data} ⋄ ({function}\\m)({function}⍀m)≡({{⍺{function}⍵}}\\m)({{⍺{function}⍵}}⍀m)"
            )
        };
        assert_eq!(answer(&compare("⍉(6⍴2)⊤⍳64")), "1", "{function}");
    }
    assert_eq!(answer("m←3 4 5⍴0.5×⍳60 ⋄ (-\\[2]m)≡{⍺-⍵}\\[2]m"), "1");
}

const ARRAYS: &[&str] = &[
    "0",
    "1",
    "2",
    "¯1",
    "0.5",
    "1J2",
    "1E300",
    "'a'",
    "⍬",
    "''",
    "(,1)",
    "(1 0 1)",
    "(2 1)",
    "(3 ¯2 0)",
    "'abc'",
    "(1 'a')",
    "(⊂1 2)",
    "((1 2)(2 1))",
    "('ab' 3 ⍬)",
    "(0⍴⊂'ab')",
    "(⊂⍬)",
    "(1 1⍴2)",
    "(2 3⍴⍳6)",
    "(2 2⍴'abcd')",
    "(0 3⍴0)",
    "(2 0⍴'')",
    "(2 1 2⍴1 0)",
    "(2 2⍴1(2 3))",
    "(0 2 0⍴⊂1 2)",
    "#",
    "(⎕NS'')",
    "(0.1×10 20)",
];

fn spellings(class: Class) -> Vec<&'static str> {
    let is_wanted =
        |own: Class| own == class || own == Class::Hybrid && class != Class::Conjunction;
    let dialect = crate::runtime::load("apl", None).unwrap();
    let meant = |about: &'static crate::eval::Primitive| match dialect.spelled(about.spelling) {
        Some(spelling) if primitives::spelled(about.spelling).is_none() => {
            dialect.primitive(spelling, |_| None).unwrap()
        }
        _ => about,
    };
    let primitives = primitives::all().map(meant).filter(|primitive| is_wanted(primitive.class()));
    // Niladic names have no class of their own, and a power may never end.
    let is_plain = |spelling: &&str| {
        primitives::niladic(spelling).is_none() && !["[]", "∘.", "⍣"].contains(spelling)
    };
    primitives.map(|primitive| primitive.spelling).filter(is_plain).collect()
}

#[test]
fn arbitrary_primitives_on_arbitrary_small_arrays_never_panic() {
    let [functions, adverbs, conjunctions] =
        [Class::Function, Class::Adverb, Class::Conjunction].map(spellings);
    let forms = [
        "F A",
        "A F A",
        "F[A]A",
        "A F[A]A",
        "F M A",
        "A F M A",
        "F M[A]A",
        "A∘.F A",
        "(F C F)A",
        "A(F C F)A",
        "(F C A)A",
        "A(F C A)A",
        "(A C A)A",
        "(A C F)A",
        "F⍣¯1⊢A",
        "A F⍣¯1⊢A",
        "A F M⍣¯1⊢A",
        "F M⍣¯1⊢A",
        "A[A]",
        "A[A;A]",
        "A[;A]",
        "a←A ⋄ a[A]←A ⋄ a",
        "a←A ⋄ a[A;]F←A ⋄ a",
        "a←A ⋄ a F←A ⋄ a",
        "a←A ⋄ (A F a)←A ⋄ a",
        "a←A ⋄ (F F M a)←A ⋄ a",
        "a←A ⋄ (A F¨a[A])F←A ⋄ a",
        "a(b c)←A",
        "A.a←A",
    ];
    let answers = Bench::new("apl").with_max_depth(12).try_random(2000, |random| {
        let form = pick(random, &forms);
        let mut word = |letter: char| match letter {
            'A' => format!(" {} ", pick(random, ARRAYS)),
            'F' => format!(" {} ", pick(random, &functions)),
            'M' => pick(random, &adverbs).into(),
            'C' => pick(random, &conjunctions).into(),
            other => other.into(),
        };
        form.chars().map(&mut word).collect()
    });
    assert!(answers > 300, "only {answers} programs ran");
}

#[test]
fn arbitrary_text_never_panics() {
    let words = "( ) ( ) [ ] { } {⍵} {⍺⍺⍵} {⍵⍵} ← ← ⋄ : :: ; . ∘ ∘. ¨ ⍨ / ⍤ @ + - , ⊃ ⍎ ⍺ ⍵ ⍺⍺ ⍵⍵ ∇∇ # ## a a b f \
                 f← a← 1 2 ⍬ 'a' ' ‘ ⍝ \n ⎕ ⎕IO ⎕NS ⎕NC ⎕EX ⎕X ¯ 1E999 é \u{301} $ → \0";
    let words: Vec<&str> = words.split(' ').filter(|word| !word.is_empty()).collect();
    let answers = Bench::new("apl").with_max_depth(12).try_random(2000, |random| {
        let length = random.usize(1..9);
        let text = (0..length).map(|_| pick(random, &words)).collect::<Vec<_>>().join(" ");
        pick(random, &["T", "T", "{T}1", "2{a←⍵ ⋄ T ⋄ a}1", "+{⍺⍺ ⍵:T}1", "(⎕NS'').(T)"])
            .replace('T', &text)
    });
    assert!(answers > 60, "only {answers} programs ran");
}

#[test]
fn a_dfn_that_names_a_reflective_function_is_freed() {
    let mut bench = Bench::new("apl");
    bench.run("big←⍳99 ⋄ n←+/{held←big ⋄ f←⍎ ⋄ f'1'}¨⍳4000").unwrap();
    let big = bench.machine().global_value("big").unwrap().as_array().unwrap();
    assert!(big.references() < 200, "{} calls still hold it", big.references());
}
