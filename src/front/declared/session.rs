//! A running program in a dialect that is only data.

use std::rc::Rc;

use foldhash::HashMap;

use super::classify::Sentence;
use super::lexicon::Lexicon;
use super::meaning::Resolver;
use super::prelude::Prelude;
use super::program::Program;
use super::scope::{HIDDEN, SessionNames};
use super::target;
use crate::array::{Result, Value};
use crate::dialect::{Dialect, Hints, Interpreter, Mode, Preview};
use crate::display::Style;
use crate::eval::{Core, Expr, ExprId, Frame, Host, Machine};
use crate::front::driver::{self, Passage, Previewer, Runnable, Running, Translate};
use crate::scan::Spelling;
use crate::source::{Diagnostic, Location, Source};

/// What the machine keeps for such a dialect.
pub(super) struct Surroundings {
    pub lexicon: Rc<Lexicon>,
    pub prelude: Rc<Prelude>,
    pub style: Style,
    /// The value of each spelling, with its meaning, that has been used.
    meanings: HashMap<(String, String), Value>,
}

impl Surroundings {
    fn new(lexicon: &Rc<Lexicon>) -> Surroundings {
        let (prelude, style) = (Prelude::new(lexicon), lexicon.dialect.manifest.style());
        Surroundings { lexicon: lexicon.clone(), prelude, style, meanings: HashMap::default() }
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
        let (key, own) = ((spelling.to_owned(), meaning.to_owned()), Surroundings::of(machine));
        if let Some(known) = own.meanings.get(&key) {
            return Ok(known.clone());
        }
        let prelude = own.prelude.clone();
        let value = Resolver::new(dialect, &prelude, machine, spelling).meaning(meaning)?;
        machine.state_mut::<Surroundings>().meanings.insert(key, value.clone());
        Ok(value)
    }
}

/// All its state is in the machine, where a procedure that is being parsed can reach it.
pub(super) struct DeclaredSession(Machine);

impl DeclaredSession {
    pub fn new(dialect: Rc<Dialect>, host: Host) -> DeclaredSession {
        DeclaredSession(Surroundings::start(&Lexicon::new(dialect), host))
    }

    fn lexicon(&self) -> &Rc<Lexicon> {
        &Surroundings::of(&self.0).lexicon
    }

    fn run_line(&mut self, sentence: Sentence) -> Result<()> {
        let machine = &mut self.0;
        let value = driver::run(&Line(sentence), machine, &mut Frame::new(None))?;
        if matches!(value, Value::Nothing) {
            return Ok(());
        }
        let text = Surroundings::of(machine).style.printed(&value, machine.profile.origin)?;
        Ok(machine.host.output.write_all(text.as_bytes())?)
    }
}

/// A statement whose value is to be printed, and which has none if it is an assignment.
struct Line(Sentence);

impl Translate for Line {
    fn text(&self) -> &Rc<Source> {
        &self.0.program.source
    }

    fn translate(&self, running: Running, core: &mut Core) -> Result<ExprId> {
        let parsed = driver::parse(&self.0, &mut SessionNames(running.machine))?;
        let root = self.0.lower(&parsed, running.machine, core)?;
        let root = driver::observed(&self.0, &parsed, core, root);
        if target::assignment(parsed.syntax(&self.0), parsed.tree.root()).is_none() {
            return Ok(root);
        }
        let (span, nothing) = (core.span(root), core.constant(Value::Nothing, core.span(root)));
        Ok(core.add(Expr::Sequence(vec![root, nothing]), span))
    }
}

impl Interpreter for DeclaredSession {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        let program = Program::read(self.lexicon(), source)?;
        for words in &program.statements {
            self.run_line(Sentence::new(&program, words.clone())).map_err(|error| {
                let statement = Location { source: source.clone(), span: program.span(words) };
                match program.lexicon.dialect.prelude() {
                    Some(prelude) => error.outside(prelude).at(statement),
                    None => error.at(statement),
                }
            })?;
        }
        Ok(())
    }

    fn preview(&mut self, source: &Rc<Source>, hints: &Hints) -> Preview {
        let mut names = SessionNames(&self.0);
        let mut previewer = Previewer::new(&mut names, hints);
        match Program::read(self.lexicon(), source) {
            Ok(program) => {
                for words in &program.statements {
                    previewer.line(Passage::of(vec![Sentence::new(&program, words.clone())]));
                }
            }
            Err(error) => previewer.refuse(error),
        }
        previewer.finish()
    }

    fn is_complete(&mut self, text: &str) -> bool {
        let program = Program::read(self.lexicon(), &Rc::new(Source::new("", text)));
        !program.is_ok_and(|program| program.is_unfinished)
    }

    fn names(&self) -> Vec<String> {
        let spellings = self.lexicon().dialect.scanner().spellings().iter();
        let words =
            spellings.map(|own| &*own.text).filter(|text| text.starts_with(char::is_alphabetic));
        let globals =
            self.0.globals().map(|(name, _)| name).filter(|name| !name.starts_with(HIDDEN));
        let prelude = Surroundings::of(&self.0).prelude.public_names();
        words.chain(globals).chain(prelude).map(String::from).collect()
    }

    /// A procedure that is already defined keeps the table that it was written under.
    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        *self.0.state_mut() = Surroundings::new(&Lexicon::new(dialect));
        Ok(())
    }

    fn set_meaning(&mut self, spelling: &Spelling, function: Value) -> bool {
        let key = (spelling.text.clone(), spelling.meaning.clone());
        self.0.state_mut::<Surroundings>().meanings.insert(key, function);
        self.0.invalidate_statements();
        true
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.0
    }
}
