//! Putting a table together in code. It is written out in the notation, and then read like any other.

use std::collections::{BTreeMap, BTreeSet};

use super::{Error, Order, Table};
use crate::source::Diagnostic;

/// A table under construction. Calls may come in any order, and [`build`](TableBuilder::build)
/// reports any mistake in them.
///
/// ```
/// let table = gerth::Table::builder()
///     .category("NUM", &["1", "2", "3"])
///     .category("POW", &["^"])
///     .category("BASE", &[])
///     .bond(20, "NUM", "POW", "BASE")
///     .bond(10, "BASE", "NUM", "NUM")
///     .action("power")
///     .goal("NUM")
///     .build()?;
/// let tree = table.parse("2^3^1")?;
/// assert_eq!(tree.to_string(), "(NUM (BASE 2 ^) (NUM (BASE 3 ^) 1))");
/// assert_eq!(tree.root().action(), Some("power"));
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TableBuilder {
    categories: Vec<(String, Vec<String>)>,
    /// Bonds and brackets, in the notation, in the order of the calls.
    rules: Vec<Rule>,
    pairs: BTreeSet<(String, String)>,
    directives: Vec<String>,
    right: BTreeSet<u32>,
    order: Order,
    first_mistake: Option<String>,
}

#[derive(Clone, Debug)]
struct Rule {
    /// A bracket has none.
    strength: Option<u32>,
    text: String,
}

impl TableBuilder {
    /// Declares a category, with the tokens by which [`Table::parse`] and the lab spell it.
    pub fn category(mut self, name: &str, tokens: &[&str]) -> TableBuilder {
        self.check_names(&[name]);
        if self.categories.iter().any(|(known, _)| known == name) {
            self.refuse(format!("the category `{name}` is declared twice"));
        }
        let tokens = tokens.iter().map(|token| self.spelling(token)).collect();
        self.categories.push((name.to_owned(), tokens));
        self
    }

    /// Lets `left` bind with `right` and become `result`.
    ///
    /// A greater strength binds first. Only the order of the strengths matters, and the finished
    /// table numbers them from 1.
    pub fn bond(mut self, strength: u32, left: &str, right: &str, result: &str) -> TableBuilder {
        self.check_names(&[left, right, result]);
        if !self.pairs.insert((left.to_owned(), right.to_owned())) {
            self.refuse(format!("the pair {left}:{right} has two bonds"));
        }
        self.rules
            .push(Rule { strength: Some(strength), text: format!("{left}:{right}→{result}") });
        self
    }

    /// Declares brackets. Each rule is a category that they may hold, or `None` for nothing, and the
    /// category that results. With no rules they hold any one item, and keep its category.
    pub fn bracket(mut self, open: &str, close: &str, rules: &[(Option<&str>, &str)]) -> Self {
        let mut text = format!("@bracket {} {}", self.spelling(open), self.spelling(close));
        for &(content, result) in rules {
            self.check_names(&[content.unwrap_or(result), result]);
            text += &format!(" {}→{result}", content.unwrap_or("()"));
        }
        self.rules.push(Rule { strength: None, text });
        self
    }

    /// Names what the last bond or bracket means, for [`Node::action`](crate::Node::action).
    pub fn action(mut self, name: &str) -> TableBuilder {
        self.check_names(&[name]);
        match self.rules.last_mut() {
            Some(Rule { strength: Some(_), text }) => *text += &format!("@{name}"),
            Some(Rule { strength: None, text }) => *text += &format!(" @{name}"),
            None => self.refuse(format!("the action `{name}` follows no bond or bracket")),
        }
        self
    }

    /// Gives a tie between bonds of this strength to the pair on the right, and not on the left.
    pub fn associate_right(mut self, strength: u32) -> TableBuilder {
        self.right.insert(strength);
        self
    }

    /// Counts a category as a complete expression. If none is named so, all count.
    pub fn goal(self, category: &str) -> TableBuilder {
        self.directive("@goal", &[category])
    }

    /// Has any tree that holds this category refused. If none is named so, `ERR` is.
    pub fn error(self, category: &str) -> TableBuilder {
        self.directive("@error", &[category])
    }

    /// Says what a category is, in words that other tables share, such as `array` or `function`.
    pub fn role(self, category: &str, role: &str) -> TableBuilder {
        self.directive("@role", &[role, category])
    }

    /// Sets the order that the table asks to be reduced in.
    pub fn order(self, order: Order) -> TableBuilder {
        TableBuilder { order, ..self }
    }

    /// Finishes the table. Its [`text`](Table::text) can be saved as a `.bg` file.
    pub fn build(&self) -> Result<Table, Error> {
        let has_bonds =
            |strength: &&u32| self.rules.iter().any(|it| it.strength == Some(**strength));
        let idle = self.right.iter().find(|strength| !has_bonds(strength));
        let idle =
            idle.map(|strength| format!("no bond has strength {strength}, which associates"));
        match self.first_mistake.clone().or(idle) {
            Some(mistake) => Err(Error::of(Diagnostic::new(mistake))),
            None => self.notation().parse(),
        }
    }

    fn notation(&self) -> String {
        let mut lines = Vec::new();
        for (name, tokens) in &self.categories {
            if tokens.iter().any(|token| token.starts_with('"')) {
                lines.extend([name.clone(), format!("@tokens {name} {}", tokens.join(" "))]);
            } else {
                lines.push(format!("{name} {}", tokens.join(" ")).trim_end().to_owned());
            }
        }
        lines.extend(self.directives.iter().cloned());
        if self.order != Order::default() {
            lines.push(format!("@order {}", self.order.inner().name()));
        }
        let mut sections: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        for Rule { strength, text } in self.rules.iter().cloned() {
            match strength {
                Some(strength) => sections.entry(strength).or_default().push(text),
                None => lines.push(text),
            }
        }
        for (strength, bonds) in sections.into_iter().rev() {
            lines.push(String::new());
            lines.extend(self.right.contains(&strength).then(|| "@right".to_owned()));
            lines.extend(bonds);
        }
        lines.join("\n") + "\n"
    }

    fn directive(mut self, keyword: &str, names: &[&str]) -> TableBuilder {
        self.check_names(names);
        self.directives.push(format!("{keyword} {}", names.join(" ")));
        self
    }

    /// Refuses what the notation would read as something other than one name.
    fn check_names(&mut self, names: &[&str]) {
        let is_misread = |name: &str| {
            name.contains(|c: char| {
                c.is_whitespace() || c.is_control() || ".:=@→⍝\u{feff}".contains(c)
            }) || name.contains("->")
                || ["()", "#!", "\""].iter().any(|start| name.starts_with(start))
                || ["", "*"].contains(&name)
        };
        if let Some(name) = names.iter().find(|name| is_misread(name)) {
            self.refuse(format!("{name:?} cannot be a name in a table"));
        }
    }

    /// A token or a bracket as a directive takes it: in quotes, if it needs them.
    fn spelling(&mut self, text: &str) -> String {
        if text.is_empty() || text.contains(['\n', '\r']) {
            self.refuse(format!("{text:?} cannot be a token in a table"));
        }
        if text.starts_with('"') || text.contains(|c: char| c == '⍝' || c.is_whitespace()) {
            return format!("\"{}\"", text.replace('"', "\"\""));
        }
        text.to_owned()
    }

    fn refuse(&mut self, mistake: String) {
        self.first_mistake.get_or_insert(mistake);
    }
}
