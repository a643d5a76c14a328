//! Classifies a program as running it would, without running it.
//!
//! Statements are taken in order, and each sees what those before it define. A block sees the names
//! that are there when it is called. So one that is given a name waits until a statement uses that
//! name, or else until the end, and one inside another waits for the end of the outer one.

mod foreseen;
mod search;

use foldhash::HashMap;
use foreseen::Foreseen;

use super::{Definition, NameKind, Names, Parsed, Refusal, Unparsed};
use crate::array::Class;
use crate::dialect::{ClassSearch, Hints, Preview};
use crate::reduce::Token;
use crate::source::Diagnostic;

/// Statements that follow one another: a line, or the inside of a block.
pub(crate) struct Passage<S> {
    pub statements: Vec<S>,
    /// The tokens that are drawn between the statements.
    pub separators: Vec<Token>,
    /// The names that a call of the block defines.
    pub parameters: Vec<BlockInput>,
}

impl<S> Passage<S> {
    pub fn of(statements: Vec<S>) -> Passage<S> {
        Passage { statements, separators: Vec::new(), parameters: Vec::new() }
    }
}

/// An argument or an operand of a block.
pub(crate) struct BlockInput {
    pub name: String,
    pub class: Class,
    /// If not, the class is only the likeliest.
    pub is_certain: bool,
}

impl BlockInput {
    pub fn certain(name: &str, class: Class) -> BlockInput {
        BlockInput { name: name.into(), class, is_certain: true }
    }

    pub fn likely(name: &str, class: Class) -> BlockInput {
        BlockInput { name: name.into(), class, is_certain: false }
    }
}

/// Is handed a program's lines in order, and makes its [`Preview`].
pub(crate) struct Previewer<'a, S> {
    names: Foreseen<'a>,
    search: ClassSearch,
    /// How many more tokens the search for classes may reduce.
    budget: usize,
    /// The tokens of each line so far, or `None` once a statement in it has none.
    lines: Vec<Option<Vec<Token>>>,
    errors: Vec<Diagnostic>,
    /// The blocks outside all others. Each is taken out when its turn comes.
    blocks: Vec<Option<WaitingBlock<S>>>,
    /// For each namespace that is open, how many blocks came before it.
    namespaces: Vec<usize>,
    /// What the use of each name would set going.
    waiting: HashMap<String, Vec<Called>>,
    /// By the name of a modifier and of its parameter, the class of the first such operand.
    operands: HashMap<(String, String), Class>,
}

/// A block that is yet to be classified.
struct WaitingBlock<S> {
    passage: Passage<S>,
    /// The line in which it is drawn. With none, each of its statements is a line.
    line: Option<usize>,
    /// The function or modifier that its statement defines.
    owner: Option<String>,
}

/// What a statement sets going: a block by its index, or whatever waits for a name.
enum Called {
    Block(usize),
    Name(String),
}

impl<'a, S: Unparsed> Previewer<'a, S> {
    /// `session` has the names that exist before the program starts.
    pub fn new(session: &'a mut dyn Names, hints: &'a Hints) -> Previewer<'a, S> {
        Previewer {
            names: Foreseen::new(session, &hints.stated),
            search: hints.search,
            budget: search::BUDGET,
            lines: Vec::new(),
            errors: Vec::new(),
            blocks: Vec::new(),
            namespaces: Vec::new(),
            waiting: HashMap::default(),
            operands: HashMap::default(),
        }
    }

    /// Takes the next statements of the program, which are drawn as one tree.
    pub fn line(&mut self, passage: Passage<S>) {
        let line = self.new_line(passage.separators);
        for statement in &passage.statements {
            let (definitions, blocks) = self.statement(statement, line, false);
            let used = self.names.take_used().into_iter().map(Called::Name);
            let blocks = blocks.into_iter().map(|block| self.keep(block));
            let mut called: Vec<Called> = blocks.chain(used).collect();
            if let Some(name) = owner(&definitions) {
                self.waiting.entry(name).or_default().append(&mut called);
            }
            // A block may read what its own statement assigns, but not in place of an old value.
            for definition in &definitions {
                self.names.define_if_new(definition);
            }
            self.call(called);
            definitions.into_iter().for_each(|definition| self.names.define(definition));
        }
    }

    /// Takes a definition that is a form of its own, not an assignment. Each statement of its
    /// body is drawn by itself.
    pub fn function(&mut self, kind: NameKind, name: &str, body: Passage<S>) {
        self.names.define((kind, name.into(), Class::Function));
        let block = self.keep(WaitingBlock { passage: body, line: None, owner: None });
        self.waiting.entry(name.into()).or_default().push(block);
    }

    /// Takes a form that only defines a name, or that takes its definition away.
    pub fn define(&mut self, definition: Definition) {
        self.names.define(definition);
    }

    /// Starts a stretch of lines whose definitions are the members of a namespace.
    pub fn enter_namespace(&mut self) {
        self.names.enter(Vec::new());
        self.namespaces.push(self.blocks.len());
    }

    /// Ends the latest such stretch, if one is open.
    pub fn leave_namespace(&mut self) {
        if let Some(first_block) = self.namespaces.pop() {
            self.call_blocks_from(first_block);
            self.names.leave_as_members();
        }
    }

    /// Takes the reason why some of the program could not be cut into statements.
    pub fn refuse(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    pub fn finish(mut self) -> Preview {
        self.call_blocks_from(0);
        let mut lines: Vec<Vec<Token>> = self.lines.into_iter().flatten().collect();
        lines.retain(|tokens| !tokens.is_empty());
        for tokens in &mut lines {
            tokens.sort_by_key(|token| token.span);
        }
        lines.sort_by_key(|tokens| tokens[0].span.start);
        self.errors.sort_by_key(|error| error.location().map(|place| place.span.start));
        let (assumed, heeded) = self.names.finish();
        Preview { lines, errors: self.errors, assumed, heeded }
    }

    fn new_line(&mut self, tokens: Vec<Token>) -> usize {
        self.lines.push(Some(tokens));
        self.lines.len() - 1
    }

    fn keep(&mut self, block: WaitingBlock<S>) -> Called {
        self.blocks.push(Some(block));
        Called::Block(self.blocks.len() - 1)
    }

    fn call_blocks_from(&mut self, first: usize) {
        self.call((first..self.blocks.len()).rev().map(Called::Block).collect());
    }

    fn call(&mut self, mut called: Vec<Called>) {
        while let Some(next) = called.pop() {
            match next {
                Called::Name(name) => called.extend(self.waiting.remove(&name).unwrap_or_default()),
                Called::Block(index) => {
                    if let Some(block) = self.blocks[index].take() {
                        self.block(block);
                        called.extend(self.names.take_used().into_iter().map(Called::Name));
                    }
                }
            }
        }
    }

    /// Classifies a block and all those inside it, which may be too deep for recursion.
    fn block(&mut self, outermost: WaitingBlock<S>) {
        let mut pending = vec![Some(outermost)];
        while let Some(next) = pending.pop() {
            let Some(WaitingBlock { mut passage, line, owner }) = next else {
                self.names.leave();
                continue;
            };
            for parameter in passage.parameters.iter_mut().filter(|own| !own.is_certain) {
                let key = (owner.clone().unwrap_or_default(), parameter.name.clone());
                if let Some(class) = self.operands.get(&key) {
                    *parameter = BlockInput::certain(&key.1, *class);
                }
            }
            self.names.enter(passage.parameters);
            pending.push(None);
            if let Some(tokens) = line.and_then(|line| self.lines[line].as_mut()) {
                tokens.extend(passage.separators);
            }
            for statement in &passage.statements {
                let line = line.unwrap_or_else(|| self.new_line(Vec::new()));
                let (definitions, blocks) = self.statement(statement, line, true);
                definitions.into_iter().for_each(|definition| self.names.define(definition));
                pending.extend(blocks.into_iter().map(Some));
            }
        }
    }

    /// Adds a statement's tokens to its line. If they do not reduce, the drawing will say so.
    fn statement(
        &mut self,
        statement: &S,
        line: usize,
        is_in_block: bool,
    ) -> (Vec<Definition>, Vec<WaitingBlock<S>>) {
        let may_search = self.search == ClassSearch::Everywhere
            || self.search == ClassSearch::InBlocks && is_in_block;
        let budget = if may_search { &mut self.budget } else { &mut 0 };
        let outcome = search::parse(statement, &mut self.names, budget);
        let parsed = outcome.as_ref().ok();
        let definitions = parsed.map(|parsed| statement.defines(parsed));
        self.names.settle(definitions.as_deref());
        let definitions = definitions.unwrap_or_default();
        for (modifier, operand) in parsed.into_iter().flat_map(|own| statement.operands(own)) {
            self.operands.entry((modifier, operand.name)).or_insert(operand.class);
        }
        let inside =
            |passage| WaitingBlock { passage, line: Some(line), owner: owner(&definitions) };
        let blocks = statement.blocks(parsed).into_iter().map(inside).collect();
        let tokens = match outcome {
            Ok(Parsed { tokens, .. }) | Err(Refusal::Unreduced(tokens, _)) => Ok(tokens),
            Err(Refusal::Unclassified(error)) => Err(error),
        };
        match (tokens, &mut self.lines[line]) {
            (Ok(tokens), Some(line)) if line.is_empty() => *line = tokens,
            (Ok(tokens), Some(line)) => line.extend(tokens),
            (Ok(_), None) => {}
            (Err(error), line) => {
                *line = None;
                self.errors.push(error);
            }
        }
        (definitions, blocks)
    }
}

/// The name that a statement defines last, unless that is data.
fn owner(definitions: &[Definition]) -> Option<String> {
    definitions.last().filter(|(.., class)| *class != Class::Data).map(|(_, name, _)| name.clone())
}
