//! A table as an unambiguous grammar, in the W3C's EBNF.
//!
//! Each state of the table's minimal automaton that leads to a goal is a nonterminal. A tree has one
//! state and a text has one tree, so a text has one derivation. Alternatives that differ in one
//! symbol are written together, with a rule for the choice.

use std::collections::{BTreeMap, BTreeSet};

use crate::lab::Grammar;
use crate::lab::automaton::{Automaton, State};
use crate::reduce::TokenClass;
use crate::source::Diagnostic;
use crate::table::{BracketId, Category, Table};

const WIDTH: usize = 100;

type StateSet = BTreeSet<State>;

/// One way to make a state. A choice of no states stands for empty brackets.
enum Alternative {
    Tokens(Category),
    Brackets(BracketId, StateSet),
    Bond(StateSet, StateSet),
}

struct EbnfWriter<'a> {
    table: &'a Table,
    automaton: &'a Automaton,
    taken: BTreeSet<String>,
    states: Vec<String>,
    choices: BTreeMap<StateSet, String>,
    /// The rules for the tokens of each category that has several.
    tokens: Vec<String>,
}

/// The grammar of the trees that a table accepts, unless it would have more than so many symbols.
pub(crate) fn export(table: &Table, max_symbols: usize) -> Result<String, Diagnostic> {
    let name = table.source().name();
    let automaton = Automaton::new(table, table.order()).map_err(|_| {
        Diagnostic::new(format!("the automaton of {name} is too large to build"))
            .help("a table with fewer goals, or with the other order, may have a smaller one")
    })?;
    let automaton = automaton.pruned(table);
    let goals: StateSet =
        automaton.states().filter(|&state| table.is_goal(automaton.category(state))).collect();
    if goals.is_empty() {
        return Err(Diagnostic::new(format!("{name} accepts no expression, so it has no grammar")));
    }
    let alternatives = alternatives(table, &automaton);
    let symbols = symbols(&alternatives);
    if symbols > max_symbols {
        let message = format!("the grammar has {symbols} symbols, which is too many to be of use");
        return Err(Diagnostic::new(message).help("`--max-cells` raises the limit"));
    }
    let examples = examples(table, &automaton, &alternatives);
    let (taken, states, choices, tokens) = Default::default();
    let mut writer = EbnfWriter { table, automaton: &automaton, taken, states, choices, tokens };
    let start = writer.fresh("expression");
    writer.states = automaton
        .states()
        .map(|state| writer.state_name(state, &examples[state.index()]))
        .collect();

    let mut states: Vec<State> = automaton.states().collect();
    states.sort_by_key(|&state| automaton.category(state));
    let (grammar, mut rules) = (Grammar::new(name, table), String::new());
    for state in states {
        let bodies: Vec<String> =
            alternatives[state.index()].iter().map(|way| writer.alternative(state, way)).collect();
        let example = comment(&grammar.spell(&examples[state.index()].tokens));
        rules += &format!("\n{example}\n{}", rule(&writer.states[state.index()], &bodies, true));
    }
    let members = writer
        .choices
        .get(&goals)
        .map_or_else(|| writer.members(&goals), |name| vec![name.clone()]);
    let (goals, choices) = (rule(&start, &members, false), writer.choice_rules());
    let title = comment(&format!(
        "The trees of {name}, with @order {}. Each rule follows its shortest text.",
        table.order().name()
    ));
    let sections = [("Choices", choices), ("Tokens", writer.tokens.concat())];
    let sections = sections
        .iter()
        .filter(|section| !section.1.is_empty())
        .map(|(title, rules)| format!("\n{}\n{rules}", comment(title)));
    Ok(format!("{title}\n\n{goals}{rules}{}", sections.collect::<String>()))
}

/// The size of the grammar before its choices are written in terms of each other.
fn symbols(alternatives: &[Vec<Alternative>]) -> usize {
    let uses = alternatives.iter().flatten().flat_map(|way| match way {
        Alternative::Tokens(_) => vec![],
        Alternative::Brackets(_, choice) => vec![choice],
        Alternative::Bond(lefts, rights) => vec![lefts, rights],
    });
    let uses: Vec<&StateSet> = uses.collect();
    uses.len() + BTreeSet::from_iter(uses).into_iter().map(StateSet::len).sum::<usize>()
}

/// For each state, the ways to make it, of which no two make the same tree.
fn alternatives(table: &Table, automaton: &Automaton) -> Vec<Vec<Alternative>> {
    let mut ways: Vec<Vec<Alternative>> = automaton.states().map(|_| Vec::new()).collect();
    for category in
        table.categories().filter(|&category| !table.declaration(category).tokens.is_empty())
    {
        automaton
            .leaf(category)
            .into_iter()
            .for_each(|leaf| ways[leaf.index()].push(Alternative::Tokens(category)));
    }
    for bracket in table.brackets() {
        let made = |content| automaton.leaf(table.enclose(bracket, content)?);
        let mut contents: BTreeMap<State, StateSet> = BTreeMap::new();
        for state in automaton.states() {
            made(Some(automaton.category(state)))
                .into_iter()
                .for_each(|leaf| _ = contents.entry(leaf).or_default().insert(state));
        }
        for (leaf, choice) in
            contents.into_iter().chain(made(None).map(|leaf| (leaf, StateSet::new())))
        {
            ways[leaf.index()].push(Alternative::Brackets(bracket, choice));
        }
    }
    let mut rights: BTreeMap<[State; 2], StateSet> = BTreeMap::new();
    for join in automaton.joins() {
        rights.entry([join.parent, join.children[0]]).or_default().insert(join.children[1]);
    }
    let mut lefts: BTreeMap<(State, StateSet), StateSet> = BTreeMap::new();
    for ([parent, left], rights) in rights {
        lefts.entry((parent, rights)).or_default().insert(left);
    }
    for ((parent, rights), lefts) in lefts {
        ways[parent.index()].push(Alternative::Bond(lefts, rights));
    }
    ways
}

/// A shortest text of a state, and the states of its two parts if it is a bond.
#[derive(Clone, Default)]
struct ShortestText {
    tokens: Vec<TokenClass>,
    parts: Option<[State; 2]>,
}

fn examples(
    table: &Table,
    automaton: &Automaton,
    alternatives: &[Vec<Alternative>],
) -> Vec<ShortestText> {
    /// A text may double with each category, and only its start is of use.
    const LONGEST: usize = 200;
    let mut examples: Vec<Option<ShortestText>> = vec![None; automaton.states().len()];
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for state in automaton.states() {
            let shortest = |choice: &StateSet| {
                let known = choice.iter().filter_map(|&state| {
                    Some((state, &examples[state.index()].as_ref()?.tokens[..]))
                });
                known.min_by_key(|(_, tokens)| tokens.len())
            };
            let example = |way: &Alternative| {
                let (mut tokens, parts) = match way {
                    Alternative::Tokens(category) => (vec![TokenClass::Item(*category)], None),
                    Alternative::Brackets(bracket, choice) => {
                        let inside = if choice.is_empty() { &[] } else { shortest(choice)?.1 };
                        let close = table.closer(&table[*bracket].close)?;
                        (
                            [&[TokenClass::Open(*bracket)], inside, &[TokenClass::Close(close)]]
                                .concat(),
                            None,
                        )
                    }
                    Alternative::Bond(lefts, rights) => {
                        let (left, right) = (shortest(lefts)?, shortest(rights)?);
                        ([left.1, right.1].concat(), Some([left.0, right.0]))
                    }
                };
                tokens.truncate(LONGEST);
                Some(ShortestText { tokens, parts })
            };
            let length = |example: &Option<ShortestText>| {
                example.as_ref().map_or(usize::MAX, |example| example.tokens.len())
            };
            let best = alternatives[state.index()].iter().map(example).min_by_key(length).flatten();
            if length(&best) < length(&examples[state.index()]) {
                (examples[state.index()], is_growing) = (best, true);
            }
        }
    }
    examples.into_iter().map(Option::unwrap_or_default).collect()
}

impl EbnfWriter<'_> {
    /// A name that is like this one, is well formed, and is not yet taken.
    fn fresh(&mut self, wanted: &str) -> String {
        let plain: String =
            wanted.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        let numbered = (2..).map(|number| format!("{plain}_{number}"));
        let mut names = [plain.clone()].into_iter().chain(numbered);
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    fn category_name(&self, state: State) -> &str {
        self.table.category_name(self.automaton.category(state))
    }

    /// The category, and if that has several states, how the shortest text of this one is made.
    fn state_name(&mut self, state: State, example: &ShortestText) -> String {
        let (automaton, category) = (self.automaton, self.category_name(state));
        let is_alone = automaton
            .states()
            .filter(|&other| automaton.category(other) == automaton.category(state))
            .count()
            == 1;
        let name = match example.parts {
            _ if is_alone => category.to_owned(),
            Some([left, right]) if automaton.leaf(automaton.category(state)) != Some(state) => {
                let cell = self.table.cell(automaton.category(left), automaton.category(right));
                match cell.and_then(|cell| self.table.action(cell.rule)) {
                    Some(action) => format!("{category}_{action}"),
                    None => format!(
                        "{category}_of_{}_{}",
                        self.category_name(left),
                        self.category_name(right)
                    ),
                }
            }
            _ => format!("{category}_item"),
        };
        self.fresh(&name)
    }

    fn alternative(&mut self, state: State, way: &Alternative) -> String {
        let (table, name) = (self.table, self.states[state.index()].clone());
        let mut choose =
            |choice: &StateSet, place: &str| self.choice(choice, &format!("{place}_{name}"));
        match way {
            Alternative::Tokens(category) => {
                let tokens: Vec<String> =
                    table.declaration(*category).tokens.iter().map(|token| quoted(token)).collect();
                if let [only] = &tokens[..] {
                    return only.clone();
                }
                let name = self.fresh(&format!("{}_token", table.category_name(*category)));
                self.tokens.push(rule(&name, &tokens, false));
                name
            }
            Alternative::Brackets(bracket, choice) => {
                let inside =
                    if choice.is_empty() { String::new() } else { choose(choice, "inside") + " " };
                format!(
                    "{} {inside}{}",
                    quoted(&table[*bracket].open),
                    quoted(&table[*bracket].close)
                )
            }
            Alternative::Bond(lefts, rights) => {
                format!("{} {}", choose(lefts, "left_of"), choose(rights, "right_of"))
            }
        }
    }

    /// `any_A` is every state of A, and `some_A_F` is some of those of A and F. A choice among
    /// many categories is named for the `place` where it is first needed.
    fn choice(&mut self, choice: &StateSet, place: &str) -> String {
        const MOST_NAMED: usize = 3;
        if let Some(only) = choice.first().filter(|_| choice.len() == 1) {
            return self.states[only.index()].clone();
        }
        if let Some(known) = self.choices.get(choice) {
            return known.clone();
        }
        let automaton = self.automaton;
        let categories: BTreeSet<Category> =
            choice.iter().map(|&state| automaton.category(state)).collect();
        let is_whole = automaton
            .states()
            .filter(|&state| categories.contains(&automaton.category(state)))
            .count()
            == choice.len();
        let mut words = vec![if is_whole { "any" } else { "some" }];
        words.extend(categories.iter().map(|&category| self.table.category_name(category)));
        let wanted = if categories.len() > MOST_NAMED { place.to_owned() } else { words.join("_") };
        let name = self.fresh(&wanted);
        self.choices.insert(choice.clone(), name.clone());
        name
    }

    /// The states of a choice, with the largest smaller choices standing for those that they hold.
    fn members(&self, choice: &StateSet) -> Vec<String> {
        let mut parts: Vec<(&StateSet, &String)> = self
            .choices
            .iter()
            .filter(|(part, _)| part.len() < choice.len() && part.is_subset(choice))
            .collect();
        parts.sort_by_key(|(part, _)| std::cmp::Reverse(part.len()));
        let (mut rest, mut members) = (choice.clone(), Vec::new());
        for (part, name) in parts {
            if part.is_subset(&rest) {
                rest.retain(|state| !part.contains(state));
                members.push(name.clone());
            }
        }
        members.extend(rest.iter().map(|state| self.states[state.index()].clone()));
        members
    }

    fn choice_rules(&self) -> String {
        let by_name: BTreeMap<&String, &StateSet> =
            self.choices.iter().map(|(choice, name)| (name, choice)).collect();
        by_name.into_iter().map(|(name, choice)| rule(name, &self.members(choice), false)).collect()
    }
}

/// A rule, with a line for each alternative, or with as many on a line as fit.
fn rule(name: &str, bodies: &[String], is_spread: bool) -> String {
    let (indent, mut lines) = (name.chars().count() + 3, vec![format!("{name} ::=")]);
    for (index, body) in bodies.iter().enumerate() {
        let last = lines.len() - 1;
        if index == 0 {
            lines[last] += &format!(" {body}");
        } else if is_spread || lines[last].chars().count() + body.chars().count() + 3 > WIDTH {
            lines.push(format!("{:indent$}| {body}", ""));
        } else {
            lines[last] += &format!(" | {body}");
        }
    }
    lines.join("\n") + "\n"
}

fn quoted(token: &str) -> String {
    if token.contains('"') && !token.contains('\'') {
        format!("'{token}'")
    } else {
        format!("\"{}\"", token.replace('"', "\"\""))
    }
}

fn comment(text: &str) -> String {
    format!("/* {} */", text.replace("*/", "* /"))
}
