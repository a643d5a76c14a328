//! What a manifest, a table and a prelude can say, each tried on a small edit of a whole dialect.

use super::{Bench, nested, pick};
use crate::dialect::BUILT_IN;
use crate::runtime::Language;
use crate::table;

/// Edits of a built-in dialect's manifest, table and prelude: a text and its replacement, in
/// whichever has the text. An empty text appends to the manifest.
fn edited(name: &str, edits: &[(&str, &str)]) -> Result<Bench, String> {
    let built_in = BUILT_IN.iter().find(|own| own.name == name).unwrap();
    let mut texts =
        [built_in.manifest, table::built_in(name).unwrap(), built_in.prelude.unwrap_or("")]
            .map(String::from);
    for (old, new) in edits {
        let text = texts.iter_mut().find(|text| text.contains(old)).expect(old);
        *text = if old.is_empty() { format!("{text}\n{new}") } else { text.replacen(old, new, 1) };
    }
    let [manifest, table, prelude] = &texts;
    let language =
        Language::from_parts(name, Some(manifest), table, built_in.prelude.map(|_| &**prelude));
    Bench::of(language.map_err(|mistakes| mistakes[0].to_string())?.dialect().unwrap())
}

fn outcome(name: &str, edits: &[(&str, &str)], program: &str) -> String {
    edited(name, edits).and_then(|mut bench| bench.run(program)).unwrap_or_else(|report| report)
}

#[test]
fn a_meaning_is_composed_in_the_manifest() {
    let spelled = |meaning: &str, section: &str, program| {
        let line = format!("zap = \"{meaning}\"\nfind =");
        outcome("flow", &[("find =", &line), ("", section)], program)
    };
    assert_eq!(spelled("1 drop", "", "4 5 6 zap"), "5 6");
    assert_eq!(spelled("subtract 10", "", "4 zap"), "-6");
    assert_eq!(
        spelled("mine add", "[meaning.mine]\nis = 'multiply fold-right'", "2 3 4 zap zap 1"),
        "25"
    );
    let rows = "[meaning.mine]\nis = 'range'\nranks = [0]";
    assert_eq!(spelled("mine", rows, "1 3 zap"), "0 0 0\n0 1 2");
    assert_eq!(spelled("take", "[meaning.take]\nis = '2 take'", "7 8 9 zap"), "7 8");
}

#[test]
fn a_modifier_has_a_meaning_for_each_valence() {
    let edit = [("\"fold-left\"", "\"fold-right table\"")];
    assert_eq!(outcome("flow", &edit, "1 2 3 -/; 1 2 */ 1 10"), "2\n1 10\n2 20");
}

#[test]
fn a_bond_or_a_bracket_stands_for_a_primitive() {
    let edits = [
        ("value:POW→", "NUM:NAME.GROUP→VALUE@multiply\n\nvalue:POW→"),
        ("@bracket [ ] @list value.ITEMS→VALUE ()→VALUE", "@bracket [ ] @floor value→VALUE"),
    ];
    assert_eq!(outcome("school", &edits, "x = 5; 2x + 3(x - 1); [7/2]"), "22\n3");
}

#[test]
fn numbers_are_read_and_shown_with_the_manifest_s_marks() {
    let pattern = ("'[0-9]+(\\.[0-9]+)?(e-?[0-9]+)?'", "'~?[0-9]+(:[0-9]+)?(i[0-9]+)?'");
    let edits = [
        pattern,
        ("numbers = \"exact\"", "numbers = 'exact'\ncomplex = true"),
        ("", "[numbers]\nminus = '~'\nratio = ':'\ncomplex = 'i'"),
    ];
    assert_eq!(outcome("school", &edits, "~1:2 - 1; 1i2 * 0i1"), "~3:2\n~2i1");
}

#[test]
fn every_layout_can_be_picked() {
    let shown = |section: &str, program| {
        outcome("flow", &[("", &format!("[display]\n{section}"))], program)
    };
    let layouts = [
        ("brackets", "1 [2 3]"),
        ("boxes", "┌─┬───┐\n│1│2 3│\n└─┴───┘"),
        ("spaced", "1  2 3"),
        ("corners", "⟨ 1 ⟨ 2 3 ⟩ ⟩"),
        ("parentheses", "1 (2 3)"),
        ("squares", "1 2 3"),
    ];
    for (layout, expected) in layouts {
        assert_eq!(shown(&format!("layout = '{layout}'"), "1 (2 3)"), expected);
    }
    let table = "1.5 100 20.25 3 reshape 2 2";
    assert_eq!(shown("align = 'point'", table), " 1.5  100\n20.25   3");
    assert_eq!(shown("align = 'left'\ndigits = 3", table), "1.5  100\n20.2 3");
}

#[test]
fn a_mistake_is_reported_in_the_file_that_has_it() {
    let mistakes = [
        ("\"head take-items\"", "\"haed take-items\"", "did you mean `head`?", "manifest"),
        ("{ function = \"swap\" }", "{ function = \"atop\" }", "as many operands", "manifest"),
        (
            "is = \"matrix-inverse matrix-divide\"",
            "is = \"each each\"",
            "not a whole phrase",
            "manifest",
        ),
        ("lists = true", "keep-empty = true", "cannot have `keep-empty`", "manifest"),
        ("adverb = \"{{u\"", "adverb = \"{{w\"", "no bracket `{{w`", "manifest"),
        ("box = \"+++++++++|-\"", "box = \"+|-\"", "11 characters", "manifest"),
        ("HOOK@after", "HOOK@aftr", "did you mean `after`?", "table"),
        ("HOOK@after", "HOOK@each", "a bond can stand for", "table"),
        ("ace =. < i. 0", "ace =. < i. 0 )", "`)`", "prelude"),
        ("ace =. < i. 0", "< i. 0", "must give one name its value", "prelude"),
        ("every =:", "each =:", "defined this name already", "prelude"),
    ];
    for (right, wrong, message, file) in mistakes {
        let report = outcome("j", &[(right, wrong)], "1");
        assert!(
            report.contains(message) && report.contains(&format!("--> {file}:")),
            "{wrong}: {report}"
        );
    }
    assert!(
        outcome("bqn", &[("", "[display]\ndigits = 3")], "1")
            .contains("only for a dialect that has no `runtime`")
    );
}

#[test]
fn a_prelude_runs_only_as_it_is_used_and_fails_at_the_user_s_call() {
    let edit = [(
        "each =:",
        "noisy =: print 7\nhen =: 1 + egg\negg =: 2 * hen\nfail =: {{ y + 'a' }}\neach =:",
    )];
    assert_eq!(outcome("j", &edit, "1"), "1");
    assert_eq!(outcome("j", &edit, "noisy + noisy"), "7\n14");
    assert!(outcome("j", &edit, "hen").contains("needs its own value"));
    let report = outcome("j", &edit, "1\n2 + fail 3");
    assert!(report.contains("--> test:2:5") && !report.contains("prelude"), "{report}");
}

#[test]
fn deep_j_runs_and_endless_j_is_refused() {
    let mut bench = Bench::new("j").with_max_depth(2000);
    assert_eq!(
        bench.run(&format!("{} 7", nested("{{ ", "y", " y }}").replacen("y y", "y", 1))).unwrap(),
        "7"
    );
    assert_eq!(
        bench.run(&format!("{{{{ {} }}}} 0", nested("if. 1 do. ", "7", " end."))).unwrap(),
        "7"
    );
    for program in ["f =: f\nf 1", "$: 1", "i. 1e13", "+/\\ 1e7 1e7 $ 0"] {
        assert!(bench.run(program).is_err(), "{program}");
    }
}

#[test]
fn any_short_sentence_of_j_gets_an_answer_or_an_error() {
    let manifest = BUILT_IN.iter().find(|own| own.name == "j").unwrap();
    let dialect = crate::runtime::load(manifest.name, None).unwrap();
    let spelled = |category: &str| -> Vec<&str> {
        let has = |rule: u16| {
            dialect.rules[usize::from(rule)].category == dialect.table().category(category)
        };
        dialect
            .scanner()
            .spellings()
            .iter()
            .filter(|own| has(own.rule))
            .map(|own| &*own.text)
            .collect()
    };
    let (verbs, adverbs, conjunctions) = (spelled("V"), spelled("ADV"), spelled("CONJ"));
    let nouns =
        ["0", "2", "_1", "1 0", "''", "'ab'", "a:", "1;2 3", "i. 2 3", "i. 0 2", "<<1", "2.5"];
    let answers = Bench::new("j").with_max_depth(50).try_random(1500, |random| {
        let form = pick(
            random,
            &["V N", "N V N", "V A N", "N V A N", "V C V N", "N V C V N", "N V C N N", "N N A N"],
        );
        let word = |word| match word {
            "N" => format!("({})", pick(random, &nouns)),
            _ => pick(random, [&verbs, &adverbs, &conjunctions]["VAC".find(word).unwrap()])
                .to_owned(),
        };
        form.split(' ').map(word).collect::<Vec<_>>().join(" ")
    });
    assert!(answers > 300, "only {answers} sentences ran");
}
