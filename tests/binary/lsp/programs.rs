//! The language server on programs.

use lsp_server::Message;
use serde_json::{Value, json};

use super::client::{Client, covered};
use super::{TALLY_TABLE, colours, place, with_tally};

/// The texts that a selection grows through.
fn selections(client: &mut Client, name: &str, text: &str, at: &str) -> Vec<String> {
    let answer = client.at("selectionRange", name, place(text, at));
    let chain = std::iter::successors(Some(&answer[0]), |selection| selection.get("parent"));
    chain.map(|selection| covered(text, &selection["range"]).to_owned()).collect()
}

#[test]
fn columns_are_right_past_a_wide_character_in_either_encoding() {
    for (offered, column) in [(json!(["utf-16"]), 8), (json!(["utf-16", "utf-8"]), 12)] {
        let mut client = Client::with(&[], json!({"general": {"positionEncodings": offered}}));
        let [mistake] = &client.open("a.bqn", "1\r\n{𝕩+𝕨} $")[..] else { panic!() };
        assert_eq!(mistake["range"]["start"], json!({"line": 1, "character": column}));
        client.change("a.bqn", "{𝕩+𝕨} ⌽ 2");
        assert!(client.hover("a.bqn", (0, column)).starts_with("`⌽`"));
    }
}

#[test]
fn tokens_are_coloured_by_category() {
    let mut client = Client::start();
    let text = "F←{𝕩+¨∘-\"a\n𝕩\"} # note\n2";
    client.open("a.bqn", text);
    let expected = "F:function|←:keyword|𝕩:variable|+:function|¨:macro|∘:type|-:function|\
        \"a:string|𝕩\":string|# note:comment|2:number";
    assert_eq!(colours(&mut client, "a.bqn", text).join("|"), expected);

    // In APL only the assignment tells that `f` is a function.
    let text = "f←+/ ⋄ v←1\nf v";
    client.open("a.apl", text);
    assert!(colours(&mut client, "a.apl", text).join("|").ends_with("f:function|v:variable"));
}

#[test]
fn hover_gives_a_primitives_help_and_its_bond() {
    let (mut client, text) = (with_tally(), "2 times 3");
    assert!(client.open("sums.tally", text).is_empty());
    let help = client.hover("sums.tally", (0, 3));
    assert!(help.contains("x times y") && help.contains("with `2` by `A:F→AF`"), "{help}");
    client.open("a.bqn", "•Out ⌽\"a\"");
    assert!(client.hover("a.bqn", (0, 2)).starts_with("`•Out`"));
    assert!(client.hover("a.bqn", (0, 5)).contains("typed `\\q`"));
}

#[test]
fn the_keyboards_prefix_offers_glyphs() {
    let mut client = Client::start();
    client.open("a.bqn", "𝕩\\r");
    let items = client.at("completion", "a.bqn", (0, 4));
    let take = items.as_array().unwrap().iter().find(|item| item["filterText"] == "\\r").unwrap();
    assert_eq!(take["textEdit"]["newText"], "↑");
    assert_eq!(covered("𝕩\\r", &take["textEdit"]["range"]), "\\r");
}

#[test]
fn saving_a_table_regroups_the_open_programs() {
    let capabilities = json!({"workspace": {"semanticTokens": {"refreshSupport": true}}});
    let (mut client, text) = (Client::with(&[], capabilities), "10 minus 3 minus 2");
    client.write("tally.bg", TALLY_TABLE);
    client.write("dialect.toml", super::TALLY_MANIFEST);
    client.open("deep/a.tally", text);
    assert_eq!(
        selections(&mut client, "deep/a.tally", text, "3"),
        ["3", "3 minus", &text[9..], text]
    );

    client.save("tally.bg", include_str!("../../../docs/examples/tally/left.bg"));
    assert!(client.diagnostics("deep/a.tally", 0).is_empty());
    client.wait(|message| matches!(message, Message::Request(_)).then_some(()));
    assert_eq!(selections(&mut client, "deep/a.tally", text, "3")[1], "10 minus 3");

    client.save("tally.bg", &TALLY_TABLE.replace("A:F→AF", "A:F→XY"));
    let [mistake] = &client.diagnostics("deep/a.tally", 0)[..] else { panic!() };
    let cause = &mistake["relatedInformation"][0]["location"];
    assert_eq!(cause["uri"], client.uri("tally.bg"));
}

#[test]
fn a_very_deep_tree_gives_a_selection_that_clients_can_read() {
    let (mut client, text) = (Client::start(), format!("{}2", "1+".repeat(3000)));
    client.open("a.bqn", &text);
    let chain = selections(&mut client, "a.bqn", &text, "2");
    assert_eq!((chain.len(), &chain[1], &chain[99]), (100, &"+2".to_owned(), &text));
}

#[test]
fn the_flags_choose_the_language_of_every_program() {
    let mut client = Client::with(&["--table", "teaching"], json!({}));
    assert_eq!(client.open("a.txt", "1 2+¨3"), Vec::<Value>::new());
    assert_eq!(colours(&mut client, "a.txt", "1 2+¨3")[3], "¨:macro");
    let unknown = Client::start().open("a.txt", "1");
    assert!(unknown[0]["message"].as_str().unwrap().contains("gerth lsp -d"));
}

#[test]
fn no_program_is_run() {
    let mut client = Client::start();
    let made = client.path("made").display().to_string();
    let programs = [
        ("a.bqn", format!("\"{made}\" •FChars \"x\"")),
        ("a.ivy", format!("x = 1\n)save \"{made}\"")),
        ("a.apl", "{∇⍵}0".to_owned()),
    ];
    for (name, text) in programs {
        assert!(client.open(name, &text).is_empty(), "{name}");
    }
    assert!(!client.path("made").exists());
}
