//! The language server on tables and manifests.

use serde_json::Value;

use super::client::{Client, covered, edited};
use super::{TALLY_MANIFEST, TALLY_TABLE, colours, place, with_tally};

const SMALL: &str = "\
A 𝕩 b ⍝ arrays
F + -
AF
fun=F.AF

A:F→AF

fun:A→A@apply \"no ⍝ here\"
";

/// In `a i+b` the scan calls `+` on `b` alone, before `a` has taken its index.
const HAZARDOUS: &str = "A a b\nF +\nI i\nERR\nAF\n\nA:I→A\n\nA:F→AF\n\nF.AF:A→A\n";

/// The text after the quick fix whose title starts so.
fn fixed(client: &mut Client, name: &str, text: &str, problem: &Value, title: &str) -> String {
    let line = problem["range"]["start"]["line"].as_u64().unwrap() as u32;
    let actions = client.at("codeAction", name, (line, 0));
    let is_wanted = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
    let action = actions.as_array().unwrap().iter().find(is_wanted);
    let action = action.unwrap_or_else(|| panic!("{actions}"));
    edited(text, &action["edit"]["changes"][client.uri(name)])
}

/// What `check` finds in a text, which comes after the mistakes.
fn findings(client: &mut Client, name: &str, text: &str) -> Vec<Value> {
    let (version, mistakes) = client.change(name, text);
    assert_eq!(mistakes, Vec::<Value>::new());
    client.diagnostics(name, version)
}

#[test]
fn a_mistake_has_its_place_and_its_fixes() {
    let (mut client, text) = (Client::start(), "𝕏 a\r\nFUN +\r\n\r\n𝕏:FUM→𝕏\r\n");
    let [mistake] = &client.open("t.bg", text)[..] else { panic!() };
    assert_eq!((covered(text, &mistake["range"]), &mistake["severity"]), ("FUM", &1.into()));
    let respelled = fixed(&mut client, "t.bg", text, mistake, "Change");
    assert_eq!(respelled, text.replace("FUM", "FUN"));
    let declared = fixed(&mut client, "t.bg", text, mistake, "Declare");
    assert_eq!(declared, text.replace("+\r\n", "+\r\nFUM\r\n"));
    assert!(client.change("t.bg", &declared).1.is_empty());
}

#[test]
fn a_finding_can_be_marked_as_intended() {
    let (mut client, text) = (Client::start(), "A a\nB b ⍝ idle\n\nA:A→A\n");
    client.open("t.bg", "");
    let [finding] = &findings(&mut client, "t.bg", text)[..] else { panic!() };
    assert_eq!(covered(text, &finding["range"]), "B b");
    assert_eq!(
        (&finding["code"], &finding["severity"]),
        (&"unconsumed-category".into(), &2.into())
    );
    let marked = fixed(&mut client, "t.bg", text, finding, "Mark");
    assert!(findings(&mut client, "t.bg", &marked).is_empty());
}

#[test]
fn a_cure_removes_its_hazard() {
    let mut client = Client::start();
    client.open("t.bg", "");
    let before = findings(&mut client, "t.bg", HAZARDOUS);
    assert_eq!(before[0]["code"], "order-hazard");
    let cured = fixed(&mut client, "t.bg", HAZARDOUS, &before[0], "Cure");
    assert!(findings(&mut client, "t.bg", &cured).is_empty(), "{cured}");
}

#[test]
fn hover_gives_a_bond_its_strength_and_an_example() {
    let mut client = Client::start();
    client.open("t.bg", SMALL);
    let bond = client.hover("t.bg", place(SMALL, "→AF"));
    assert!(bond.contains("**strength 2** of 2") && bond.contains("`𝕩 +`"), "{bond}");
    let bond = client.hover("t.bg", place(SMALL, "fun:"));
    assert!(bond.contains("`F:A→A` `AF:A→A`") && bond.contains("macro `fun=F.AF`"), "{bond}");
    assert!(client.hover("t.bg", place(SMALL, "apply")).contains("calls the function"));
    assert!(client.hover("t.bg", (2, 0)).contains("Made by: `A:F→AF`"));
    let inlays = client.at("inlayHint", "t.bg", place(SMALL, "A:F"));
    assert_eq!(inlays[0]["label"], "strength 2");
}

#[test]
fn names_are_found_completed_and_coloured() {
    let mut client = Client::start();
    client.open("t.bg", SMALL);
    let declared = client.at("definition", "t.bg", place(SMALL, "AF\n\nfun:"));
    assert_eq!(declared["range"]["start"]["line"], 2);
    assert_eq!(client.at("references", "t.bg", (1, 0)).as_array().unwrap().len(), 3);
    let coloured = colours(&mut client, "t.bg", SMALL);
    assert_eq!(coloured[..2], ["A:operator", "⍝ arrays:comment"]);
    assert!(coloured.ends_with(&["apply:parameter".into(), "\"no ⍝ here\":string".into()]));

    client.change("t.bg", &format!("{SMALL}A:\n@go\nA:A→A@st"));
    assert_eq!(client.labels("t.bg", (8, 2)), ["A", "F", "AF", "fun"]);
    assert!(client.labels("t.bg", (9, 3)).contains(&"@goal".into()));
    assert!(client.labels("t.bg", (10, 8)).contains(&"strand".into()));
}

#[test]
fn a_rename_spares_tokens_and_comments_and_reaches_the_manifest() {
    let mut client = with_tally();
    let table = TALLY_TABLE.replacen('\n', " F ⍝ F\n", 1);
    client.open("tally/tally.bg", &table);
    let edit = client.try_at("rename", "tally/tally.bg", place(&table, "F:MOD"), "VERB").unwrap();
    let changes = |name| &edit["changes"][client.uri(name)];
    let (table, manifest) = (
        edited(&table, changes("tally/tally.bg")),
        edited(TALLY_MANIFEST, changes("tally/dialect.toml")),
    );
    assert!(table.contains(" F ⍝ F\n") && table.contains("VERB.AF:A→A@apply"), "{table}");
    assert_eq!(manifest, TALLY_MANIFEST.replace("\"F\"", "\"VERB\""));
    client.write("tally/tally.bg", &table);
    client.write("tally/dialect.toml", &manifest);
    let folder = client.path("tally");
    let run = crate::gerth(&["run", "-d", folder.to_str().unwrap(), "-e", "plus over upto 4"]);
    assert_eq!(run.stdout, "10\n", "{run:?}");
}

#[test]
fn a_rename_that_would_do_harm_is_refused() {
    let mut client = Client::start();
    client.open("t.bg", HAZARDOUS);
    let mut refusal = |line, new| client.try_at("rename", "t.bg", (line, 0), new).unwrap_err();
    assert!(refusal(0, "F").message.contains("already defined"));
    assert!(refusal(3, "BAD").message.contains("@error"));
    for name in ["", "a b", "a.b", "a:b", "a=b", "@a", "a→b", "⍝"] {
        assert!(refusal(0, name).message.contains("a name may hold"), "{name}");
    }
}

#[test]
fn a_table_is_checked_against_its_manifest() {
    let (mut client, text) = (with_tally(), TALLY_TABLE.replace("@bind", "@bnid"));
    let [mistake] = &client.open("tally/tally.bg", &text)[..] else { panic!() };
    assert_eq!(fixed(&mut client, "tally/tally.bg", &text, mistake, "Change"), TALLY_TABLE);
}

#[test]
fn a_manifest_has_mistakes_help_and_completion() {
    let (mut client, name) = (with_tally(), "tally/dialect.toml");
    let text = TALLY_MANIFEST.replace("negate subtract", "negate subtrac");
    let [mistake] = &client.open(name, &text)[..] else { panic!() };
    assert_eq!(fixed(&mut client, name, &text, mistake, "Change"), TALLY_MANIFEST);
    assert!(client.hover(name, place(&text, "multiply")).contains("x times y"));
    let declared = client.at("definition", name, place(&text, "MOD"));
    assert_eq!(declared["uri"], client.uri("tally/tally.bg"));
    assert_eq!(covered(TALLY_TABLE, &declared["range"]), "MOD");

    let expected = [("MOD", "AF"), ("multiply", "reverse"), ("blank", "string"), ("exact", "ieee")];
    for (at, offered) in expected.into_iter().chain([("pattern =", "spellings")]) {
        assert!(client.labels(name, place(&text, at)).contains(&offered.into()), "{at}");
    }
}
