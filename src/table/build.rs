//! From the notation to a [`Table`].

use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::claims::{Law, PROPERTIES, Relation};
use super::names::DeclaredNames;
use super::syntax::{
    self, BracketLine, Directive, LawLine, List, Mistakes, Production, TableDocument, TableWord,
    WrittenSection,
};
use super::{
    ActionName, Bracket, BracketRule, Category, Cell, Content, Declaration, Order, RepeatedToken,
    Rule, RuleId, Shadowed, Strength, Table,
};
use crate::source::{Diagnostic, Source, Span, composed, excerpt};

/// The matrix is dense, so that a look-up is one load; this keeps it within 128 MiB.
const MAX_CATEGORIES: usize = 4096;
const MAX_BRACKETS: usize = 4096;
const MAX_STRENGTHS: usize = 30_000;

/// Each directive, and how it is written.
pub(crate) const DIRECTIVES: [(&str, &str); 10] = [
    ("@bracket", "@bracket OPEN CLOSE CONTENT→RESULT…"),
    ("@claim", "@claim PROPERTY…"),
    ("@error", "@error CATEGORY…"),
    ("@goal", "@goal CATEGORY…"),
    ("@intended", "@intended LEFT:RIGHT… CATEGORY…"),
    ("@law", "@law \"TEXT\" groups-as|equals \"TEXT\" NAME:CATEGORY…"),
    ("@order", "@order scan|strongest"),
    ("@right", "@right"),
    ("@role", "@role ROLE CATEGORY…"),
    ("@tokens", "@tokens CATEGORY TOKEN…"),
];

pub(super) fn build(source: &Rc<Source>) -> Result<Table, Vec<Diagnostic>> {
    let mut mistakes = Mistakes::new(source);
    let document = syntax::read(source.text(), &mut mistakes);
    let mut seen = HashSet::default();
    let categories: Vec<TableWord> = document
        .categories
        .iter()
        .copied()
        .filter(|name| seen.insert(composed(name.text)))
        .collect();
    if let Some((span, mistake)) = wrong_size(&categories, &document) {
        mistakes.report(span, mistake);
        return Err(mistakes.finish());
    }

    let names = DeclaredNames::new(&categories, &document, &mut mistakes);
    let mut builder = TableBuilder { table: without_bonds(source, &categories), names, mistakes };
    builder.tokens(&document);
    builder.brackets(&document.brackets);
    builder.sections(&document.sections);
    builder.directives(&document.directives);
    builder.table.laws = document.laws.iter().filter_map(|law| builder.law(law)).collect();
    let mut mistakes = builder.mistakes.finish();
    // Such a line may have ended the first section early, or have taken another category's tokens.
    if let Some(TableWord { text, line, .. }) =
        categories.iter().find(|name| super::looks_like_comment(name.text))
        && let Some(first) = mistakes.first_mut()
    {
        let advice = super::HOW_TO_COMMENT;
        *first = first
            .clone()
            .note(format!("line {line} declares a category `{}`; {advice}", excerpt(text)));
    }
    if mistakes.is_empty() { Ok(builder.table) } else { Err(mistakes) }
}

fn wrong_size(categories: &[TableWord], document: &TableDocument) -> Option<(Span, Diagnostic)> {
    if categories.is_empty() {
        let mistake = Diagnostic::new("the table is empty: it declares no category")
            .help("start with a line for each category and its tokens, such as `A 1 2 3`");
        return Some((Span::default(), mistake));
    }
    let excesses = [
        (categories.get(MAX_CATEGORIES).copied(), MAX_CATEGORIES, "categories"),
        (document.brackets.get(MAX_BRACKETS).map(|line| line.whole), MAX_BRACKETS, "brackets"),
        (
            document.sections.get(MAX_STRENGTHS).map(|section| section.bonds[0].whole),
            MAX_STRENGTHS,
            "strengths",
        ),
    ];
    excesses.into_iter().find_map(|(excess, limit, what)| {
        Some((excess?.span, Diagnostic::new(format!("a table may have at most {limit} {what}"))))
    })
}

fn without_bonds(source: &Source, categories: &[TableWord]) -> Table {
    let declare = |name: &TableWord| Declaration {
        name: composed(name.text).into(),
        line: name.line,
        ..Declaration::default()
    };
    let declarations: Vec<Declaration> = categories.iter().map(declare).collect();
    Table {
        source: Arc::new(source.clone()),
        order: Order::default(),
        by_name: declarations
            .iter()
            .map(|declaration| declaration.name.clone())
            .zip((0..).map(Category))
            .collect(),
        declarations,
        brackets: Vec::new(),
        rules: Vec::new(),
        matrix: vec![Cell::default(); categories.len().pow(2)],
        sections: Vec::new(),
        has_goals: false,
        repeated_tokens: Vec::new(),
        shadowed: Vec::new(),
        intended_pairs: Vec::new(),
        claims: None,
        laws: Vec::new(),
        tally: Default::default(),
    }
}

/// A step that meets a mistake reports it and returns `None`, and the next step goes on.
struct TableBuilder<'a> {
    table: Table,
    names: DeclaredNames<'a>,
    mistakes: Mistakes<'a>,
}

impl<'a> TableBuilder<'a> {
    fn tokens(&mut self, document: &TableDocument<'a>) {
        let mut firsts: HashMap<&str, Category> = HashMap::default();
        for (name, tokens) in &document.tokens {
            if tokens.iter().any(String::is_empty) {
                self.mistakes.report(name.span, Diagnostic::new("a token cannot be empty"));
            }
            let Some(category) = self.names.single(*name, &mut self.mistakes) else {
                continue;
            };
            for token in tokens {
                if let Some(&first) = firsts.get(token.as_str()) {
                    self.table.repeated_tokens.push(RepeatedToken {
                        token: token.clone(),
                        line: name.line,
                        category,
                        first,
                    });
                } else {
                    firsts.insert(token, category);
                    self.table.declarations[category.index()].tokens.push(token.clone());
                }
            }
        }
    }

    fn brackets(&mut self, lines: &[BracketLine<'a>]) {
        self.table.brackets.push(Bracket {
            open: "(".into(),
            close: ")".into(),
            action: None,
            rules: Vec::new(),
        });
        let mut places = vec![Rule { span: Span::default(), line: 0, action: None, message: None }];
        for line in lines {
            let index = self.bracket_of(line);
            places.resize(self.table.brackets.len(), plain_rule(line.whole));
            let rules = self.bracket_rules(line);
            let bracket = &mut self.table.brackets[index];
            bracket.action = bracket.action.take().or(line.action.map(action));
            bracket.rules.extend(rules);
        }
        for (bracket, place) in self.table.brackets.iter_mut().zip(places) {
            if bracket.rules.is_empty() {
                bracket.rules.push(BracketRule {
                    content: Content::AnyItem,
                    result: None,
                    written: Arc::new(place),
                });
            }
        }
    }

    /// The index of the bracket that a line declares or adds to.
    fn bracket_of(&mut self, line: &BracketLine<'a>) -> usize {
        if line.open.is_empty() || line.close.is_empty() {
            self.mistakes.report(
                line.whole.span,
                Diagnostic::new("a bracket cannot be spelled with nothing"),
            );
        }
        let Some(known) = self.table.bracket(&line.open) else {
            let (open, close) = (line.open.clone(), line.close.clone());
            self.table.brackets.push(Bracket { open, close, action: None, rules: Vec::new() });
            return self.table.brackets.len() - 1;
        };
        let Bracket { open, close, .. } = &self.table[known];
        if *close != line.close {
            let message = format!("`{}` is already closed by `{}`", excerpt(open), excerpt(close));
            self.mistakes.report(line.whole.span, Diagnostic::new(message));
        }
        known.index()
    }

    fn bracket_rules(&mut self, line: &BracketLine<'a>) -> Vec<BracketRule> {
        let Some(name) = line.category else {
            return line
                .rules
                .iter()
                .filter_map(|rule| self.bracket_rule(rule))
                .flatten()
                .collect();
        };
        let result = self.names.single(name, &mut self.mistakes);
        let written = Arc::new(plain_rule(line.whole));
        [Content::AnyItem, Content::Nothing]
            .map(|content| BracketRule { content, result, written: Arc::clone(&written) })
            .into()
    }

    fn bracket_rule(&mut self, production: &Production<'a>) -> Option<Vec<BracketRule>> {
        let is_wildcard = |list: &List| list.whole.text == "*";
        let contents = match production.operands.first() {
            None => vec![Content::Nothing],
            Some(list) if is_wildcard(list) => vec![Content::AnyItem],
            Some(list) => self.expand(list)?.into_iter().map(Content::Item).collect(),
        };
        let results = if !is_wildcard(&production.result) {
            let results = self.expand(&production.result)?;
            self.match_results(&production.result, results, contents.len())?
                .into_iter()
                .map(Some)
                .collect()
        } else if production.operands.is_empty() {
            self.mistakes.report(
                production.whole.span,
                Diagnostic::new("empty brackets have no category to keep"),
            );
            return None;
        } else {
            vec![None; contents.len()]
        };
        let written = Arc::new(rule(production));
        let rules = contents.into_iter().zip(results);
        Some(
            rules
                .map(|(content, result)| BracketRule {
                    content,
                    result,
                    written: Arc::clone(&written),
                })
                .collect(),
        )
    }

    fn sections(&mut self, sections: &[WrittenSection<'a>]) {
        let weakest_first = sections.iter().rev().map(|section| super::Section {
            associates_right: section.right.is_some(),
            line: section.bonds[0].whole.line,
        });
        self.table.sections =
            [super::Section::default()].into_iter().chain(weakest_first).collect();
        for (section, strength) in sections.iter().zip((1..=sections.len() as Strength).rev()) {
            for bond in &section.bonds {
                self.bond(bond, strength);
            }
        }
    }

    fn bond(&mut self, bond: &Production<'a>, strength: Strength) -> Option<()> {
        let pairs = self.pairs(&bond.operands[0], &bond.operands[1]);
        let results = self.expand(&bond.result);
        let (pairs, results) = (pairs?, results?);
        let results = self.match_results(&bond.result, results, pairs.len())?;
        let id = RuleId(self.table.rules.len() as u32);
        self.table.rules.push(rule(bond));
        for ((left, right), result) in pairs.into_iter().zip(results) {
            let cell = Cell { strength, result, rule: id };
            match self.table.cell(left, right) {
                None => {
                    self.table.matrix
                        [left.index() * self.table.declarations.len() + right.index()] = cell
                }
                Some(first) if first == cell => {}
                Some(_) => self.table.shadowed.push(Shadowed { left, right, cell }),
            }
        }
        Some(())
    }

    fn expand(&mut self, list: &List<'a>) -> Option<Vec<Category>> {
        self.names.expand(list, &mut self.mistakes)
    }

    fn pairs(&mut self, left: &List<'a>, right: &List<'a>) -> Option<Vec<(Category, Category)>> {
        let (lefts, rights) = (self.expand(left), self.expand(right));
        let (lefts, rights) = (lefts?, rights?);
        self.names.spend(
            lefts.len().saturating_mul(rights.len()),
            left.whole,
            &mut self.mistakes,
        )?;
        Some(
            lefts.iter().flat_map(|&left| rights.iter().map(move |&right| (left, right))).collect(),
        )
    }

    /// One result for each of `count` cases.
    fn match_results(
        &mut self,
        list: &List<'a>,
        results: Vec<Category>,
        count: usize,
    ) -> Option<Vec<Category>> {
        match results[..] {
            [only] => Some(vec![only; count]),
            _ if results.len() == count => Some(results),
            _ => {
                let message = format!(
                    "the result lists {} categories, but the left of the arrow makes {count}",
                    results.len()
                );
                let mistake = Diagnostic::new(message)
                    .help("give one result for all, or one for each, in order");
                self.mistakes.report(list.whole.span, mistake);
                None
            }
        }
    }

    fn directives(&mut self, directives: &[Directive<'a>]) {
        let is_absent =
            |keyword| directives.iter().all(|directive| directive.keyword.text != keyword);
        let (default_errors, default_goals) = (is_absent("@error"), is_absent("@goal"));
        self.table.has_goals = !default_goals;
        for declaration in &mut self.table.declarations {
            declaration.is_error = default_errors && declaration.name == "ERR";
            declaration.is_goal = default_goals;
        }
        for directive in directives {
            self.directive(directive);
        }
        self.table.intended_pairs.sort_unstable();
    }

    fn directive(&mut self, Directive { keyword, lists, pairs }: &Directive<'a>) {
        match (keyword.text, &lists[..], &pairs[..]) {
            ("@error", _, []) => self.mark(lists, |declaration| declaration.is_error = true),
            ("@goal", [_, ..], []) => self.mark(lists, |declaration| declaration.is_goal = true),
            ("@role", [role, lists @ ..], []) if !lists.is_empty() => {
                self.mark(lists, |declaration| {
                    declaration.role.get_or_insert_with(|| role.whole.text.to_owned());
                })
            }
            ("@order", [name], []) if let Some(order) = Order::named(name.whole.text) => {
                self.table.order = order
            }
            ("@claim", _, []) => self.claim(lists),
            ("@intended", ..) => {
                self.mark(lists, |declaration| declaration.is_intended = true);
                for [left, right] in pairs {
                    let pairs = self.pairs(left, right);
                    self.table.intended_pairs.extend(pairs.into_iter().flatten());
                }
            }
            _ => self.mistakes.report(keyword.span, misused_directive(keyword.text)),
        }
    }

    fn claim(&mut self, lists: &[List<'a>]) {
        let claims = self.table.claims.get_or_insert_default();
        for name in lists.iter().flat_map(|list| &list.names) {
            match PROPERTIES.into_iter().find(|known| *known == name.text) {
                Some(property) => claims.push(property),
                None => self
                    .mistakes
                    .report(name.span, Diagnostic::unknown("property", name.text, PROPERTIES)),
            }
        }
    }

    fn law(&mut self, LawLine { sides, relation: word, variables }: &LawLine<'a>) -> Option<Law> {
        let Some(relation) = Relation::ALL.into_iter().find(|own| own.name() == word.text) else {
            let known = Relation::ALL.map(Relation::name);
            self.mistakes.report(word.span, Diagnostic::unknown("relation", word.text, known));
            return None;
        };
        let mut law =
            Law { line: word.line, sides: sides.clone(), relation, variables: Vec::new() };
        for [names, category] in variables {
            let category = self.names.single(category.whole, &mut self.mistakes)?;
            for name in &names.names {
                let mut words =
                    sides.iter().flat_map(|side| side.split(|c: char| !c.is_alphanumeric()));
                if !words.any(|word| word == name.text) {
                    let message = format!("`{}` is not a word of this law", excerpt(name.text));
                    let help =
                        "a variable is letters and digits, with a blank or a symbol on each side";
                    self.mistakes.report(name.span, Diagnostic::new(message).help(help));
                }
                law.variables.push((name.text.to_owned(), category));
            }
        }
        Some(law)
    }

    fn mark(&mut self, lists: &[List<'a>], mut change: impl FnMut(&mut Declaration)) {
        for list in lists {
            for category in self.expand(list).into_iter().flatten() {
                change(&mut self.table.declarations[category.index()]);
            }
        }
    }
}

fn misused_directive(keyword: &str) -> Diagnostic {
    match DIRECTIVES.iter().find(|&&(known, _)| known == keyword) {
        Some((_, form)) => Diagnostic::new(format!("malformed `{keyword}`"))
            .help(format!("write `{form}` on a line of its own")),
        None => Diagnostic::new(format!("unknown directive `{}`", excerpt(keyword)))
            .suggest(keyword, DIRECTIVES.map(|(known, _)| known)),
    }
}

fn plain_rule(whole: TableWord) -> Rule {
    Rule { span: whole.span, line: whole.line, action: None, message: None }
}

fn rule(production: &Production) -> Rule {
    Rule {
        action: production.action.map(action),
        message: production.message.clone(),
        ..plain_rule(production.whole)
    }
}

fn action(name: TableWord) -> ActionName {
    ActionName { name: name.text.to_owned(), span: name.span }
}
