//! Finds the part that each name has in a statement: a member, a target, or a use of a target.

use std::borrow::Cow;
use std::collections::LinkedList;
use std::ops::Range;

use foldhash::HashMap;

use super::classify::AplSentence;
use super::lexicon::{AplKind, BracketShape};
use super::words::MAX_NESTING;
use crate::array::{Class, Value};
use crate::eval::Place;
use crate::front::driver::Names;

/// The part that a name has in its statement.
#[derive(Clone, Copy, Default)]
pub(super) struct NameRole {
    pub is_target: bool,
    /// Its class, if it belongs to another namespace.
    pub member: Option<Class>,
    /// The position of the target that gives it the value that it has here.
    pub assigned_by: Option<usize>,
    /// For a `(⍎…)` that is taken as one name, the word after its last.
    pub executed_until: Option<usize>,
}

impl AplSentence<'_> {
    pub fn mark_members(&mut self, names: &mut dyn Names) {
        // The value of the last member, and how deep the words are in parentheses after a dot.
        let (mut held, mut depth) = (None, 0usize);
        for position in 2..self.words.len() {
            let follows_space =
                self.is_dot(position - 1) && self.class(position - 2, names) == Class::Data;
            match self.kind(position) {
                AplKind::Open(BracketShape::Round) if depth == MAX_NESTING => {
                    self.too_deep = Some(position);
                    return;
                }
                AplKind::Open(BracketShape::Round) if follows_space || depth > 0 => depth += 1,
                AplKind::Close(BracketShape::Round) => depth = depth.saturating_sub(1),
                AplKind::Name if follows_space => held = self.mark_member(position, held, names),
                AplKind::Name if depth > 0 => {
                    self.roles[position].member = Some(names.member(None, &self.name(position)).0);
                }
                _ => {}
            }
        }
    }

    fn mark_member(
        &mut self,
        position: usize,
        held: Option<Value>,
        names: &mut dyn Names,
    ) -> Option<Value> {
        let (head, name) = (position - 2, self.name(position));
        let space = match self.roles[head].member {
            Some(_) => held,
            None if matches!(
                self.kind(head),
                AplKind::Name | AplKind::Niladic(_) | AplKind::Argument(_)
            ) =>
            {
                names.space(&self.name(head))
            }
            None => None,
        };
        let (class, value) = names.member(space.as_ref(), &name);
        // A function in parentheses may end in an array too: (f⍤1).g is an inner product.
        let is_product = matches!(self.kind(head), AplKind::Close(BracketShape::Round))
            && class == Class::Unset
            && names.class(&name) == Class::Function;
        self.roles[position].member = (!is_product).then_some(class);
        value
    }

    /// Marks the strand of names that ends at an arrow.
    pub fn mark_targets(&mut self, arrow: usize, names: &mut dyn Names) {
        if let Some(start) = self.start_of_bare_targets(arrow) {
            (start..arrow).for_each(|position| {
                self.roles[position].is_target = matches!(self.kind(position), AplKind::Name)
            });
            return;
        }
        let mut end = arrow;
        while let Some(start) = self.target_before(end, end == arrow, names) {
            for position in start..end {
                let is_word = matches!(
                    self.kind(position),
                    AplKind::Name | AplKind::Niladic(_) | AplKind::Argument(_)
                );
                self.roles[position].is_target = is_word && !self.is_dot(position + 1);
            }
            end = start;
            while end >= 2 && self.is_dot(end - 1) {
                match self.kind(end - 2) {
                    AplKind::Name | AplKind::Niladic(_) | AplKind::Argument(_) => end -= 2,
                    _ => return,
                }
            }
        }
    }

    /// Where a dfn's statement starts, if it has only names and their parentheses up to an arrow.
    /// They are all assigned, whatever they hold outside the dfn.
    fn start_of_bare_targets(&self, arrow: usize) -> Option<usize> {
        let is_part = |position: &usize| {
            matches!(
                self.kind(*position),
                AplKind::Name
                    | AplKind::Open(BracketShape::Round)
                    | AplKind::Close(BracketShape::Round)
            )
        };
        let start = (0..arrow).rev().take_while(is_part).last().filter(|_| self.is_in_dfn)?;
        let is_first =
            start == 0 || matches!(self.kind(start - 1), AplKind::Guard | AplKind::ErrorGuard);
        let depth = (start..arrow).try_fold(0usize, |depth, position| match self.kind(position) {
            AplKind::Open(_) => Some(depth + 1),
            AplKind::Close(_) => depth.checked_sub(1),
            _ => Some(depth),
        });
        (is_first && depth == Some(0)).then_some(start)
    }

    /// Where the name, or the names in parentheses, before `end` start, if they are targets.
    fn target_before(&self, end: usize, is_last: bool, names: &mut dyn Names) -> Option<usize> {
        let position = end.checked_sub(1)?;
        let start = match self.kind(position) {
            AplKind::Argument(Place::LEFT) | AplKind::Niladic(_) | AplKind::Name if is_last => {
                return (!self.modifies(position, names)).then_some(position);
            }
            AplKind::Niladic(niladic) if niladic.is_setting() => position,
            AplKind::Name => position,
            AplKind::Close(BracketShape::Round) => self.start_of_names(position)?,
            _ => return None,
        };
        if is_last {
            return Some(start);
        }
        let is_operand = start > 0
            && !self.is_dot(start - 1)
            && self.class(start - 1, names) == Class::Conjunction;
        let mut words =
            (start..end).filter(|position| matches!(self.kind(*position), AplKind::Name));
        (!is_operand && words.all(|position| self.class(position, names) == Class::Data))
            .then_some(start)
    }

    /// Whether the name before an arrow ends the function of a modified assignment. In a dfn,
    /// `a f←1` assigns to both names, whatever `f` holds.
    fn modifies(&self, position: usize, names: &mut dyn Names) -> bool {
        let Some(before) =
            position.checked_sub(1).filter(|_| self.roles[position].member.is_none())
        else {
            return false;
        };
        let may_modify = match self.class(before, names) {
            Class::Data => {
                !self.is_in_dfn || matches!(self.kind(before), AplKind::Close(BracketShape::Square))
            }
            class => class == Class::Conjunction && !self.is_dot(before),
        };
        may_modify && self.class(position, names) == Class::Function
    }

    /// The parenthesis that `close` closes, if only names and their dots are between them.
    fn start_of_names(&self, close: usize) -> Option<usize> {
        let mut depth = 0;
        for position in (0..=close).rev() {
            match self.kind(position) {
                AplKind::Close(BracketShape::Round) => depth += 1,
                AplKind::Open(BracketShape::Round) if depth == 1 => return Some(position),
                AplKind::Open(BracketShape::Round) => depth -= 1,
                AplKind::Name | AplKind::Niladic(_) => {}
                _ if self.is_dot(position) || self.is_dot(position + 1) => {}
                _ => return None,
            }
        }
        None
    }

    /// Positions in the order of their evaluation: from the right, but the items of array notation
    /// from the left.
    fn in_order(&self, positions: Range<usize>) -> Vec<usize> {
        let is_separator = |position| matches!(self.kind(position), AplKind::ItemSeparator);
        if !positions.clone().any(is_separator) {
            return positions.rev().collect();
        }
        // For each open bracket: what runs before all of it, and its items after the present one.
        let (mut item, mut brackets) = (LinkedList::new(), Vec::new());
        for position in positions.rev() {
            match (self.kind(position), brackets.last_mut()) {
                (AplKind::Close(_), _) => {
                    brackets.push((std::mem::take(&mut item), LinkedList::new()))
                }
                (AplKind::ItemSeparator, Some((_, later))) => {
                    item.append(later);
                    std::mem::swap(&mut item, later);
                }
                (AplKind::Open(_), Some((outside, later))) => {
                    outside.append(&mut item);
                    outside.append(later);
                    item = std::mem::take(outside);
                    brackets.pop();
                }
                _ => item.push_back(position),
            }
        }
        item.into_iter().collect()
    }

    /// Follows the order of evaluation, which takes a guard's condition first.
    pub fn link_assignments(&mut self) {
        let is_name = |position: &usize| matches!(self.kind(*position), AplKind::Name);
        let has_two_names = (0..self.words.len()).filter(is_name).nth(1).is_some();
        if !has_two_names || !self.roles.iter().any(|role| role.is_target) {
            return;
        }
        let colon = self.colon();
        let mut latest: HashMap<Cow<str>, usize> = HashMap::default();
        for position in [0..colon, colon..self.words.len()].map(|part| self.in_order(part)).concat()
        {
            let role = self.roles[position];
            if !matches!(self.kind(position), AplKind::Name) || role.member.is_some() {
                continue;
            }
            if role.is_target {
                latest.insert(self.name(position), position);
            } else if !latest.is_empty() {
                self.roles[position].assigned_by = latest.get(&self.name(position)).copied();
            }
        }
    }
}
