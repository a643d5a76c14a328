//! Random and extreme programs end in an answer or an error, and short cuts change no answer.

use fastrand::Rng;

use crate::array::Class;
use crate::runtime;

use crate::runtime::tests::{Bench, nested, source};

const VALUES: &str = "0 1 2 ¯1 3 0.5 ∞ (0÷0) 'a' @ ⟨⟩ \"\" \"ab\" ⟨1⟩ 0‿1 2‿0‿1 ¯1‿2 1‿0‿1 (<1) (<\"a\") (2‿3⥊↕6) (0‿2⥊0) (2‿0⥊'a') (2‿1‿2⥊\"ab\") \
    ⟨1‿0,⟨2⟩⟩ ⟨⟨⟩,'a',1⟩ (↕2‿2) (0⥊<\"ab\") ⟨+,¨,∘⟩ {a⇐1}";
const PIECES: &str = "a b F _m _c_ 𝕩 𝕨 𝕊 𝔽 𝕘 _𝕣 _𝕣_ 1 \"a\" ' \" · ← ⇐ ↩ ‿ . ⋄ ? : ; ( ) ⟨ ⟩ [ ] { { } } + ∾ ⊑ ¨ ˜ ⁼ ∘ ⌾ •Type • # é ¯ \u{a0}";

fn word(words: &'static str, random: &mut Rng) -> &'static str {
    random.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn glyph(class: Class, random: &mut Rng) -> &'static str {
    let glyphs = match class {
        Class::Function => {
            "+ - × ÷ ⋆ √ ⌊ ⌈ | ¬ ∧ ∨ < > ≠ = ≤ ≥ ≡ ≢ ⊣ ⊢ ⥊ ∾ ≍ ⋈ ↑ ↓ ↕ « » ⌽ ⍉ / ⍋ ⍒ ⊏ ⊑ ⊐ ⊒ ∊ ⍷ ⊔ !"
        }
        Class::Adverb => "˙ ˜ ˘ ¨ ⌜ ⁼ ´ ˝ `",
        _ => "∘ ○ ⊸ ⟜ ⌾ ⊘ ◶ ⎉ ⚇ ⍟ ⎊",
    };
    word(glyphs, random)
}

fn function(depth: u32, random: &mut Rng) -> String {
    let operand = |random: &mut Rng| {
        if random.u8(..4) == 0 { word(VALUES, random).into() } else { function(depth - 1, random) }
    };
    match if depth == 0 { 0 } else { random.u8(..6) } {
        0 | 1 => glyph(Class::Function, random).into(),
        2 => format!("({}{})", operand(random), glyph(Class::Adverb, random)),
        3 | 4 => {
            format!("({}{}{})", operand(random), glyph(Class::Conjunction, random), operand(random))
        }
        _ => format!(
            "({} {} {})",
            operand(random),
            function(depth - 1, random),
            function(depth - 1, random)
        ),
    }
}

fn text(random: &mut Rng) -> String {
    let pieces: Vec<&str> = (0..random.usize(1..8)).map(|_| word(PIECES, random)).collect();
    let [before, after] =
        random.choice([["", ""], ["{", "} 1"], ["2 +{", "} 1"], ["{", ": 1} ⟨2⟩"]]).unwrap();
    format!("a‿b‿F‿_m‿_c_ ← 1‿⟨2⟩‿-‿˜‿⊸ ⋄ {before}{}{after}", pieces.join(" "))
}

#[test]
fn arbitrary_text_never_panics() {
    let answers = Bench::new("bqn").with_max_depth(8).try_random(2000, text);
    assert!(answers > 50, "only {answers} programs ran");
}

#[test]
fn arbitrary_text_never_panics_on_an_edited_table() {
    let (mut random, mut answers) = (Rng::with_seed(2), 0);
    let table = crate::table::built_in("bqn").unwrap();
    let actions: Vec<&str> = table
        .split_whitespace()
        .filter_map(|word| Some(&word[word.rfind('@').filter(|at| *at > 0)?..]))
        .chain(["@list", "@block"])
        .collect();
    for _ in 0..40 {
        let [old, new] = [(); 2].map(|()| random.choice(&actions).unwrap());
        let edited = [" ", "\n"].iter().fold(table.to_owned(), |text, end| {
            text.replace(&format!("{old}{end}"), &format!("{new}{end}"))
        });
        if let Ok(dialect) = runtime::load("bqn", Some(source(&edited))) {
            let mut bench = Bench::of(&dialect).unwrap().with_max_depth(8);
            answers += bench.try_random(50, |_| text(&mut random));
        }
    }
    assert!(answers > 20, "only {answers} programs ran");
}

#[test]
fn arbitrary_primitives_on_small_arrays_never_panic() {
    let answers = Bench::new("bqn").try_random(2000, |random| {
        let left = if random.bool() { word(VALUES, random) } else { "" };
        format!("{left} {} {}", function(2, random), word(VALUES, random))
    });
    assert!(answers > 500, "only {answers} programs ran");
}

#[test]
fn direct_and_in_place_under_agree_with_tracing() {
    let (mut bench, mut answered) = (Bench::new("bqn"), 0);
    for whole in ["↕5", "\"abc\"", "3‿2⥊↕6", "⟨1‿2,\"ab\",⟨3,4‿5⟩⟩", "1‿0‿1", "⟨⟩"]
    {
        for view in "⊑ ⊏ ⥊ ⌽ ⊢ 1⊸⊑ ¯1⊸⊑ 9⊸⊑ 1‿0⊸⊑ 2‿0⊸⊏ 0‿¯3⊸⊏ 1⊸⊏ 1‿0‿1⊸/ 2⊸↑ ¯2⊸↑ 1⊸↓ ¯1⊸↓ 4⊸↑ 1↓⌽ ⊑1⊸↓ 1⊑⥊ 0‿0⊏⊢".split(' ') {
            for function in ["⌽", "1⊸+", "'z'¨", "∾⟜7", "2.5¨⌾⊏", "¯1⊸↓"] {
                // Repeat has no direct path, and nor has a block.
                let traced = bench.run(&format!("{{{function} 𝕩}}⌾(({view})⍟1) {whole}")).ok();
                assert_eq!(
                    bench.run(&format!("({function})⌾({view}) {whole}")).ok(),
                    traced,
                    "{function} {view} {whole}"
                );
                let updated =
                    format!("a←{whole} ⋄ b←{{𝕊: a ({function})⌾({view})↩}}⎊{{𝕊: ! a≡{whole} ⋄ @}} 0 ⋄ ! (b≡@) ∨ b≡a ⋄ b");
                assert_eq!(
                    bench.run(&updated).ok(),
                    traced.clone().or(Some("@".into())),
                    "{updated}"
                );
                answered += usize::from(traced.is_some());
            }
        }
    }
    assert!(answered > 200, "{answered}");
}

#[test]
fn deep_and_long_programs_run() {
    let mut bench = Bench::new("bqn");

    assert_eq!(bench.run(&nested("(", "1", ")")).unwrap(), "1");
    assert_eq!(bench.run(&format!("≡{}", nested("⟨", "1", "⟩"))).unwrap(), "1000");
    assert_eq!(bench.run(&format!("a←2 ⋄ {}", nested("{", "a", "}"))).unwrap(), "2");
    assert_eq!(
        bench.run(&format!("{} ← {} ⋄ a", nested("⟨", "a", "⟩"), nested("⟨", "3", "⟩"))).unwrap(),
        "3"
    );
    assert_eq!(bench.run(&format!("{}0", "1+".repeat(20_000))).unwrap(), "20000");
    assert_eq!(bench.run(&format!("≠{}0", "1‿".repeat(20_000))).unwrap(), "20001");
    assert_eq!(bench.run(&format!("({}⊢) 0", "1+".repeat(20_000))).unwrap(), "20000");
    assert_eq!(bench.run("{𝕩=0 ? 0; 1+𝕊𝕩-1} 20000").unwrap(), "20000");
}

#[test]
fn runaway_programs_are_refused() {
    let mut bench = Bench::new("bqn").with_max_depth(1000);
    for program in [
        "{𝕊𝕩}0",
        "{𝕊⁼𝕩: 𝕊⁼𝕩}⁼0",
        "{⟨\"\",\"\",𝕩⟩•BQN𝕩}\"⟨\"\"\"\",\"\"\"\",•args⟩•BQN•args\"",
        "↕1e13",
        "1e10‿1e10⥊0",
        "+⌜˜↕1e6",
        "<⍟20000 0",
        "≍⍟1e6 0",
        "⋈˜⍟100 0",
        "•Repr {𝕏∘𝕏}⍟100 ⊑⟨-⟩",
    ] {
        bench.assert_refused_for_size(program);
    }
}
