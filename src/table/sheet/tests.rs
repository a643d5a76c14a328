//! Matrices as gerth writes them, and as spreadsheets save them.

use super::*;
use crate::table::{MatrixFormat, built_in_names, find};

fn load(text: &str) -> Result<Table, String> {
    Table::load(&Rc::new(Source::new("sheet", text))).map_err(|errors| errors[0].to_string())
}

fn shown(table: &Table, format: MatrixFormat) -> String {
    table.render(format, usize::MAX).unwrap()
}

/// All that a table says, without the lines on which it says it.
fn meaning(table: &Table) -> (Vec<String>, Vec<String>) {
    let cells = table.cells().map(|(left, right, cell)| {
        let (bond, rest) =
            (table.bond_name(left, right, cell.result), table.attachments(cell.rule));
        format!("{bond}{rest} {} {}", cell.strength, table.associativity(cell.strength))
    });
    (table.head(), cells.collect())
}

#[test]
fn every_built_in_table_loads_back_from_every_format() {
    for name in built_in_names() {
        let table = Table::load(&find(name).unwrap()).unwrap();
        let csv = shown(&table, MatrixFormat::Csv);
        for format in [MatrixFormat::Csv, MatrixFormat::Markdown, MatrixFormat::Box] {
            let loaded = load(&shown(&table, format)).unwrap();
            assert_eq!(shown(&loaded, MatrixFormat::Csv), csv, "{name} {format:?}");
        }
        for text in [table.whole_csv(), table.whole_markdown()] {
            assert_eq!(meaning(&load(&text).unwrap()), meaning(&table), "{name}");
        }
        let over_itself = Table::load_over(&Rc::new(Source::new("", csv)), || Some(table.clone()));
        assert_eq!(meaning(&over_itself.unwrap()), meaning(&table), "{name}");
    }
}

#[test]
fn a_spreadsheet_may_save_it_in_many_ways() {
    let clean = ",A,+\nA,3 A,2 AF\n+,1 A,\nAF,1 A,\n";
    let expected = meaning(&load(clean).unwrap());
    assert_eq!(expected.1, ["A:A→A 3 left", "A:+→AF 2 left", "+:A→A 1 left", "AF:A→A 1 left"]);
    let savings = [
        clean.replace(',', "\t"),
        format!("```csv\n{clean}```\n"),
        format!("sep=;\n{}", clean.replace(',', ";").replace("2 AF", "1,5 AF")),
        clean.replace('+', "'+"),
        clean.replace(' ', "\u{A0}").replace(',', " , "),
        clean.replace("3 A", "3:00 AM").replace("1 A", "1:00:00 AM"),
        clean.replace("3 A", "30 A").replace(",\n", ",-\n"),
        format!(
            "My table,2025 edition\n,,\nleft\\right{}\nSaved on Monday",
            clean.replace('\n', ",,\n,,\n")
        ),
        clean.lines().map(|row| format!(",\"{}\"\n", row.replace(',', "\",\""))).collect(),
        "# Mine\n\n| | **A** | + |\n|:-|-|-|\n| `A` | 3 A | 2 AF |\n| + | 1 A |\n| AF | 1 A | |\n"
            .into(),
    ];
    for text in savings {
        assert_eq!(load(&text).map(|table| meaning(&table)), Ok(expected.clone()), "{text}");
    }
}

#[test]
fn a_mistake_has_its_place_in_the_sheet() {
    let cases = [
        (",A,F\nA,4,\nF,1 A,", "sheet:2:3", "not a strength and a result"),
        (",A,F\nA,2 A,1 A F", "sheet:2:7", "not a strength and a result"),
        (",A\nA,2 A,1 A", "sheet:2:7", "lacks the category"),
        (",A,A\nA,2 A,1 A", "sheet:1:4", "has a column already"),
        (",A,#NAME?\nA,2 A,1 A", "sheet:1:4", "cannot be the name"),
        (",a\nA,2 A", "sheet:1:2", "differ only in case"),
        (",F\nF,2:00 AM", "sheet:2:3", "format the cells as text"),
        (",A\nA,2 B\nNotation\nA,1,2", "sheet:2:3", "category `B`"),
        (",A\nA,2 A\nNotation\n'@right 3", "sheet:4:1", "strengths that the matrix has"),
    ];
    for (text, place, message) in cases {
        let error = load(text).map(drop).unwrap_err();
        assert!(error.contains(place) && error.contains(message), "{error}");
    }
}

#[test]
fn notation_that_looks_like_a_sheet_is_still_notation() {
    let table = load("F\t,\t;\nA\t1 2\n\nF:A→A").unwrap();
    assert_eq!(table.source().name(), "sheet");
}
