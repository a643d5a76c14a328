//! What the words of a procedure say of it before it runs: its class, statements and variables.
//!
//! A procedure is a block that sees only its own variables and the global ones, and that is parsed
//! when it is called. [`body`](super::body) does that.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::classify::{Sentence, Whereabouts};
use super::lexicon::{Holding, TokenKind};
use super::program::{Program, WordRange};
use super::target;
use crate::array::{Class, deeper};
use crate::dialect::manifest::Parameter;
use crate::eval::{BlockKind, Place};
use crate::front::driver::{self, NameKind, Names, Passage, Unparsed};
use crate::reduce::TokenClass;

/// The registers that a control bracket may need: a result, and a loop's list, length and index.
const TEMPORARIES: u32 = 4;

/// The parts of a procedure's text, in order.
pub(super) enum ProcedurePiece {
    /// A statement, and whether it is inside a control bracket, and so may not run.
    Statement(WordRange, bool),
    /// A separator, or a control word.
    Word(usize),
}

pub(super) fn pieces(program: &Program, inside: WordRange) -> Vec<ProcedurePiece> {
    let (mut pieces, mut start, mut word, mut depth) = (Vec::new(), inside.start, inside.start, 0);
    while word <= inside.end {
        if word < inside.end
            && !matches!(program.words[word].kind, TokenKind::Separator | TokenKind::Control)
        {
            word = program.closer(word).unwrap_or(word) + 1;
            continue;
        }
        pieces.extend((start < word).then_some(ProcedurePiece::Statement(start..word, depth > 0)));
        pieces.extend((word < inside.end).then_some(ProcedurePiece::Word(word)));
        depth += match program.words[word].bracket {
            Some(TokenClass::Open(_)) => 1,
            Some(_) => -1,
            None => 0,
        };
        (start, word) = (word + 1, word + 1);
    }
    pieces
}

/// The parameters that a procedure mentions, each once.
pub(super) fn parameters(program: &Program, inside: WordRange) -> Vec<(String, Parameter)> {
    let names = program.outer(inside).filter(|word| program.kind(*word) == Some(TokenKind::Name));
    let mentioned: HashSet<_> = names.map(|word| program.name(word)).collect();
    let all = program.lexicon.parameters.iter();
    all.filter(|(name, _)| mentioned.contains(name.as_str())).cloned().collect()
}

/// A modifier that mentions no argument runs as soon as it has its operands.
pub(super) fn kind(parameters: &[(String, Parameter)]) -> BlockKind {
    let has = |test: fn(&Parameter) -> bool| parameters.iter().any(|(_, own)| test(own));
    let immediate =
        !has(|own| matches!(own, Parameter::Left | Parameter::Right | Parameter::Nth(_)));
    if has(|own| matches!(own, Parameter::RightOperand(_))) {
        BlockKind::Conjunction { immediate }
    } else if has(|own| matches!(own, Parameter::LeftOperand(_))) {
        BlockKind::Adverb { immediate }
    } else {
        BlockKind::Function
    }
}

pub(super) fn class_of(kind: BlockKind) -> Class {
    match kind {
        BlockKind::Adverb { .. } => Class::Adverb,
        BlockKind::Conjunction { .. } => Class::Conjunction,
        BlockKind::Function | BlockKind::Immediate => Class::Function,
    }
}

/// What a procedure is. One that runs on its operands alone gives what its last statement does.
pub(super) fn holding(program: &Rc<Program>, inside: WordRange, names: &mut impl Names) -> Holding {
    let kind = kind(&parameters(program, inside.clone()));
    let class = class_of(kind);
    let immediate = matches!(
        kind,
        BlockKind::Adverb { immediate: true } | BlockKind::Conjunction { immediate: true }
    );
    let may_give_data = immediate && program.lexicon.has_data_modifiers();
    Holding { class, gives_data: may_give_data && deeper(|| ends_in_data(program, inside, names)) }
}

fn ends_in_data(program: &Rc<Program>, inside: WordRange, outer: &mut dyn Names) -> bool {
    let Passage { statements, parameters, .. } = passage(program, inside);
    let own = parameters.into_iter().map(|own| ((NameKind::Variable, own.name), own.class));
    let (mut names, mut is_data) = (Within { outer, own: own.collect() }, false);
    for statement in statements {
        let Ok(parsed) = driver::parse(&statement, &mut names) else { continue };
        let defined = statement.defines(&parsed).into_iter();
        names.own.extend(defined.map(|(kind, name, class)| ((kind, name), class)));
        let (syntax, lexicon) = (parsed.syntax(&statement), &program.lexicon);
        let root = parsed.tree.root();
        // Whatever no name could hold as it stands is data, unless it is a train.
        is_data = match lexicon.holding(parsed.tree[root].category) {
            Some(holding) => holding.class == Class::Data,
            None => syntax.application(root).is_some(),
        };
    }
    is_data
}

/// The names inside a procedure that is not running.
struct Within<'a> {
    outer: &'a mut dyn Names,
    own: HashMap<(NameKind, String), Class>,
}

impl Names for Within<'_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        self.own
            .get(&(kind, name.into()))
            .copied()
            .unwrap_or_else(|| self.outer.class_of(kind, name))
    }
}

/// The inside of a procedure, for a preview.
pub(super) fn passage(program: &Rc<Program>, inside: WordRange) -> Passage<Sentence> {
    let (mut passage, setting) =
        (Passage::of(Vec::new()), Whereabouts::Procedure(inside.start - 1));
    for (name, parameter) in parameters(program, inside.clone()) {
        passage.parameters.push(match parameter {
            Parameter::LeftOperand(class) | Parameter::RightOperand(class) => {
                driver::BlockInput::likely(&name, class)
            }
            Parameter::Itself => driver::BlockInput::certain(&name, Class::Function),
            _ => driver::BlockInput::certain(&name, Class::Data),
        });
    }
    for piece in pieces(program, inside) {
        match piece {
            ProcedurePiece::Statement(words, _) => {
                passage.statements.push(Sentence::new(program, words, setting))
            }
            ProcedurePiece::Word(word) => {
                passage.separators.extend(program.token(word));
                let names = loop_names(program, word).into_iter().flatten();
                passage
                    .parameters
                    .extend(names.map(|name| driver::BlockInput::certain(&name, Class::Data)));
            }
        }
    }
    passage
}

/// The names of the item and of its index, if the word opens a loop that has them.
pub(super) fn loop_names(program: &Program, word: usize) -> [Option<String>; 2] {
    let keys = program.keys(word);
    let item = keys.loop_variable.as_ref().and_then(|template| {
        let (before, after) = template.get_ref().split_once('*')?;
        Some(program.name(word).strip_prefix(before)?.strip_suffix(after)?.to_owned())
    });
    let index = keys.loop_index.as_ref().zip(item.as_ref());
    let index = index.map(|(template, item)| template.get_ref().replace('*', item));
    [item, index]
}

/// Where the variables of one procedure live. All are in registers, unless the scope is dynamic and
/// makes them globals.
pub(super) struct ProcedureLocals {
    registers: HashMap<String, u32>,
    pub parameters: Vec<(String, Parameter)>,
    /// How many arguments it takes by position, if it takes them so.
    pub arity: Option<u32>,
    /// Those that may be read before they are assigned, and so start with the value of the global.
    pub inherited: Vec<String>,
    /// The first of the [`TEMPORARIES`] of each control bracket, by the word that opens it.
    pub temporaries: HashMap<usize, u32>,
    /// Holds the value of the last statement that ran.
    pub result: Place,
    pub count: u32,
    is_dynamic: bool,
}

impl ProcedureLocals {
    pub fn of(program: &Program, inside: WordRange) -> ProcedureLocals {
        let parameters = parameters(program, inside.clone());
        let position = |(_, own): &(String, Parameter)| {
            if let Parameter::Nth(n) = own { Some(n + 1) } else { None }
        };
        let is_positional = program.lexicon.parameters.iter().any(|own| position(own).is_some());
        let arity = is_positional.then(|| parameters.iter().filter_map(position).fold(1, u32::max));
        let first = kind(&parameters).first_variable();
        let mut locals = ProcedureLocals {
            registers: HashMap::default(),
            arity,
            inherited: Vec::new(),
            temporaries: HashMap::default(),
            result: Place::Register(first),
            count: first + 1 + arity.filter(|arity| *arity > 2).unwrap_or(0),
            parameters,
            is_dynamic: program.lexicon.is_dynamic(),
        };
        if !locals.is_dynamic {
            locals.declare_variables(program, inside.clone());
        }
        for word in program.outer(inside) {
            if program.kind(word) == Some(TokenKind::Control) && program.closer(word).is_some() {
                locals.temporaries.insert(word, locals.count);
                locals.count += TEMPORARIES;
            }
        }
        locals
    }

    fn declare_variables(&mut self, program: &Program, inside: WordRange) {
        // For each name, whether it was surely assigned before any mention that reads it.
        let mut starts_assigned: HashMap<String, bool> = HashMap::default();
        let mut assigned = Vec::new();
        for piece in pieces(program, inside) {
            let (words, may_not_run) = match piece {
                ProcedurePiece::Statement(words, may_not_run) => (words, may_not_run),
                ProcedurePiece::Word(word) => {
                    for name in loop_names(program, word).into_iter().flatten() {
                        starts_assigned.entry(name.clone()).or_insert(true);
                        assigned.push(name);
                    }
                    continue;
                }
            };
            let words: Vec<usize> = program.outer(words).collect();
            // The words are followed from the right, which is not how these run.
            let is_irregular = |word: &usize| {
                program.kind(*word) == Some(TokenKind::AssignRight) || program.opens_control(*word)
            };
            let is_irregular = words.iter().any(is_irregular);
            for &word in words.iter().rev() {
                let names = match program.words[word].kind {
                    TokenKind::Assign => target::names_before(program, word),
                    TokenKind::AssignRight if program.kind(word + 1) == Some(TokenKind::Name) => {
                        vec![program.name(word + 1)]
                    }
                    TokenKind::Name => {
                        starts_assigned.entry(program.name(word).into_owned()).or_insert(false);
                        continue;
                    }
                    _ => continue,
                };
                for name in names {
                    starts_assigned
                        .entry(name.to_string())
                        .or_insert(!may_not_run && !is_irregular);
                    assigned.push(name.into_owned());
                }
            }
        }
        for name in assigned {
            if self.place(&name).is_none() {
                self.inherited.extend((!starts_assigned[&name]).then(|| name.clone()));
                self.registers.insert(name, self.count);
                self.count += 1;
            }
        }
    }

    pub fn parameter(&self, name: &str) -> Option<Parameter> {
        self.parameters.iter().find(|(own, _)| own == name).map(|(_, parameter)| *parameter)
    }

    pub fn place(&self, name: &str) -> Option<Place> {
        match self.parameter(name) {
            _ if self.is_dynamic => None,
            Some(parameter) => self.place_of(parameter),
            None => self.registers.get(name).copied().map(Place::Register),
        }
    }

    /// The register in which a call has a parameter, if a call of this procedure has it.
    pub fn place_of(&self, parameter: Parameter) -> Option<Place> {
        let kind = kind(&self.parameters);
        match parameter {
            Parameter::Left => Some(Place::LEFT),
            Parameter::Right => Some(Place::RIGHT),
            Parameter::Itself => Some(Place::SELF),
            Parameter::LeftOperand(_) => {
                (kind != BlockKind::Function).then_some(Place::LEFT_OPERAND)
            }
            Parameter::RightOperand(_) => {
                matches!(kind, BlockKind::Conjunction { .. }).then_some(Place::RIGHT_OPERAND)
            }
            Parameter::Nth(position) => {
                (Some(position) < self.arity).then(|| self.argument(position))
            }
        }
    }

    /// Two arguments are a left and a right one. More come as a list, and are unpacked.
    pub fn argument(&self, position: u32) -> Place {
        match (self.arity, position, self.result) {
            (Some(3..), _, Place::Register(result)) => Place::Register(result + 1 + position),
            (Some(2), 0, _) => Place::LEFT,
            _ => Place::RIGHT,
        }
    }
}
