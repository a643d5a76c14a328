//! A record of the statements that ran, each with the categories that it ran with.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{Parsed, Unparsed};
use crate::array::Value;
use crate::dialect::{Dialect, Hints, Interpreter};
use crate::eval::{Core, Expr, ExprId, Host, Operation};
use crate::reduce::{Token, TokenClass};
use crate::source::{Diagnostic, Source, Span};
use crate::table::Table;

/// Makes the code of a statement report to the dialect's [`Journal`], if it has one. The report
/// comes when the code runs, since a statement may be parsed ahead and never reached.
pub(crate) fn observed<S: Unparsed>(
    statement: &S,
    parsed: &Parsed<S::Notes>,
    core: &mut Core,
    root: ExprId,
) -> ExprId {
    let Some(observer) = statement.dialect().observer() else {
        return root;
    };
    let (source, span) = (statement.source().clone(), core.span(root));
    let unreported = RefCell::new(Some(parsed.tokens.clone()));
    let report = Operation::new(move |_, _, _| {
        unreported.take().into_iter().for_each(|tokens| observer(&source, &tokens));
        Ok(Value::Nothing)
    });
    let report = core.add(Expr::intrinsic(report, Vec::new()), span);
    core.add(Expr::Sequence(vec![report, root]), span)
}

/// Reports a statement of a program that is parsed as a whole before any of it runs.
pub(crate) fn report<S: Unparsed>(statement: &S, parsed: &Parsed<S::Notes>) {
    if let Some(observer) = statement.dialect().observer() {
        observer(statement.source(), &parsed.tokens);
    }
}

/// Hears of each statement that a dialect runs, for as long as it is kept.
pub(crate) struct Journal {
    dialect: Rc<Dialect>,
    texts: Rc<RefCell<Texts>>,
    /// A session that runs nothing, for previews. The one that is running is not free to be asked.
    idle: Box<dyn Interpreter>,
}

/// The texts that have run: the program, what it has loaded, and what it has evaluated.
#[derive(Default)]
struct Texts {
    all: Vec<JournalText>,
    by_address: HashMap<*const Source, usize>,
    /// A loop may evaluate the same text many times, as a new source each time.
    by_content: HashMap<String, usize>,
}

/// One text, and what has run of it.
struct JournalText {
    source: Rc<Source>,
    seen: HashSet<Vec<(Span, TokenClass)>>,
    /// The statements that have not been taken yet.
    fresh: Vec<Vec<Token>>,
    /// Its preview, which says how statements are put together in a drawing.
    lines: Option<Vec<Vec<Token>>>,
}

impl Journal {
    pub fn keep(dialect: &Rc<Dialect>) -> Result<Journal, Diagnostic> {
        let idle = dialect.start(Host::new(io::sink()))?;
        let texts = Rc::new(RefCell::new(Texts::default()));
        let shared = texts.clone();
        let observer =
            move |source: &Rc<Source>, tokens: &[Token]| shared.borrow_mut().add(source, tokens);
        dialect.set_observer(Some(Rc::new(observer)));
        Ok(Journal { dialect: dialect.clone(), texts, idle })
    }

    pub fn table(&self) -> &Table {
        self.dialect.table()
    }

    /// The statements that have run since this was last asked, once for each way that they parsed.
    /// They are put together as `parse` would draw them: a block has its statements inside it.
    /// What was never reached in such a line is as the preview has it.
    pub fn take_lines(&mut self) -> Vec<(Rc<Source>, Vec<Vec<Token>>)> {
        let (dialect, texts) = (&self.dialect, &mut self.texts.borrow_mut().all);
        let take = |text: &mut JournalText| {
            let preview = || self.idle.preview(&text.source, &Hints::default()).lines;
            let (lines, ran) =
                (text.lines.get_or_insert_with(preview), std::mem::take(&mut text.fresh));
            let parses = |tokens: &[Token]| dialect.reduce(&text.source, tokens).is_ok();
            (text.source.clone(), assemble(lines, ran, parses))
        };
        texts.iter_mut().filter(|text| !text.fresh.is_empty()).map(take).collect()
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.dialect.set_observer(None);
    }
}

impl Texts {
    fn add(&mut self, source: &Rc<Source>, tokens: &[Token]) {
        let index = self.by_address.get(&Rc::as_ptr(source)).copied().unwrap_or_else(|| {
            *self.by_content.entry(source.text().into()).or_insert_with(|| {
                let (seen, fresh, lines) = Default::default();
                self.by_address.insert(Rc::as_ptr(source), self.all.len());
                self.all.push(JournalText { source: source.clone(), seen, fresh, lines });
                self.all.len() - 1
            })
        });
        let text = &mut self.all[index];
        if text.seen.insert(tokens.iter().map(|token| (token.span, token.class)).collect()) {
            text.fresh.push(tokens.to_vec());
        }
    }
}

/// Lays the statements that `ran` over the previewed `lines` that hold them.
fn assemble(
    lines: &[Vec<Token>],
    ran: Vec<Vec<Token>>,
    parses: impl Fn(&[Token]) -> bool,
) -> Vec<Vec<Token>> {
    let (mut by_line, mut drawn) = (BTreeMap::<usize, Vec<_>>::new(), Vec::new());
    for statement in ran {
        let span = extent(&statement);
        let line = lines.partition_point(|line| line[0].span.start <= span.start).checked_sub(1);
        match line.filter(|line| span.end <= extent(&lines[*line]).end) {
            Some(line) => by_line.entry(line).or_default().push(statement),
            None => drawn.push(statement),
        }
    }
    for (line, statements) in by_line {
        let (whole, others) = overlay(&lines[line], &statements);
        // A block's statement may run long after the rest of its line has been drawn.
        let is_own = statements.iter().any(|own| own[0].span.start == whole[0].span.start);
        if is_own && parses(&whole) {
            drawn.extend([whole].into_iter().chain(others));
        } else {
            drawn.extend(statements);
        }
    }
    drawn.sort_by_key(|tokens| tokens[0].span.start);
    drawn
}

/// The line with the tokens that ran, and the statements that ran in a second way as well.
fn overlay(line: &[Token], statements: &[Vec<Token>]) -> (Vec<Token>, Vec<Vec<Token>>) {
    let (mut placed, mut others) = (BTreeMap::<Span, TokenClass>::new(), Vec::new());
    let covers = |placed: &BTreeMap<Span, TokenClass>, span: Span| {
        let last = placed.range(..Span { start: span.end, end: span.end }).next_back();
        placed.contains_key(&span) || last.is_some_and(|(own, _)| own.end > span.start)
    };
    for statement in statements {
        let fits = |token: &Token| {
            placed.get(&token.span) == Some(&token.class) || !covers(&placed, token.span)
        };
        if statement.iter().all(fits) {
            placed.extend(statement.iter().map(|token| (token.span, token.class)));
        } else {
            others.push(statement.clone());
        }
    }
    let unreached = line.iter().copied().filter(|token| !covers(&placed, token.span));
    let mut whole: Vec<Token> =
        placed.iter().map(|(&span, &class)| Token { span, class }).chain(unreached).collect();
    whole.sort_by_key(|token| token.span);
    (whole, others)
}

fn extent(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}
