//! Running lines and blocks.
//!
//! A block sees the names of whichever block called it. So every name is one global variable, and
//! a block that defines it puts the old value back when it returns.

use std::rc::Rc;

use super::classify::Lexicon;
use super::display::{self, Notation};
use super::line::{Line, Setting};
use super::program::{Program, Words};
use crate::array::{Result, Value};
use crate::eval::{
    BlockDefinition, BlockKind, Closure, Core, Expr, ExprId, Frame, Machine, Native, Place,
};
use crate::front::driver::{self, Globals, Running, Translate};
use crate::primitive::marked::model::no_value;
use crate::source::Source;

/// What the machine keeps for this dialect.
pub(super) struct AyrState {
    pub lexicon: Rc<Lexicon>,
    pub notation: Notation,
    /// The values that running blocks have hidden with definitions of their own.
    hidden: Vec<(Place, Value)>,
}

impl AyrState {
    pub fn new(lexicon: Lexicon) -> AyrState {
        AyrState { lexicon: Rc::new(lexicon), notation: Notation::Ayr, hidden: Vec::new() }
    }
}

/// Runs a program, and prints the value of each line that has one.
pub(super) fn run(machine: &mut Machine, program: &Rc<Program>) -> Result<()> {
    let lexicon = &machine.state::<AyrState>().lexicon.clone();
    let mut is_unwanted_else = false;
    for words in program.lines(program.all()) {
        let line = Line { lexicon, program, words, setting: Setting::TopLevel };
        let is_conditional = line.is_conditional(&mut Globals(machine))?;
        if is_unwanted_else {
            is_unwanted_else = is_conditional;
        } else if let Some(value) = driver::run(&line, machine, &mut Frame::new(None))?.present() {
            display::print(machine, &value).map_err(|error| error.at(line.location()))?;
            is_unwanted_else = is_conditional;
        }
    }
    Ok(())
}

/// The value of the first line of a text that has one. Its definitions are the caller's.
pub(super) fn evaluate(machine: &mut Machine, source: Source) -> Result<Value> {
    let lexicon = &machine.state::<AyrState>().lexicon.clone();
    let program = &Rc::new(Program::read(lexicon, Rc::new(source))?);
    let setting = match machine.state::<AyrState>().hidden.is_empty() {
        true => Setting::TopLevel,
        false => Setting::EvaluatedInBlock,
    };
    for words in program.lines(program.all()) {
        let line = Line { lexicon, program, words, setting };
        if let Some(value) = driver::run(&line, machine, &mut Frame::new(None))?.present() {
            return Ok(value);
        }
    }
    Ok(no_value())
}

/// Gives a variable a value until the running block returns.
pub(super) fn define_locally(machine: &mut Machine, place: Place, value: Value) {
    let old = machine.replace(&mut Frame::new(None), place, value);
    machine.state_mut::<AyrState>().hidden.push((place, old));
}

/// The function that the block opening at a word stands for.
pub(super) fn block(
    machine: &mut Machine,
    program: &Rc<Program>,
    opener: usize,
    name: Option<Rc<str>>,
) -> Value {
    let body = body(program, opener, name);
    let (x, y) = (machine.global("x"), machine.global("y"));
    Native::value("a block", move |machine, left, right| {
        let outer = machine.state::<AyrState>().hidden.len();
        define_locally(machine, y, right);
        if let Some(left) = left {
            define_locally(machine, x, left);
        }
        let result = machine.call(&body, None, Value::Int(0));
        restore(machine, outer);
        result
    })
}

fn restore(machine: &mut Machine, kept: usize) {
    loop {
        let hidden = &mut machine.state_mut::<AyrState>().hidden;
        let Some((place, value)) = (hidden.len() > kept).then(|| hidden.pop()).flatten() else {
            return;
        };
        machine.store(&mut Frame::new(None), place, value);
    }
}

/// Runs the lines of a block in turn, until one returns.
fn body(program: &Rc<Program>, opener: usize, name: Option<Rc<str>>) -> Value {
    let words = program.body(opener);
    let span = program.words[opener].span.to(program.words[words.end].span);
    let mut core = Core::new(program.source.clone());
    let mut steps = Vec::new();
    for words in program.lines(words) {
        let span = program.words[words.start].span.to(program.words[words.end - 1].span);
        let statement = driver::defer(LineOfBlock { program: program.clone(), words, opener });
        steps.push(core.add(Expr::Deferred { statement, escape: None }, span));
    }
    steps.push(core.constant(no_value(), span));
    let steps = core.add(Expr::Sequence(steps), span);
    let definition = BlockDefinition::new(BlockKind::Function, span, steps);
    let id = core.add_block(BlockDefinition { name, ..definition });
    let block = core.into_block(id);
    Value::Closure(Rc::new(Closure { block, scope: None }))
}

/// It is parsed by whichever table the session has when it runs.
struct LineOfBlock {
    program: Rc<Program>,
    words: Words,
    opener: usize,
}

impl Translate for LineOfBlock {
    fn text(&self) -> &Rc<Source> {
        &self.program.source
    }

    fn translate(&self, running: Running, core: &mut Core) -> Result<ExprId> {
        let lexicon = &running.machine.state::<AyrState>().lexicon.clone();
        let (words, setting) = (self.words.clone(), Setting::Block(self.opener));
        Line { lexicon, program: &self.program, words, setting }.translate(running, core)
    }
}
