//! A parser for a search language, with a scanner of its own and a table that is built in code.
//!
//!     cargo run --example own_tokens -- 'apl or not (bqn and j) and k'

use gerth::{Error, Node, Order, Table, Token};

fn table() -> Result<Table, Error> {
    Table::builder()
        .category("QUERY", &["word"])
        .category("NOT", &["not"])
        .category("AND", &["and"])
        .category("OR", &["or"])
        .category("QUERY_AND", &[])
        .category("QUERY_OR", &[])
        .bond(3, "NOT", "QUERY", "QUERY")
        .action("not")
        .bond(2, "QUERY", "AND", "QUERY_AND")
        .bond(2, "QUERY_AND", "QUERY", "QUERY")
        .action("and")
        .bond(1, "QUERY", "OR", "QUERY_OR")
        .bond(1, "QUERY_OR", "QUERY", "QUERY")
        .action("or")
        .goal("QUERY")
        .role("QUERY", "query")
        .order(Order::Strongest)
        .build()
}

fn scan(text: &str) -> Vec<Token> {
    let token = |word: &str| match word {
        "(" | ")" => Token::bracket(word),
        "not" | "and" | "or" => Token::new(word.to_uppercase(), word),
        _ => Token::new("QUERY", word),
    };
    text.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(token).collect()
}

/// The query as nested calls. A node's action says what it means.
fn calls(node: Node) -> String {
    match (node.action(), &node.children().collect::<Vec<_>>()[..]) {
        (Some("not"), &[_, operand]) => format!("not({})", calls(operand)),
        (Some(action), &[left, right]) => format!("{action}({}, {})", calls(left), calls(right)),
        // Parentheses, or a query with the `and` or `or` that follows it.
        (_, &[first, ..]) => calls(first),
        (_, []) => node.text().to_owned(),
    }
}

fn main() -> Result<(), Error> {
    let text = std::env::args().nth(1).unwrap_or("apl or not (bqn and j) and k".into());
    let table = table()?;
    let mut reduction = table.reduction(&scan(&text), table.order())?;
    println!("{reduction}");
    while reduction.step().is_some() {
        println!("{reduction}");
    }
    let tree = reduction.finish()?;
    println!("\n{}\n{}", tree.draw()?, calls(tree.root()));
    Ok(())
}
