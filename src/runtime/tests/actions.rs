//! The shared actions do in a dialect that is only data what they do in the built-in languages.

use super::{Bench, source};
use crate::dialect::{Action, BUILT_IN};
use crate::runtime::{self, RUNTIMES};
use crate::table;

const MANIFEST: &str = include_str!("../../../docs/examples/plain/dialect.toml");
const TABLE: &str = include_str!("../../../docs/examples/plain/plain.bg");

/// What a program prints, or the report of its error, once each text of `edits` has been replaced in
/// whichever of the two files has it.
fn outcome_in(mut texts: [String; 2], edits: &[(&str, &str)], program: &str) -> String {
    for (old, new) in edits {
        let text = texts.iter_mut().find(|text| text.contains(old)).expect(old);
        *text = text.replacen(old, new, 1);
    }
    let dialect = runtime::from_sources(source(&texts[0]), Some(source(&texts[1])));
    let bench = dialect.map_err(|errors| errors[0].to_string()).and_then(|own| Bench::of(&own));
    bench.and_then(|bench| bench.with_max_depth(200).run(program)).unwrap_or_else(|report| report)
}

fn plain(edits: &[(&str, &str)], program: &str) -> String {
    outcome_in([MANIFEST, TABLE].map(String::from), edits, program)
}

fn built_in(name: &str, edits: &[(&str, &str)], program: &str) -> String {
    let manifest = BUILT_IN.iter().find(|own| own.name == name).unwrap().manifest;
    outcome_in([manifest, table::built_in(name).unwrap()].map(String::from), edits, program)
}

#[track_caller]
fn assert_prints(edits: &[(&str, &str)], cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        let printed = plain(edits, program);
        let is_expected_error = expected.starts_with("error: ") && printed.starts_with(expected);
        assert!(printed == *expected || is_expected_error, "{program}\n{printed}");
    }
}

#[test]
fn every_kind_of_assignment() {
    assert_prints(
        &[],
        &[
            (
                "m := 2 3 reshape range 6; m[2;]; m[;1] := 0; m[1;2] +:= 10; m",
                "4 5 6\n0 12 3\n0  5 6",
            ),
            ("(a; (b; c)) := 1 (2 3); a + b * c; (a b) := b a; a b", "7\n2 1"),
            ("v := range 4; (2 take v) := 9; v ,:= 7; v", "9 9 3 4 7"),
            ("a := 1; 10 * a +:= 2; a", "20\n3"),
            ("v := 1 2; f := { v[1] := y; v }; f 9; v", "9 2\n9 2"),
            ("v := 1 2; f := { v := v, y; v[1] := 0; v }; f 3; v", "0 2 3\n1 2"),
            ("q[1] := 2", "error: a variable cannot change before it is defined"),
            ("a := b := 1 2; (a; b)[1] := 2", "error: only one variable can be assigned in part"),
            ("1 := 2", "error: only a name can be given a value"),
        ],
    );
}

#[test]
fn an_update_gives_the_new_value() {
    let edits = [
        ("NAME.A.AF:IS→LET@target", "NAME:IS→LET@target"),
        ("A:F→AF@bind", "F:IS→SIGN@updater\n\nA:SIGN→A@update  A:F→AF@bind"),
    ];
    assert_prints(
        &edits,
        &[("a := 1 2; 10 * a -:=; a", "-10 -20\n-1 -2"), ("a := 1 2; a[2] -:=; a", "1 -2")],
    );
}

#[test]
fn two_meanings_of_subscripts_and_of_cells() {
    assert_prints(
        &[],
        &[
            ("m := 2 2 reshape range 4; + over[1] m; <| 1; 2 3 |>", "4 6\n1 0\n2 3"),
            ("(2 2 reshape range 4)[2]", "error: an array of rank 2 takes 2 subscripts"),
        ],
    );
    assert_prints(
        &[("@index ", "@index-cells "), ("@padded-array", "@array")],
        &[
            ("m := 2 2 reshape range 4; m[1] := 7 8; m[1]; <| m[2]; 5 6 |>", "7 8\n3 4\n5 6"),
            ("m := 1 2; m[1] +:= 1", "error: this index can be assigned to only by itself"),
            ("<| 1 2; 3 4 5 |>", "error: "),
        ],
    );
}

#[test]
fn guards_conditionals_and_loops() {
    let sign = r#"sign := { y < 0: "minus"; y = 0: "zero"; "plus" }; sign -3; sign 0; sign 1"#;
    let first = "f := { i := 0; while i < count y; i +:= 1; if x < y[i]; return i end end; 0 }";
    assert_prints(
        &[],
        &[
            (sign, "minus\nzero\nplus"),
            (&format!("{first}; 4 f 1 5 9; 9 f 1 5 9"), "2\n0"),
            ("f := { if y = 1; 10 elif y = 2; 20 else 30 end }; (f 1), (f 2), f 3", "10 20 30"),
            ("1 + if 1; 1: 5; 6 end", "6"),
            ("g := 7; f := { if y; k := g; g := 1; k + g else 0 end }; f 1; g", "8\n7"),
            ("attempt 1 + 2", "3 []"),
            ("attempt 1 2 + 1 2 3", r#"[] "test:1:13: shapes 2 and 3 do not agree""#),
            ("if 2; 1 end", "error: a condition must be 0 or 1"),
            ("if 1; 2 else 3 else 4 end", "error: nothing can follow the `else` arm"),
        ],
    );
}

#[test]
fn the_first_case_whose_predicates_hold() {
    let edits = [
        ("@procedure  ()→F  body→F", "@block  body.ARMS→F"),
        (
            "A:COLON→TEST@test\n\nTEST:A→GUARD@guard",
            "COLON:A→TEST@predicate\n\nA:TEST→GUARD@sequence",
        ),
        ("WORD:body→ARM@arm", "WORD:body→ARM@right-side"),
        ("ARMS@arms", "ARMS@cases"),
        (
            "kind = \"mark\"\ncategory = \"GIVE\"\nspellings = \"return\"",
            "kind = 'argument'\ncategory = 'A'\nspellings = 'right'",
        ),
    ];
    assert_prints(
        &edits,
        &[
            ("f := { right < 1: 10 else right < 2: 20 else 30 }; (f 0), (f 1), f 2", "10 20 30"),
            ("{ right < 1: 10 } 5", "error: no case of this block accepts these inputs"),
        ],
    );
}

#[test]
fn a_block_with_a_token_for_an_operand_is_a_modifier() {
    let tokens = "kind = 'argument'\ncategory = 'A'\nmeans.'⍵' = 'right'\n\n[[token]]\nkind = 'argument'\n\
        category = 'F'\nmeans.'⍶' = 'left-operand'\n\n[[token]]\nkind = \"blank\"";
    let edits = [
        ("kind = \"blank\"", tokens),
        ("@procedure  ()→F  body→F", "@block  body→F\n@bracket {⍶ } @block  body→ADV"),
        ("left = \"x\"", "openers.adverb = '{⍶'"),
        ("function = \"F\"", "function = 'F'\nadverb = 'ADV'"),
        ("LET:A.F→A.F", "LET:A.F.ADV→A.F.ADV"),
        ("statement=A.F.GUARD", "statement=A.F.ADV.GUARD"),
    ];
    assert_prints(
        &edits,
        &[
            ("twice := { ⍶ ⍶ ⍵ }; { ⍵ * ⍵ } twice 3", "81"),
            ("{ k := ⍵; { k + ⍵ } { ⍶ ⍶ ⍵ } 1 } 10", "21"),
            ("⍶ 1", "error: this has a meaning only inside a function"),
        ],
    );
}

#[test]
fn the_rules_of_a_procedure() {
    let program = "n := 1; show := { n + y }; f := { n := 100; show y; 0 }; f 5; n";
    let with =
        |keys: &str, program| plain(&[("right = \"y\"", &format!("right = 'y'\n{keys}"))], program);
    assert_eq!(with("", program), "0\n1");
    assert_eq!(with("result = 'first'", program), "6\n1");
    assert_eq!(with("result = 'first'\nscope = 'dynamic'", program), "105\n1");
    let positional = with("scope = 'dynamic'\narguments = 'p q'", "1");
    assert!(
        positional.contains("cannot have `arguments`") && positional.contains("'p q'"),
        "{positional}"
    );
    assert_eq!(with("scope = 'dynamic'", program), "0\n1");
    let leaving =
        "n := 1; f := { n := 2; if y; return n end; n := 1 2 + 1 2 3 }; f 1; a := attempt f 0; n";
    assert_eq!(with("scope = 'dynamic'", leaving), "2\n1");
    assert_eq!(with("scope = 'dynamic'", r#"n := 1; { execute "n := y"; n } 5; n"#), "5\n1");
}

#[test]
fn the_rules_of_evaluation() {
    let with = |keys, program| plain(&[("truth = \"boolean\"", keys)], program);
    let tests = "(if 0 1; 1 else 0 end), if range 0; 1 else 0 end";
    assert_eq!(with("truth = 'first-element'", tests), "0 1");
    assert_eq!(with("truth = 'not-zero'", tests), "1 1");
    assert_eq!(with("truth = 'single'", "if range 0; 1 else 0 end"), "0");
    assert!(with("truth = 'number'", tests).contains("must be a number"));
    assert_eq!(with("next-is-else = true", "1: 2; 1: 3; 4; 0: 5; 6"), "2\n6");
    assert_eq!(with("", "a := 1; (a := 3) * a"), "3");
    assert_eq!(with("early-assignments = true", "a := 1; (a := 3) * a"), "9");
    assert!(with("refuse-functions = true", "f := +; f").contains("ends in a function"));
    assert_eq!(with("", "size vowels; size := 2; size"), "5\n2");
}

#[test]
fn every_dialect_executes_text() {
    assert_prints(
        &[],
        &[
            (r#"execute "k := 6; 1; k * 7"; k"#, "42\n6"),
            (
                r#"s := "execute s"; execute s"#,
                "error: evaluated texts are nested more than 20 deep",
            ),
            ("execute 1", "error: execute needs a string"),
        ],
    );
    for (name, line, program) in [
        ("bqn", "\"⌽\" = ", "§ \"6×7\""),
        ("apl", "\"⌽\" = ", "{a←6 ⋄ §'a×⍵'}7"),
        ("ayr", "\"|.\" = ", "§'6*7'"),
        ("j", "\"|.\" = ", "§ '6*7'"),
        ("ivy", "rot = ", "op f a = § 'a*7'\nf 6"),
    ] {
        let edit = format!("'§' = 'execute'\n{line}");
        let manifest = BUILT_IN.iter().find(|own| own.name == name).unwrap().manifest;
        let edited = [manifest.replacen(line, &edit, 1), table::built_in(name).unwrap().into()];
        assert_eq!(outcome_in(edited, &[], program), "42", "{name}");
    }
}

#[test]
fn a_word_that_only_a_runtime_knows_is_refused_by_name() {
    let only = |what, runtime| {
        format!("error: the {what} has a meaning only with `runtime = \"{runtime}\"`")
    };
    for (old, new, what, runtime, help) in [
        ("\"add\"", "'⍠'", "primitive `⍠`", "apl", ""),
        ("\"add\"", "'•Out'", "primitive `•Out`", "bqn", ""),
        ("\"add\"", "'negate text'", "primitive `text`", "ivy", "is `format`"),
        ("\"add\"", "'trap'", "primitive `trap`", "ivy", "the action `trap`"),
        ("@axis", "@export", "action `export`", "bqn", ""),
        ("@axis", "@dyad", "action `dyad`", "ayr", "call it `left-argument`"),
    ] {
        let report = plain(&[(old, new)], "1");
        assert!(report.starts_with(&only(what, runtime)) && report.contains(help), "{report}");
    }
    let report = built_in("bqn", &[("\"reverse-cells rotate-axes\"", "'sys'")], "1");
    assert!(report.starts_with(&only("primitive `sys`", "ivy")), "{report}");
    let report = built_in("ivy", &[("@arms", "@export")], "1");
    assert!(report.starts_with(&only("action `export`", "bqn")), "{report}");
}

#[test]
fn a_primitive_with_the_wrong_category_loads_and_is_refused_where_it_is_used() {
    let function = "is a function, and is used as a modifier of one operand";
    let edit = [("\"reduce-last\"", "'negate'")];
    assert_eq!(plain(&edit, "1 + 1"), "2");
    assert!(plain(&edit, "+ over 1 2").starts_with(&format!("error: `over` {function}")));
    for (name, old, new, program, message) in [
        ("apl", "\"¨\" = \"each-probing\"", "'¨' = 'negate'", "+¨1", function),
        ("bqn", "\"˜\" = \"swap\"", "'˜' = 'negate'", "+˜1", function),
        (
            "ayr",
            "\"marked-tie\"",
            "'atop'",
            "+\":1",
            "is a modifier of two operands, and is used as",
        ),
    ] {
        let report = built_in(name, &[(old, new)], program);
        assert!(report.contains(message) && report.contains("the category"), "{report}");
    }
}

#[test]
fn a_target_with_a_list_s_action_in_the_wrong_place_is_refused() {
    let reports = [
        built_in("bqn", &[("A@strand", "A@list")], "a‿b←⟨1,2⟩"),
        plain(&[("ITEMS→A@list", "ITEMS→A@items")], "(a; b) := 1 2"),
    ];
    assert!(
        reports.iter().all(|own| own.starts_with("error: this is not a whole list")),
        "{reports:?}"
    );
}

#[test]
fn a_runtime_that_finds_its_own_blocks_has_them_only_in_braces() {
    for (name, old, new, program, message) in [
        ("apl", "A@vector", "A@dfn", "(1 ⋄ 2)", "only braces can have"),
        ("bqn", "@array", "@procedure", "[1,2]", "a block needs braces"),
        ("bqn", "{_𝕣: }   @block", "{_𝕣: } @list", "-{𝔽𝕩}1", "the table must give these braces"),
    ] {
        let report = built_in(name, &[(old, new)], program);
        assert!(report.starts_with("error: ") && report.contains(message), "{report}");
    }
}

#[test]
fn the_manual_lists_the_words_of_each_runtime() {
    let manual = include_str!("../../../docs/manifest.md");
    let (_, section) = manual.split_once("## The words of a runtime").unwrap();
    for (name, runtime) in RUNTIMES.named {
        let row = section.lines().find(|row| row.starts_with(&format!("| `{name}` |"))).unwrap();
        for (word, action) in runtime.actions {
            let word = if word.is_empty() { "none".into() } else { format!("`{word}`") };
            let shared = Action::SHARED.iter().find(|(_, own)| own == action);
            let has_shared = shared.is_none_or(|(own, _)| row.contains(&format!("for `{own}`")));
            assert!(row.contains(&word) && has_shared, "{name} {word}");
        }
    }
}
