//! Finding a table that meets some examples: the solver proposes, and the examples object.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::draft::{Draft, DraftCell, TableQuery};
use super::encoding::{Aim, ClauseEncoding};
use super::example::{Example, Wish};
use super::lesson::{Lesson, lessons};
use super::solver::{Budget, Exhausted, Literal};
use crate::reduce::{Order, TokenClass};
use crate::table::Table;

/// No more levels than this are added to those of the original table.
const MOST_NEW_LEVELS: usize = 512;

/// A lesson and the example that taught it. Two examples that plainly contradict each other teach
/// an empty one together.
pub(super) struct Taught {
    pub by: Vec<usize>,
    pub lesson: Lesson,
}

pub(super) enum SearchResult {
    Found(Draft),
    /// Examples and assumptions that cannot all hold, with the levels that there are.
    Impossible(Vec<usize>, Vec<Literal>),
}

pub(super) struct TableSearch<'a> {
    pub original: &'a Table,
    /// The shortest first.
    pub examples: &'a [Example],
    pub order: Order,
    pub budget: Budget,
    pub encoding: ClauseEncoding<'a>,
    pub taught: Vec<Taught>,
    /// For each example that has taught something, the assumption that it is to be met.
    selectors: Vec<Option<Literal>>,
    /// Whether an example has nothing more to teach.
    is_spent: Vec<bool>,
}

impl<'a> TableSearch<'a> {
    pub(super) fn new(
        original: &'a Table,
        examples: &'a [Example],
        order: Order,
        levels: usize,
    ) -> Self {
        let budget = Budget::default();
        let encoding = ClauseEncoding::new(original, levels, &budget);
        let (selectors, is_spent) = (vec![None; examples.len()], vec![false; examples.len()]);
        let mut search = TableSearch {
            original,
            examples,
            order,
            budget,
            encoding,
            taught: Vec::new(),
            selectors,
            is_spent,
        };
        search.learn_contradictions();
        search
    }

    pub(super) fn everything(&self) -> Vec<usize> {
        (0..self.examples.len()).collect()
    }

    /// A search could only find these by trying every result for every bond.
    fn learn_contradictions(&mut self) {
        const COMPARED: usize = 16;
        let mut alike: HashMap<&[TokenClass], Vec<usize>> = HashMap::default();
        for (index, example) in self.examples.iter().enumerate() {
            let earlier = alike.entry(&example.tokens).or_default();
            let mut recent = earlier.iter().rev().take(COMPARED);
            let rival =
                recent.find(|&&other| example.contradicts(&self.examples[other], self.original));
            if let Some(&other) = rival {
                self.learn(Taught { by: vec![other, index], lesson: Vec::new() });
            }
            earlier.push(index);
        }
    }

    fn learn(&mut self, taught: Taught) {
        let mut clause: Vec<Literal> =
            taught.lesson.iter().map(|&fact| self.encoding.literal(fact)).collect();
        for &example in &taught.by {
            clause.push(
                !*self.selectors[example].get_or_insert_with(|| self.encoding.solver.variable()),
            );
        }
        self.encoding.solver.require(clause);
        self.taught.push(taught);
    }

    /// Starts again with more levels and no aims, keeping all that was taught.
    pub(super) fn widen(&mut self, levels: usize) -> Result<(), Exhausted> {
        if levels > usize::from(self.original.strongest()) + MOST_NEW_LEVELS {
            return Err(Exhausted);
        }
        let keeps_bonds_whole = self.encoding.keeps_bonds_whole;
        self.encoding = ClauseEncoding::new(self.original, levels, &self.budget);
        self.encoding.keeps_bonds_whole = keeps_bonds_whole;
        self.selectors.fill(None);
        std::mem::take(&mut self.taught).into_iter().for_each(|taught| self.learn(taught));
        Ok(())
    }

    fn objections(&self, example: usize, draft: &Draft) -> Result<Vec<Lesson>, Exhausted> {
        let example = &self.examples[example];
        self.budget.spend(example.tokens.len())?;
        Ok(lessons(example, self.original, draft, self.order))
    }

    pub(super) fn meets_all(&self, draft: &Draft) -> Result<bool, Exhausted> {
        for example in 0..self.examples.len() {
            if !self.objections(example, draft)?.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A table that meets these examples, the encoding's wishes, and some further assumptions.
    pub(super) fn solve(
        &mut self,
        examples: &[usize],
        assumed: &[Literal],
    ) -> Result<SearchResult, Exhausted> {
        /// Of many examples, most only repeat what the first few teach.
        const HEARD_AT_ONCE: usize = 200;
        loop {
            let selectors = examples.iter().filter_map(|&example| self.selectors[example]);
            let wishes = self.encoding.wishes.iter().map(|wish| wish.1);
            let assumptions: Vec<Literal> =
                selectors.chain(assumed.iter().copied()).chain(wishes).collect();
            if let Some(core) = self.encoding.solver.solve(&assumptions)? {
                let blamed: HashSet<Literal> = core.iter().copied().collect();
                let is_blamed = |example: &usize| {
                    self.selectors[*example].is_some_and(|own| blamed.contains(&own))
                };
                return Ok(SearchResult::Impossible(
                    examples.iter().copied().filter(is_blamed).collect(),
                    core,
                ));
            }
            let (draft, mut heard) = (self.encoding.draft(), 0);
            for &example in examples {
                if self.is_spent[example] || heard == HEARD_AT_ONCE {
                    continue;
                }
                let lessons = self.objections(example, &draft)?;
                if !lessons.is_empty() {
                    heard += 1;
                    let is_drawing = matches!(self.examples[example].wish, Wish::Drawing(_));
                    self.is_spent[example] = is_drawing && self.order == Order::Scan;
                    lessons
                        .into_iter()
                        .for_each(|lesson| self.learn(Taught { by: vec![example], lesson }));
                }
            }
            if heard == 0 {
                return Ok(SearchResult::Found(draft));
            }
        }
    }

    /// A table with any number of strengths that meets these examples, or else some of them that
    /// no table meets. No aim may be pursued.
    pub(super) fn decide(
        &mut self,
        examples: &[usize],
    ) -> Result<Result<Draft, Vec<usize>>, Exhausted> {
        loop {
            let blamed = match self.solve(examples, &[])? {
                SearchResult::Found(draft) => return Ok(Ok(draft)),
                SearchResult::Impossible(blamed, _) => blamed,
            };
            // With a level for each pair that the proof compares, more levels cannot help.
            let levels = self.encoding.levels();
            let lessons = self.lessons_of(&blamed);
            if self.compared(&lessons) <= levels
                || self.compared(&self.essential(lessons)?) <= levels
            {
                return Ok(Err(blamed));
            }
            self.widen(levels + levels.min(MOST_NEW_LEVELS / 4))?;
        }
    }

    /// The indices of what these examples have taught.
    pub(super) fn lessons_of(&self, examples: &[usize]) -> Vec<usize> {
        let is_theirs =
            |index: &usize| self.taught[*index].by.iter().all(|by| examples.contains(by));
        (0..self.taught.len()).filter(is_theirs).collect()
    }

    fn compared(&self, lessons: &[usize]) -> usize {
        let facts = lessons.iter().flat_map(|&index| &self.taught[index].lesson);
        let comparisons = facts.filter(|fact| matches!(fact.question, TableQuery::RightWins(..)));
        comparisons.flat_map(|fact| fact.question.pairs()).collect::<BTreeSet<DraftCell>>().len()
    }

    /// Fewer of some lessons that cannot all be followed. If few are left, none can be spared.
    pub(super) fn essential(&self, lessons: Vec<usize>) -> Result<Vec<usize>, Exhausted> {
        const FEW: usize = 100;
        let mut encoding = ClauseEncoding::new(self.original, self.encoding.levels(), &self.budget);
        let select = |index: usize| {
            let selector = encoding.solver.variable();
            let facts = self.taught[index].lesson.iter().map(|&fact| encoding.literal(fact));
            let clause: Vec<Literal> = facts.chain([!selector]).collect();
            encoding.solver.require(clause);
            (index, selector)
        };
        let mut kept: Vec<(usize, Literal)> = lessons.into_iter().map(select).collect();
        let mut narrow = |tried: &mut Vec<(usize, Literal)>| {
            let core =
                encoding.solver.solve(&Vec::from_iter(tried.iter().map(|lesson| lesson.1)))?;
            Ok(core.map(|core| tried.retain(|lesson| core.contains(&lesson.1))).is_some())
        };
        narrow(&mut kept)?;
        for spared in if kept.len() <= FEW { kept.clone() } else { Vec::new() } {
            let mut others: Vec<_> =
                kept.iter().copied().filter(|&lesson| lesson != spared).collect();
            if others.len() < kept.len() && narrow(&mut others)? {
                kept = others;
            }
        }
        Ok(kept.into_iter().map(|lesson| lesson.0).collect())
    }

    /// A table that grants an aim in as many cells as any does, under the earlier aims. The
    /// encoding's wishes are left such that exactly the tables that do as well grant them all.
    ///
    /// Whenever some wishes cannot all be granted, they are traded for the wish that only one of
    /// them fails, and that one in its turn for the wish that only two do.
    pub(super) fn pursue(
        &mut self,
        aim: Aim,
        assumed: &[Literal],
    ) -> Result<Option<Draft>, Exhausted> {
        let (examples, mut weaker) = (self.everything(), HashMap::default());
        self.encoding.pursue(aim);
        loop {
            let core = match self.solve(&examples, assumed)? {
                SearchResult::Found(draft) => return Ok(Some(draft)),
                SearchResult::Impossible(_, core) => core,
            };
            let denied = self.give_up(aim, &core);
            if denied.is_empty() {
                return Ok(None);
            }
            let failures: Vec<Literal> = denied.iter().map(|&wish| !wish).collect();
            let counts = self.encoding.solver.count(&failures);
            weaker.extend(counts[1..].windows(2).map(|two| (!two[0], !two[1])));
            let instead = denied.iter().filter_map(|wish| weaker.get(wish).copied());
            let instead = instead.chain(counts.get(1).map(|&two| !two));
            self.encoding.wishes.extend(instead.map(|wish| (aim, wish)));
        }
    }

    /// A table that is near the original, found quickly by freeing every cell that is in the way.
    pub(super) fn approach(&mut self) -> Result<Option<Draft>, Exhausted> {
        let examples = self.everything();
        self.encoding.pursue(Aim::Cells);
        let outcome = loop {
            match self.solve(&examples, &[]) {
                Ok(SearchResult::Impossible(_, core))
                    if !self.give_up(Aim::Cells, &core).is_empty() => {}
                Ok(SearchResult::Impossible(..)) => break Ok(None),
                Ok(SearchResult::Found(draft)) => break Ok(Some(draft)),
                Err(exhausted) => break Err(exhausted),
            }
        };
        self.encoding.abandon(Aim::Cells);
        outcome
    }

    /// Withdraws an aim's wishes that are among these literals, and gives them.
    fn give_up(&mut self, aim: Aim, core: &[Literal]) -> Vec<Literal> {
        let denied =
            self.encoding.wishes.extract_if(.., |wish| wish.0 == aim && core.contains(&wish.1));
        denied.map(|wish| wish.1).collect()
    }
}
