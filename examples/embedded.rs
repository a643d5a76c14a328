//! A small language inside a Rust program, with exact numbers and a primitive of its own.
//!
//!     cargo run --example embedded

use gerth::num_rational::BigRational;
use gerth::{Error, Language, Limits, Value};

const TABLE: &str = "\
A    1
F    +
MOD  /
NAME n
IS   =
AF
LET
@order strongest

NAME:IS→LET@attach

A:A→A@strand

F:MOD→F@modify

A:F→AF@bind

F.AF:A→A@apply

LET:A→A@assign
";

const MANIFEST: &str = r#"
format = 1
name = "ledger"
table = "ledger.bg"
profile = { numbers = "exact" }
names = { target = "NAME" }
token = [
    { kind = "blank", pattern = ' +' },
    { kind = "number", category = "A", pattern = '[0-9]+' },
    { kind = "name", category = "A", pattern = '[a-z]+' },
    { kind = "assign", category = "IS", spellings = "=" },
    { kind = "primitive", category = "F", means = { "+" = "add", "×" = "multiply", "÷" = "divide" } },
    # The program replaces this meaning with its own.
    { kind = "primitive", category = "F", means = { "∝" = "right" } },
    { kind = "primitive", category = "MOD", means = { "/" = "fold-right" } },
]
"#;

/// `x ∝ y` divides the amount x in proportion to the weights y.
fn share(amount: Option<Value>, weights: Value) -> Result<Value, Box<dyn std::error::Error>> {
    let amount = amount.and_then(|amount| amount.to_ratio()).ok_or("∝ needs an amount")?;
    let weights: Option<Vec<BigRational>> = weights.elements().map(|it| it.to_ratio()).collect();
    let weights = weights.ok_or("the weights must be numbers")?;
    let total: BigRational = weights.iter().sum();
    if total == BigRational::default() {
        return Err("the weights add up to nothing".into());
    }
    Ok(weights.iter().map(|weight| &amount * weight / &total).collect())
}

fn main() -> Result<(), Error> {
    let language = Language::from_texts(MANIFEST, TABLE, None)?;
    let mut session = language.session_with(&Limits::default().files(false))?;
    session.define("∝", share)?;
    session.set("nights", Value::from_iter([1, 2, 4]))?;

    session.run("owed = 100 ∝ nights")?;
    for (guest, owed) in (1..).zip(session.get("owed")?.elements()) {
        println!("Guest {guest} owes {}", owed.to_ratio().expect("the dialect is exact"));
    }
    print!("In all, {}", session.run("+/ owed")?);
    println!("\n{}", session.run("100 ∝ 0 0").expect_err("there is no such share"));
    Ok(())
}
