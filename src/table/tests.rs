//! The notation: what it means, and how its mistakes are reported.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

impl Table {
    pub(crate) fn from_text(text: &str) -> Table {
        load(text).unwrap_or_else(|mistakes| panic!("{}", mistakes[0]))
    }
}

fn load(text: &str) -> Result<Table, Vec<Diagnostic>> {
    Table::load(&Rc::new(Source::new("t", text)))
}

/// Each cell, as `strength bond`.
fn cells(text: &str) -> String {
    let table = Table::from_text(text);
    let cells = table.cells().map(|(left, right, cell)| {
        format!("{} {}", cell.strength, table.bond_name(left, right, cell.result))
    });
    cells.collect::<Vec<_>>().join(", ")
}

/// Each mistake, as `place message`.
fn mistakes(text: &str) -> Vec<String> {
    let describe =
        |mistake: &Diagnostic| format!("{} {}", mistake.location().unwrap(), mistake.message());
    load(text).unwrap_err().iter().map(describe).collect()
}

#[test]
fn sections_give_strengths_and_lists_distribute() {
    assert_eq!(cells("A a\nB b\n\nA:B→A\n⍝ note\nB:A->B"), "2 A:B→A, 1 B:A→B");
    assert_eq!(cells("A\nB\n\nA.B:A.B→B.A.A.B"), "1 A:A→B, 1 A:B→A, 1 B:A→A, 1 B:B→B");
    assert_eq!(cells("A\nB\n\nA:A→A\n\nA:A.B→B"), "2 A:A→A, 1 A:B→B");
}

#[test]
fn macros_and_directives_take_no_strength_and_may_come_late() {
    assert_eq!(cells("A\nB\n\nall:A→all\n\nall=one.B\none=A\n\n@goal A"), "1 A:A→A, 1 B:A→B");
}

#[test]
fn the_extensions_leave_base_tokens_alone() {
    let table = Table::from_text("A = @ \" \"x\" -> * @right\nB = ≠⍝ comment");
    let tokens = |name| table.declaration(table.category(name).unwrap()).tokens.join(" ");
    assert_eq!((&*tokens("A"), &*tokens("B")), ("= @ \" \"x\" -> * @right", "≠"));
}

#[test]
fn untidy_text_reads_like_the_clean() {
    let untidy =
        "#!/usr/bin/env -S gerth check\n\n\tÉ\u{A0}a \t\n \u{A0}\t\n  E\u{301}:É→É\u{A0}\u{A0}⍝ x";
    assert_eq!(cells(untidy), "1 É:É→É");
}

#[test]
fn actions_and_messages_attach_to_their_rule() {
    let table = Table::from_text(
        "A a\nleft-part\nERR\n()@group [A]@list\n\nA:A->left-part@bind-left A:ERR→ERR \"say \"\"no\"\" ⍝\"",
    );
    let rules: Vec<RuleId> = table.cells().map(|(_, _, cell)| cell.rule).collect();
    assert_eq!(table.action(rules[0]), Some("bind-left"));
    assert_eq!(table.rule(rules[1]).message.as_deref(), Some("say \"no\" ⍝"));
    assert_eq!(
        table.actions().map(|(name, _)| name).collect::<Vec<_>>(),
        ["bind-left", "group", "list"]
    );
}

#[test]
fn bracket_rules_map_content_and_refuse_the_rest() {
    let table =
        Table::from_text("A a\nS\nF f\n@bracket ( ) @group S→A@strand A→*\n@bracket :if :end ()→F");
    let [round, word] = ["(", ":if"].map(|open| table.bracket(open).unwrap());
    let [a, s, f] = ["A", "S", "F"].map(|name| table.category(name));
    assert_eq!([s, a, f, None].map(|content| table.enclose(round, content)), [a, a, None, None]);
    assert_eq!(
        [s, a].map(|content| table.content_action(round, content)),
        [Some("strand"), Some("group")]
    );
    assert_eq!([None, a].map(|content| table.enclose(word, content)), [f, None]);
}

#[test]
fn all_mistakes_are_reported_at_once_in_order() {
    let text = "A 1\nFun +\n() [Z]\n\nx=y\ny=x.A\nA=Fun\n\nA:Fn→A A:A → A\nA.Fun:A→A.A.A\n@gaol A\n@order up\n\n@right";
    let expected = [
        "t:3:5 unknown category `Z`",
        "t:6:3 macro cycle: `x` is defined in terms of itself",
        "t:7:1 `A` is already defined",
        "t:9:3 unknown category `Fn`",
        "t:9:8 malformed bond `A:A → A`",
        "t:10:9 the result lists 3 categories, but the left of the arrow makes 2",
        "t:11:1 unknown directive `@gaol`",
        "t:12:1 malformed `@order`",
        "t:14:1 `@right` is in a section with no bonds",
    ];
    assert_eq!(mistakes(text), expected);
    assert!(load(text).unwrap_err()[3].to_string().ends_with("did you mean `Fun`?"));
    assert_eq!(mistakes("⍝ nothing\n"), ["t:1:1 the table is empty: it declares no category"]);
}

#[test]
fn huge_tables_load_or_are_refused() {
    let lines = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let doubling = lines(80, |n| format!("m{}=m{n}.m{n}\n", n + 1));
    assert!(mistakes(&format!("m0\n\n{doubling}\nm80:m80→m0"))[0].contains("expands to more than"));
    assert!(mistakes(&lines(5000, |n| format!("C{n}\n")))[0].contains("at most 4096 categories"));
    let chain = lines(10_000, |n| format!("m{n}=m{}\n", n + 1));
    assert_eq!(cells(&format!("m10000\n\n{chain}\nm0:m0→m0")), "1 m10000:m10000→m10000");
}

#[test]
fn names_stay_text_in_every_format() {
    let table = Table::from_text("+SUM(1,2) a\n<b>|* b\n\n+SUM(1,2):<b>|*→<b>|*");
    assert_eq!(table.render(MatrixFormat::Csv, 1).unwrap(), ",<b>|*\n\"'+SUM(1,2)\",1 <b>|*\n");
    assert!(
        table
            .render(MatrixFormat::Markdown, 1)
            .unwrap()
            .starts_with("|  | \\<b\\>\\|\\* |\n|---|---|\n")
    );
    assert!(table.render(MatrixFormat::Box, 0).is_err());
    assert_eq!(table.to_json()["cells"][0]["result"], "<b>|*");
}

#[test]
fn every_built_in_table_prints_and_loads_back() {
    for name in built_in::built_in_names() {
        let printed = Table::from_text(built_in(name).unwrap()).to_string();
        assert_eq!(Table::from_text(&printed).to_string(), printed, "{name}");
        assert_eq!(cells(&printed), cells(built_in(name).unwrap()), "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 1000, ..ProptestConfig::default() })]

    #[test]
    fn any_text_loads_or_has_a_mistake_to_show(
        text in r#"(A a\nB b\n\n)?([AB .:→=@"*⍝\n\[\]é]|->|\(\)|A:B→A|\n@(bracket|tokens|role|goal|error|right|intended|order) ){0,24}"#
    ) {
        match load(&text) {
            Ok(table) => prop_assert_eq!(cells(&table.to_string()), cells(&text)),
            Err(mistakes) => prop_assert!(mistakes[0].to_string().contains("--> t:")),
        }
    }
}

#[test]
fn a_mistake_that_a_foreign_comment_causes_says_how_to_comment() {
    for text in ["# mine\n\nA a\n\nA:A→A", "A a\n\n# strands\nA:A→A", "A a\n\nA:A→A // strands"]
    {
        let report = load(text).err().unwrap()[0].to_string();
        assert!(report.contains("a comment starts with `⍝`"), "{report}");
    }
}

#[test]
fn a_common_mistake_is_named_and_its_mend_is_offered() {
    let cases = [
        ("\nA:F=>A", "`=>` is not the arrow of a bond", "write `A:F→A`, or with `->`"),
        ("\nA:F=A", "`=` is not the arrow", "write `A:F→A`"),
        ("\nA：F→A", "`：` (U+FF1A) is not the colon", "write `A:F→A`"),
        ("\nA : F -> A", "malformed bond", "no blanks: `A:F->A`"),
        ("\nA:F", "malformed bond", "say what the pair becomes"),
        ("\nA F→A", "malformed bond", "with a colon"),
        ("\nA:F:A→A", "malformed bond", "only two categories"),
        ("\nM / ¨", "malformed bond", "move it up to the first section"),
        ("A:F→A", "malformed category name", "leave a blank line"),
        ("M: / ¨", "malformed category name", "with no colon"),
        ("\nA:+→A", "unknown category `+`", "name its category, `F`"),
        ("\nA,F:A→A", "unknown category `A,F`", "with dots: `A.F`"),
        ("\nA:F→AF", "unknown category `AF`", "declare it with a line `AF`"),
    ];
    for (line, message, help) in cases {
        let report = load(&format!("A a\nF +\n{line}")).unwrap_err()[0].to_string();
        assert!(report.contains(message) && report.contains(help), "{report}");
        assert!(!report.contains("did you mean"), "{report}");
    }
}

#[test]
fn a_comment_among_tokens_is_told_from_tokens() {
    for line in ["A a b # arrays", "AF // a bound function", "A 1 2 #numbers", "V + NB. verbs"] {
        assert!(comment_among_tokens(line).is_some(), "{line}");
    }
    for line in ["A a ⍵ # ⍝ array", "F + # ] i.", "K #define #include", "F -- ++", "A # a b"] {
        assert_eq!(comment_among_tokens(line), None, "{line}");
    }
}
