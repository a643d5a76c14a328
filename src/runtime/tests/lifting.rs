//! Phrases that run on all cells at once, against the same phrases called on one cell at a time.

use fastrand::Rng;

use super::Bench;

fn choose<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

/// A random function, in which `F` and `G` stand for others, `S` for a dyad and `K` for a constant.
fn phrase(random: &mut Rng, language: &Language, form: &str, levels: u32) -> String {
    let expand = |symbol: char| match symbol {
        'F' | 'G' if levels > 0 && random.u8(..3) == 0 => {
            let form = choose(random, language.forms);
            format!("({})", phrase(random, language, form, levels - 1))
        }
        'F' | 'G' => format!("({})", choose(random, language.monads)),
        'S' => choose(random, language.dyads).into(),
        'K' => choose(random, language.constants).into(),
        other => other.to_string(),
    };
    form.chars().map(expand).collect()
}

struct Language {
    name: &'static str,
    monads: &'static str,
    dyads: &'static str,
    constants: &'static str,
    forms: &'static str,
    arrays: &'static str,
    shapes: &'static str,
    /// Each applies `F` to `Y`.
    uses: &'static str,
    /// The same function, with an effect that keeps it from being lifted.
    opaque: &'static str,
    /// Shows all of a value, its fill included.
    show: &'static str,
}

fn agrees_with_one_cell_at_a_time(language: &Language, trials: usize) {
    let (mut bench, mut random, mut answered) = (Bench::new(language.name), Rng::with_seed(1), 0);
    for _ in 0..trials {
        let form = choose(&mut random, language.forms);
        let function = phrase(&mut random, language, form, 1);
        let array =
            choose(&mut random, language.arrays).replace('N', choose(&mut random, language.shapes));
        let call = choose(&mut random, language.uses).replace('Y', &array);
        let [lifted, plain] =
            [function.clone(), language.opaque.replace('F', &function)].map(|function| {
                bench.run(&language.show.replace('X', &call.replace('F', &function))).ok()
            });
        assert_eq!(lifted, plain, "{}", call.replace('F', &function));
        answered += usize::from(plain.is_some());
    }
    assert!(answered * 4 > trials, "only {answered} of {trials} phrases gave a result");
}

#[test]
fn bqn_phrases_give_the_same_lifted_or_not() {
    let bqn = Language {
        name: "bqn",
        monads: "- | ¬ ⊢ ⌽ ⍉ ⥊ ≍ ⋈ ⊑ ⊏ ≠ ≢ ≡ » < > ∧ +´ ⌈˝ ∨` -` ∾˝ ⊢´ ⊣˝ 1⊸⊑ 2⊸↕ 3⊸↑ 1⊸↓ 1⊸⌽ 2⊸/",
        dyads: "+ - × ⌊ < = ∨ | ∾ ≍ ⋈ ≡ ≢ ⊏ ⊑ ⊐ ∊ ⊢ »",
        constants: "0 1 2 0.5 'a' 1‿0 ⟨2,3,5⟩ \"ab\" (<1) (3‿3⥊↕9)",
        forms: "F F∘G FSG K⊸S S⟜K F⊸S S˜ S˜´ (F∘S)˝ F˘ F¨ {(F𝕩)SG𝕩} {a‿b←𝕩⋄aSFb} {a‿b:bSa;K}",
        arrays: "N⥊2|⌊0.7×↕17 N⥊3|↕7 N⥊1000×↕11 N⥊0.5×↕5 N⥊\"abcab\"",
        shapes: "25 25‿1 25‿2 25‿2 26‿3 24‿2‿2 25‿3‿9",
        uses: "(F)˘Y (F)⎉1(Y) (F)¨Y (F)¨<˘Y (F)˘˜Y (F)¨˜<˘Y 1‿2(F)⌜Y",
        opaque: "{calls+↩1⋄𝕨(F)𝕩}",
        show: "calls←0⋄•Repr{𝕩‿(≢𝕩)‿(1↑0↑⥊𝕩)}X",
    };
    agrees_with_one_cell_at_a_time(&bqn, 300);
}

#[test]
fn folds_by_a_swap_give_the_same_as_by_calls() {
    let bqn = Language {
        name: "bqn",
        monads: "⊢",
        dyads: "+ - × ÷ ⌊ < ≠ |",
        constants: "0",
        forms: "S˜",
        arrays: "N⥊2|⌊0.7×↕17 N⥊1+3|↕7 N⥊1000×↕11 N⥊0.3×↕5",
        shapes: "3 4 25 4‿2 9‿3",
        uses: "(F)´⥊Y 2(F)´⥊Y (F)˝Y 1(F)˝Y",
        opaque: "{calls+↩1⋄𝕨(F)𝕩}",
        show: "calls←0⋄•Repr X",
    };
    agrees_with_one_cell_at_a_time(&bqn, 150);
}

#[test]
fn apl_phrases_give_the_same_lifted_or_not() {
    let apl = Language {
        name: "apl",
        monads: "- | ⊢ ⌽ ⊖ ⍉ , ⊃ ≢ ⍴ ⊂ ∊ +/ ⌈⌿ ⊢/ ,/ 2∘↑ 1∘↓ 1∘⌽ 2∘⍴",
        dyads: "+ - × ⌊ < = ∨ | , ≡ ⍳ ∊ ⊢",
        constants: "0 1 2 0.5 'a' (⍳2) 'ab'",
        forms: "F F⍤G FSG K∘S S∘K S⍨ F¨ {(F⍵)SG⍵} {KSF⍵}",
        arrays: "N⍴2|⌊0.7×⍳17 N⍴3|⍳7 N⍴0.5×⍳5 N⍴'abcab'",
        shapes: "25 (25,2) (26,3) (24,2,2)",
        uses: "((F)⍤1)Y ((F)⍤¯1)Y (F)¨Y (F)¨↓Y",
        opaque: "{calls+←1⋄(F)⍵}",
        show: "calls←0⋄{(⍴⍵)(≡⍵)⍵}X",
    };
    agrees_with_one_cell_at_a_time(&apl, 150);
}
