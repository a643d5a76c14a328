//! A running program in a dialect that is only data.

use std::cell::Cell;
use std::rc::Rc;

use foldhash::HashMap;

use super::classify::{Sentence, Whereabouts};
use super::dynamic::{self, Hidden};
use super::extension::Extension;
use super::lexicon::{Lexicon, TokenKind};
use super::meaning::MeaningResolver;
use super::prelude::Prelude;
use super::program::Program;
use super::scope::{HIDDEN, SessionNames};
use crate::array::{Result, Value};
use crate::dialect::{Action, Dialect, Hints, Interpreter, Mode, Preview};
use crate::display::Style;
use crate::eval::{Core, Expr, ExprId, Frame, Host, Machine};
use crate::front::driver::{
    self, Passage, Previewer, Runnable, RunningProgram, Translate, Unparsed,
};
use crate::primitive::marked::model::no_value;
use crate::primitive::services::nested_text;
use crate::reduce::{Token, TokenClass};
use crate::scan::Spelling;
use crate::source::{Diagnostic, Location, Source};

/// What the machine keeps for such a dialect.
pub(super) struct Surroundings {
    pub lexicon: Rc<Lexicon>,
    pub prelude: Rc<Prelude>,
    pub style: Style,
    pub hidden: Hidden,
    /// How many texts are being executed, one inside another.
    executions: usize,
    /// For each spelling that has been used, each meaning that it has had and the value of that.
    meanings: HashMap<String, Vec<(String, Value)>>,
}

impl Surroundings {
    fn new(lexicon: &Rc<Lexicon>) -> Surroundings {
        let (prelude, style) = (Prelude::new(lexicon), lexicon.dialect.manifest.style());
        let (hidden, executions, meanings) = Default::default();
        Surroundings { lexicon: lexicon.clone(), prelude, style, hidden, executions, meanings }
    }

    pub fn start(lexicon: &Rc<Lexicon>, host: Host) -> Machine {
        let mut machine = Machine::new(lexicon.dialect.profile(), host, Surroundings::new(lexicon));
        machine.show = |machine, value| {
            let text = Surroundings::of(machine).style.printed(value, machine.profile.origin)?;
            Ok(text.strip_suffix('\n').unwrap_or(&text).to_owned())
        };
        machine.lay_out = Some(|machine, value| {
            Surroundings::of(machine).style.formatted(value, machine.profile.origin)
        });
        machine.execute = |machine, source| {
            let texts: fn(&mut Machine) -> &mut usize =
                |own| &mut own.state_mut::<Surroundings>().executions;
            nested_text(machine, texts, |machine| execute(machine, source))
        };
        machine
    }

    pub fn of(machine: &Machine) -> &Surroundings {
        machine.state()
    }

    /// What a spelling or an action of `dialect` stands for. It is worked out when first asked for.
    pub fn meaning(
        machine: &mut Machine,
        dialect: &Dialect,
        spelling: &str,
        meaning: &str,
    ) -> Result<Value, Diagnostic> {
        let own = Surroundings::of(machine);
        let mut known = own.meanings.get(spelling).into_iter().flatten();
        if let Some((_, value)) = known.rfind(|(own, _)| own == meaning) {
            return Ok(value.clone());
        }
        let prelude = own.prelude.clone();
        let value = MeaningResolver::new(dialect, &prelude, machine, spelling).meaning(meaning)?;
        Surroundings::remember(machine, spelling, meaning, value.clone());
        Ok(value)
    }

    fn remember(machine: &mut Machine, spelling: &str, meaning: &str, value: Value) {
        let known =
            machine.state_mut::<Surroundings>().meanings.entry(spelling.into()).or_default();
        known.retain(|(own, _)| own != meaning);
        known.push((meaning.into(), value));
    }
}

/// How a session shows its values.
pub(crate) fn style(machine: &mut Machine) -> &mut Style {
    &mut machine.state_mut::<Surroundings>().style
}

/// A new session, which has the names of the manifest's library.
pub(crate) fn start(
    dialect: Rc<Dialect>,
    host: Host,
    extension: &'static dyn Extension,
) -> Result<Box<dyn Interpreter>, Diagnostic> {
    let mut machine = Surroundings::start(&Lexicon::new(dialect.clone(), extension), host);
    let prelude = Surroundings::of(&machine).prelude.clone();
    for (name, entry) in &dialect.manifest.library {
        let value = MeaningResolver::new(&dialect, &prelude, &mut machine, name)
            .library_value(entry.get_ref())?;
        machine.set_global(name, value);
    }
    Ok(Box::new(DeclaredSession { machine, has_begun: false }))
}

/// The value of a text's last statement that has one, or of its first if procedures give that.
fn execute(machine: &mut Machine, source: Source) -> Result<Value> {
    let lexicon = Surroundings::of(machine).lexicon.clone();
    let program = Program::read_whole(&lexicon, &Rc::new(source))?;
    let setting =
        if dynamic::is_in_call(machine) { Whereabouts::Executed } else { Whereabouts::TopLevel };
    let mut result = None;
    for words in &program.statements {
        let line = TopLevelLine::new(Sentence::new(&program, words.clone(), setting));
        result = driver::run(&line, machine, &mut Frame::new(None))?.present().or(result);
        if result.is_some() && lexicon.takes_first_result() {
            break;
        }
    }
    Ok(result.unwrap_or_else(no_value))
}

/// Nearly all its state is in the machine, where a procedure that is being parsed can reach it.
struct DeclaredSession {
    machine: Machine,
    has_begun: bool,
}

impl DeclaredSession {
    fn lexicon(&self) -> &Rc<Lexicon> {
        &Surroundings::of(&self.machine).lexicon
    }

    /// Prints the value of a statement, and says whether that was a guard that held.
    fn run_line(&mut self, sentence: Sentence) -> Result<bool> {
        let (machine, line) = (&mut self.machine, TopLevelLine::new(sentence));
        let Some(value) = driver::run(&line, machine, &mut Frame::new(None))?.present() else {
            return Ok(false);
        };
        let text = Surroundings::of(machine).style.printed(&value, machine.profile.origin)?;
        machine.host.output.write_all(text.as_bytes())?;
        Ok(line.is_guard.get())
    }

    /// Whether a statement has the mark of a guard. One that is passed over need not parse.
    fn is_guarded(&self, sentence: &Sentence) -> bool {
        let (program, classified) =
            (&sentence.program, sentence.classify(&mut SessionNames(&self.machine)));
        let is_mark = |(token, word): (&Token, &usize)| match token.class {
            TokenClass::Item(own) => {
                program.kind(*word) == Some(TokenKind::Mark) && program.lexicon.marks_guard(own)
            }
            _ => false,
        };
        classified.is_ok_and(|(tokens, notes)| tokens.iter().zip(&notes.words).any(is_mark))
    }

    fn run_program(&mut self, program: &Rc<Program>) -> Result<()> {
        if !std::mem::replace(&mut self.has_begun, true) {
            program.lexicon.extension.begin(&mut self.machine)?;
        }
        let mut is_unwanted_else = false;
        for words in &program.statements {
            let sentence = Sentence::new(program, words.clone(), Whereabouts::TopLevel);
            if is_unwanted_else {
                is_unwanted_else = self.is_guarded(&sentence);
                continue;
            }
            let has_held = self.run_line(sentence).map_err(|error| {
                let statement =
                    Location { source: program.source.clone(), span: program.span(words) };
                match program.lexicon.dialect.prelude() {
                    Some(prelude) => error.outside(prelude).at(statement),
                    None => error.at(statement),
                }
            })?;
            is_unwanted_else = has_held && program.lexicon.evaluation.next_is_else;
        }
        Ok(())
    }
}

/// A statement outside any procedure, which has no value if it is an assignment.
struct TopLevelLine {
    sentence: Sentence,
    /// Known once it has been parsed.
    is_guard: Cell<bool>,
}

impl TopLevelLine {
    fn new(sentence: Sentence) -> TopLevelLine {
        TopLevelLine { sentence, is_guard: Cell::new(false) }
    }
}

impl Translate for TopLevelLine {
    fn text(&self) -> &Rc<Source> {
        &self.sentence.program.source
    }

    fn translate(&self, running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let sentence = &self.sentence;
        let parsed = driver::parse(sentence, &mut SessionNames(running.machine))?;
        let (syntax, root) = (parsed.syntax(sentence), parsed.tree.root());
        self.is_guard.set(syntax.action(root) == Action::Guard);
        let code = sentence.lower(&parsed, running.machine, core)?;
        let code = driver::observed(sentence, &parsed, core, code);
        if !syntax.is_assignment(root) {
            return Ok(code);
        }
        let (span, nothing) = (core.span(code), core.constant(Value::Nothing, core.span(code)));
        Ok(core.add(Expr::Sequence(vec![code, nothing]), span))
    }
}

impl Interpreter for DeclaredSession {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        let program = Program::read_whole(self.lexicon(), source)?;
        dynamic::leave_all(&mut self.machine)?;
        self.run_program(&program)
            .or_else(|error| dynamic::leave_all(&mut self.machine).and(Err(error)))
    }

    fn preview(&mut self, source: &Rc<Source>, hints: &Hints) -> Preview {
        let mut names = SessionNames(&self.machine);
        let mut previewer = Previewer::new(&mut names, hints);
        match Program::read_whole(self.lexicon(), source) {
            Ok(program) => {
                for words in &program.statements {
                    previewer.line(Passage::of(vec![Sentence::new(
                        &program,
                        words.clone(),
                        Whereabouts::TopLevel,
                    )]));
                }
            }
            Err(error) => previewer.refuse(error),
        }
        previewer.finish()
    }

    fn is_complete(&mut self, text: &str) -> bool {
        !Program::wants_more(self.lexicon(), text)
    }

    fn names(&self) -> Vec<String> {
        let spellings = self.lexicon().dialect.scanner().spellings().iter();
        let words =
            spellings.map(|own| &*own.text).filter(|text| text.starts_with(char::is_alphabetic));
        let globals =
            self.machine.globals().map(|(name, _)| name).filter(|name| !name.starts_with(HIDDEN));
        let prelude = Surroundings::of(&self.machine).prelude.public_names();
        words.chain(globals).chain(prelude).map(String::from).collect()
    }

    /// A procedure that is already defined keeps the table that it was written under.
    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        *self.machine.state_mut() =
            Surroundings::new(&Lexicon::new(dialect, self.lexicon().extension));
        Ok(())
    }

    fn set_meaning(&mut self, spelling: &Spelling, function: Value) -> bool {
        Surroundings::remember(&mut self.machine, &spelling.text, &spelling.meaning, function);
        self.machine.invalidate_statements();
        true
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }
}
