//! Order hazards: expressions that strongest-first accepts, and the scan reads otherwise or not at
//! all.

use foldhash::HashMap;
use serde::Serialize;

use super::alphabet::{Alphabet, Matching, SymbolId};
use super::classes::Classes;
use super::grammar::{Grammar, Reading};
use super::guard::{Evidence, Guard, Guards};
use super::model::{Item, Run};
use super::search::{Effort, Question, Sample, Searched, Side, search};
use crate::table::{Category, Order, Table};

/// One cause of hazards, with a shortest expression that shows it.
#[derive(Debug, Serialize)]
pub(crate) struct Hazard {
    pub expression: String,
    /// `H:A`. Categories that behave alike are listed together, as in `F.G:A`.
    pub pair: String,
    pub cure: Option<Guard>,
    /// By strongest-first, and by the scan.
    pub readings: [Reading; 2],
    #[serde(skip)]
    pub explanation: String,
    #[serde(skip)]
    pub is_intended: bool,
}

/// The pair at which the scan first went astray.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cause {
    left: Category,
    right: Category,
    slip: Slip,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slip {
    /// The pair's bond was too weak to keep its right item from binding to the right.
    BoundEarly,
    /// The scan stepped left past the pair, and it never steps back.
    Passed,
}

struct Hazards<'a> {
    table: &'a Table,
    classes: &'a Classes,
    /// The first rows of each cause, for a guard to cure.
    hazardous: HashMap<Cause, Vec<Sample>>,
    /// For each pair, the first rows where it meets and the orders agree, for a guard to spare.
    sound: HashMap<(Category, Category), Vec<Sample>>,
    sound_rows: usize,
}

impl Question for Hazards<'_> {
    type Cause = Cause;

    const IS_SYMMETRIC: bool = false;
    const TELLS_KINDS_APART: bool = false;
    const WITNESSES: usize = 1;

    fn cause(&self, [strongest, scan]: &[Run; 2], _: usize) -> Option<Cause> {
        let table = self.table;
        let (left, right, slip) = match scan.binds.iter().find(|bind| !strongest.has(bind)) {
            Some(wrong) => {
                let (left, right) = (wrong.left.category, wrong.right.category);
                let outranks = |&after: &Category| {
                    table.right_wins(wrong.cell.strength, table.strength(right, after))
                };
                match (wrong.before, wrong.after.filter(outranks)) {
                    (_, Some(after)) => (right, after, Slip::Passed),
                    (Some(before), None) => (before, left, Slip::BoundEarly),
                    (None, None) => passed_pair(strongest, scan)?,
                }
            }
            None => passed_pair(strongest, scan)?,
        };
        Some(Cause { left: self.classes.leader(left), right: self.classes.leader(right), slip })
    }

    /// Both orders have the same tokens and brackets.
    fn symbol_cause(&self, _: SymbolId, _: usize) -> Option<Cause> {
        None
    }

    fn observe(&mut self, runs: &[Run; 2], cause: Option<Cause>, sample: impl Fn() -> Sample) {
        const SAMPLES: usize = 200;
        const SOUND_ROWS: usize = 20_000;
        let keep =
            |samples: &mut Vec<Sample>| samples.extend((samples.len() < SAMPLES).then(&sample));
        if let Some(cause) = cause {
            keep(self.hazardous.entry(cause).or_default());
        } else if self.sound_rows < SOUND_ROWS {
            self.sound_rows += 1;
            let leaders = |(left, right)| (self.classes.leader(left), self.classes.leader(right));
            let mut pairs: Vec<_> = runs.iter().flat_map(Run::neighbours).map(leaders).collect();
            pairs.sort_unstable();
            pairs.dedup();
            pairs.into_iter().for_each(|pair| keep(self.sound.entry(pair).or_default()));
        }
    }
}

/// The first pair that strongest-first bound and the scan did not.
fn passed_pair(strongest: &Run, scan: &Run) -> Option<(Category, Category, Slip)> {
    let missed = strongest.binds.iter().find(|bind| !scan.has(bind))?;
    let [left, right] = [missed.left, missed.right].map(|Item { category, .. }| category);
    Some((left, right, Slip::Passed))
}

/// One hazard for each cause, shortest first.
pub(super) fn hazards(grammar: &Grammar<'_>, effort: Effort<'_>) -> (Vec<Hazard>, Searched) {
    const ORDERS: [Order; 2] = [Order::Strongest, Order::Scan];
    let table = grammar.table;
    let classes = &Classes::of(table);
    let alphabet = Alphabet::new([grammar; 2], Matching::Tokens);
    let mut question = Hazards {
        table,
        classes,
        hazardous: HashMap::default(),
        sound: HashMap::default(),
        sound_rows: 0,
    };
    let (witnesses, searched) = search(
        &mut question,
        ORDERS.map(|order| Side { table, order, classes }),
        &alphabet,
        effort,
    );

    let mut guards = Guards::new(grammar, &alphabet);
    let mut hazards = Vec::new();
    for witness in witnesses {
        let [expression, _] = alphabet.spell(&witness.symbols);
        let readings = ORDERS.map(|order| grammar.read(order.name(), &expression, order));
        let Some(shape) =
            readings[0].shape.as_ref().filter(|_| readings[0].shape != readings[1].shape)
        else {
            continue;
        };
        let cause = witness.cause;
        let members = [cause.left, cause.right].map(|leader| classes.members(table, leader));
        let [left, right] = members.each_ref().map(|members| {
            members.iter().map(|&member| table.category_name(member)).collect::<Vec<_>>().join(".")
        });
        let pair = format!("{left}:{right}");
        let is_intended = table.is_intended(cause.left, cause.right);
        let evidence = Evidence {
            expression: &expression,
            shape,
            hazardous: question.hazardous.get(&cause).map_or(&[], Vec::as_slice),
            sound: question.sound.get(&(cause.left, cause.right)).map_or(&[], Vec::as_slice),
        };
        let cure = if is_intended { None } else { guards.find(&members, &pair, &evidence) };
        let explanation = explain(table, cause, &pair, &right);
        hazards.push(Hazard { expression, pair, cure, readings, explanation, is_intended });
    }
    (hazards, searched)
}

fn explain(table: &Table, cause: Cause, pair: &str, right: &str) -> String {
    match (cause.slip, table.strength(cause.left, cause.right)) {
        (Slip::BoundEarly, 0) => {
            format!("{pair} has no bond, so the scan binds {right} to its right too early")
        }
        (Slip::BoundEarly, strength) => format!(
            "{pair} has only strength {strength}, so the scan binds {right} to its right too early"
        ),
        (Slip::Passed, _) => {
            format!("the scan steps past {pair} before it can bind, and never comes back")
        }
    }
}
