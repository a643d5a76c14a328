//! A table written back in the notation, one cell at a time.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::{ActionName, Category, Declaration, Law, Order, Rule, Strength, Table};

impl Table {
    /// `F:A`
    pub(crate) fn pair_name(&self, left: Category, right: Category) -> String {
        format!("{}:{}", self.category_name(left), self.category_name(right))
    }

    /// `F:A→A`
    pub(crate) fn bond_name(&self, left: Category, right: Category, result: Category) -> String {
        format!("{}→{}", self.pair_name(left, right), self.category_name(result))
    }

    fn write_categories(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for Declaration { name, tokens, .. } in &self.declarations {
            if tokens.iter().any(|token| needs_quotes(token)) {
                let tokens: Vec<String> = tokens.iter().map(|token| word(token)).collect();
                writeln!(out, "{name}\n@tokens {name} {}", tokens.join(" "))?;
            } else {
                writeln!(out, "{}", format!("{name} {}", tokens.join(" ")).trim_end())?;
            }
        }
        Ok(())
    }

    fn write_brackets(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for bracket in &self.brackets {
            write!(out, "@bracket {} {}", word(&bracket.open), word(&bracket.close))?;
            if let Some(ActionName { name, .. }) = &bracket.action {
                write!(out, " @{name}")?;
            }
            for rule in &bracket.rules {
                let result = rule.result.map_or("*", |result| self.category_name(result));
                write!(
                    out,
                    " {}→{result}{}",
                    self.content_name(rule.content),
                    attachments(&rule.written)
                )?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_directives(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let names = |is_listed: fn(&Declaration) -> bool| -> String {
            let listed = self.declarations.iter().filter(|declaration| is_listed(declaration));
            listed.map(|declaration| format!(" {}", declaration.name)).collect()
        };
        if self.order != Order::default() {
            writeln!(out, "@order {}", self.order.name())?;
        }
        if self
            .declarations
            .iter()
            .any(|declaration| declaration.is_error != (declaration.name == "ERR"))
        {
            writeln!(out, "@error{}", names(|declaration| declaration.is_error))?;
        }
        if self.has_goals {
            writeln!(out, "@goal{}", names(|declaration| declaration.is_goal))?;
        }
        for Declaration { name, role, .. } in &self.declarations {
            if let Some(role) = role {
                writeln!(out, "@role {role} {name}")?;
            }
        }
        if let Some(claims) = &self.claims {
            writeln!(out, "{}", format!("@claim {}", claims.join(" ")).trim_end())?;
        }
        for Law { sides: [left, right], relation, variables, .. } in &self.laws {
            write!(out, "@law {} {} {}", quoted(left), relation.name(), quoted(right))?;
            for (name, category) in variables {
                write!(out, " {name}:{}", self.category_name(*category))?;
            }
            writeln!(out)?;
        }
        let pairs = self
            .intended_pairs
            .iter()
            .map(|&(left, right)| format!(" {}", self.pair_name(left, right)));
        let intended = names(|declaration| declaration.is_intended) + &pairs.collect::<String>();
        if intended.is_empty() { Ok(()) } else { writeln!(out, "@intended{intended}") }
    }

    fn write_sections(&self, out: &mut Formatter<'_>) -> fmt::Result {
        // Shadowed bonds come after the cells, since they may be all that holds a strength open.
        let shadowed =
            self.shadowed.iter().map(|shadowed| (shadowed.left, shadowed.right, shadowed.cell));
        let mut sections: BTreeMap<Strength, String> = BTreeMap::new();
        for (left, right, cell) in self.cells().chain(shadowed) {
            let bond = self.bond_name(left, right, cell.result);
            sections
                .entry(cell.strength)
                .or_default()
                .push_str(&format!("{bond}{}\n", attachments(self.rule(cell.rule))));
        }
        for (&strength, bonds) in sections.iter().rev() {
            let right = if self.associates_right(strength) { "@right\n" } else { "" };
            write!(out, "\n{right}{bonds}")?;
        }
        Ok(())
    }
}

/// Text that loads as the same table.
impl Display for Table {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.write_categories(out)?;
        self.write_brackets(out)?;
        self.write_directives(out)?;
        self.write_sections(out)
    }
}

pub(super) fn attachments(rule: &Rule) -> String {
    let action = rule.action.iter().map(|action| format!("@{}", action.name));
    action.chain(rule.message.iter().map(|message| format!(" {}", quoted(message)))).collect()
}

fn needs_quotes(token: &str) -> bool {
    token.contains(|c: char| c == '⍝' || c.is_whitespace())
}

/// A spelling as a directive takes it.
fn word(token: &str) -> String {
    if needs_quotes(token) || token.starts_with('"') { quoted(token) } else { token.to_owned() }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
