//! The runtime of dialects that are only data: a manifest and a table, with no Rust of their own.

mod classify;
mod lower;

use std::rc::Rc;

use classify::{Classifier, Kind, Sentence};

use crate::array::{Class, Result, Value};
use crate::dialect::{Article, Dialect, Interpreter, Mode, Runtime};
use crate::eval::{Core, Frame, Host, Machine};
use crate::front::lower::Syntax;
use crate::primitive::vocabulary;
use crate::reduce::Token;
use crate::source::{Diagnostic, Source, composed};

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: Kind::NAMES,
    actions: lower::ACTIONS,
    primitives: vocabulary::all,
    glossary,
    mistakes,
    // No manifest names this runtime, and it honours every profile.
    leeway: &[],
    start: |dialect, host| Ok(Box::new(Declared::new(dialect, host))),
};

/// What is wrong with a manifest in this runtime's eyes.
fn mistakes(dialect: &Dialect) -> Vec<Diagnostic> {
    let mut mistakes = Vec::new();
    let mut report =
        |error: Diagnostic, span| mistakes.push(error.at(&dialect.manifest_source, span));
    for (keys, rule) in dialect.manifest.tokens.iter().zip(&dialect.rules) {
        let Some(kind) = Kind::of(rule) else {
            continue;
        };
        let place = crate::dialect::manifest::span_of(&keys.kind);
        if keys.category.is_none() && kind.needs_category() {
            report(
                Diagnostic::new(format!("a token of kind `{}` needs a `category`", rule.kind)),
                place,
            );
        }
        if keys.pattern.is_some()
            && matches!(kind, Kind::Primitive | Kind::Argument | Kind::Bracket)
        {
            report(
                Diagnostic::new(format!("a token of kind `{}` cannot have a `pattern`", rule.kind)),
                place,
            );
        }
        for (_, meaning, place) in keys.all_spellings() {
            let error = match kind {
                Kind::Primitive => vocabulary::meaning(meaning).err(),
                Kind::Argument if lower::argument(meaning).is_none() => Some(Diagnostic::unknown(
                    "argument",
                    meaning,
                    lower::ARGUMENTS.map(|(name, _)| name),
                )),
                Kind::Bracket => dialect.bracket(meaning).err(),
                _ => None,
            };
            error.into_iter().for_each(|error| report(error, place));
        }
    }
    mistakes
}

/// Those of the shared primitives that the manifest spells, in its order.
fn glossary(dialect: &Dialect) -> Vec<Article<'_>> {
    let known = vocabulary::all();
    let named = |name| known.iter().copied().filter(move |primitive| primitive.name == name);
    let rules = dialect.manifest.tokens.iter().zip(&dialect.rules);
    rules
        .filter(|(_, rule)| Kind::of(rule) == Some(Kind::Primitive))
        .flat_map(|(keys, _)| keys.all_spellings())
        .map(|(spelling, name, _)| Article {
            spelling,
            name,
            primitives: name.split_whitespace().flat_map(named).collect(),
        })
        .collect()
}

struct Declared {
    dialect: Rc<Dialect>,
    classifier: Classifier,
    /// For each of the scanner's spellings, the primitive or constant that it stands for.
    meanings: Vec<Option<Value>>,
    machine: Machine,
}

impl Declared {
    fn new(dialect: Rc<Dialect>, host: Host) -> Declared {
        let profile = dialect.profile();
        let meanings = dialect.scanner().spellings().iter();
        let meanings =
            meanings.map(|spelling| vocabulary::meaning(&spelling.meaning).ok()).collect();
        let classifier = Classifier::new(dialect.clone());
        Declared { dialect, classifier, meanings, machine: Machine::new(profile, host, ()) }
    }

    fn class(&self, name: &str) -> Class {
        self.machine.global_value(name).map_or(Class::Unset, Value::class)
    }

    fn run_sentence(&mut self, source: &Rc<Source>, sentence: &Sentence) -> Result<()> {
        let tokens = self.classifier.classify(source, sentence, |name| self.class(name))?;
        let tree = self.dialect.reduce(source, &tokens)?;
        let syntax = Syntax { table: self.dialect.table(), tree: &tree, source };
        let mut core = Core::new(source.clone());
        let words = lower::Words { dialect: &self.dialect, sentence, meanings: &self.meanings };
        let root = lower::statement(syntax, words, &mut core, &mut self.machine)?;
        let value = self.machine.evaluate(core, root, &mut Frame::new(None))?;
        if lower::is_quiet(syntax, tree.root()) || matches!(value, Value::Nothing) {
            return Ok(());
        }
        let text = crate::display::Style::default().printed(&value, self.machine.profile.origin)?;
        Ok(self.machine.host.output.write_all(text.as_bytes())?)
    }
}

impl Interpreter for Declared {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        let sentences = self.classifier.sentences(source)?;
        sentences.iter().try_for_each(|sentence| self.run_sentence(source, sentence))
    }

    fn statements(&mut self, source: &Rc<Source>) -> Result<Vec<Vec<Token>>, Diagnostic> {
        let mut defined = foldhash::HashMap::default();
        let mut statements = Vec::new();
        for sentence in self.classifier.sentences(source)? {
            let class = |name: &str| defined.get(name).copied().unwrap_or_else(|| self.class(name));
            let tokens = self.classifier.classify(source, &sentence, class)?;
            if let Ok(tree) = self.dialect.reduce(source, &tokens) {
                let syntax = Syntax { table: self.dialect.table(), tree: &tree, source };
                if let Some((target, value)) = lower::assignment(syntax, tree.root()) {
                    defined.insert(
                        composed(source.slice(tree[target].span)),
                        self.classifier.class_of(tree[value].category),
                    );
                }
            }
            statements.push(tokens);
        }
        Ok(statements)
    }

    fn is_complete(&mut self, text: &str) -> bool {
        let sentences =
            self.classifier.sentences(&Rc::new(Source::new("", text))).unwrap_or_default();
        sentences.last().is_none_or(|sentence| sentence.unclosed == 0)
    }

    fn names(&self) -> Vec<String> {
        let spellings = self.dialect.scanner().spellings().iter().map(|spelling| &*spelling.text);
        let words = spellings.filter(|text| text.starts_with(char::is_alphabetic));
        words.chain(self.machine.globals().map(|(name, _)| name)).map(String::from).collect()
    }

    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        let mut renewed = Declared::new(dialect, Host::new(std::io::sink()));
        std::mem::swap(&mut renewed.machine, &mut self.machine);
        *self = renewed;
        Ok(())
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

#[cfg(test)]
mod tests {
    use crate::front::lower::SHARED_ACTIONS;

    #[test]
    fn the_manual_lists_every_action_as_declared() {
        let manual = include_str!("../../../docs/dialects.md");
        let actions = SHARED_ACTIONS.iter().chain(super::lower::ACTIONS).copied();
        let rows =
            actions.map(|(name, help)| format!("| `{name}` | {} |\n", help.replace('|', "\\|")));
        assert_eq!(rows.filter(|row| !manual.contains(row)).collect::<String>(), "");
    }
}
