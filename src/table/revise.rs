//! Changes to a table's bonds, made in its text so that its comments and layout survive.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::print::attachments;
use super::{Category, Order, RuleId, Strength, Table};

/// A place in the order of strengths: a section that the table has, or a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    /// A strength of the table as it is, or 0 for the place below them all.
    pub above: Strength,
    /// 0 for that section itself. New sections above it count from 1, the weakest first.
    pub step: u16,
}

/// A cell, and the category that it yields.
type YieldingCell = (Category, Category, Category);

/// Edits to a table, which [`Revision::text`] makes all at once.
///
/// A bond that moves takes along its action, its message and, if it leaves nothing behind, the
/// comment beside it or above its section. A rule that loses some of its cells is written again
/// with the others. The error category that [`Table::with_error_category`] adds is declared as soon
/// as a bond yields it.
pub(crate) struct Revision<'t> {
    table: &'t Table,
    /// Where each edited cell goes and what it yields, unless it is removed.
    cells: BTreeMap<(Category, Category), Option<(Slot, Category)>>,
    associates_right: BTreeMap<Slot, bool>,
    order: Order,
}

/// A line of the text, with the lines that are added around it.
#[derive(Default)]
struct EditedLine {
    before: Vec<String>,
    text: Option<String>,
    after: Vec<String>,
}

/// What goes into a slot.
#[derive(Default)]
struct Arrivals {
    heading: Vec<String>,
    /// The rules that arrive whole, as they were written.
    rules: Vec<String>,
    /// The other bonds, by what is attached to them and by their comment.
    bonds: BTreeMap<(String, String), Vec<YieldingCell>>,
}

/// The text while it is being edited. Lines count from 0.
struct EditedText<'t> {
    original: Vec<&'t str>,
    lines: Vec<EditedLine>,
    /// The comment of each line that has lost all its bonds.
    orphans: BTreeMap<usize, String>,
    arrivals: BTreeMap<Slot, Arrivals>,
}

impl<'t> Revision<'t> {
    pub(crate) fn new(table: &'t Table) -> Self {
        let (cells, associates_right) = Default::default();
        Revision { table, cells, associates_right, order: table.order() }
    }

    pub(crate) fn remove(&mut self, left: Category, right: Category) {
        self.cells.insert((left, right), None);
    }

    /// Adds a bond, or moves the one that the pair has.
    pub(crate) fn put(&mut self, left: Category, right: Category, result: Category, slot: Slot) {
        self.cells.insert((left, right), Some((slot, result)));
    }

    /// Says which way a section associates. A new one goes to the left by default.
    pub(crate) fn associate(&mut self, slot: Slot, is_right: bool) {
        self.associates_right.insert(slot, is_right);
    }

    pub(crate) fn set_order(&mut self, order: Order) {
        self.order = order;
    }

    pub(crate) fn text(&self) -> String {
        let original: Vec<&str> = self.table.source().text().lines().collect();
        let line =
            |text: &&str| EditedLine { text: Some((*text).to_owned()), ..EditedLine::default() };
        let lines = original.iter().map(line).collect();
        let mut page =
            EditedText { original, lines, orphans: BTreeMap::new(), arrivals: BTreeMap::new() };
        self.strip_rules(&mut page);
        self.gather_arrivals(&mut page);
        for strength in 1..=self.table.strongest() {
            self.tidy_section(&mut page, strength);
        }
        self.declare(&mut page);
        // From the strongest, since that is the order of the file.
        for (slot, arrivals) in std::mem::take(&mut page.arrivals).into_iter().rev() {
            self.place(&mut page, slot, arrivals);
        }
        let lines = page.lines.into_iter();
        let lines =
            lines.flat_map(|line| line.before.into_iter().chain(line.text).chain(line.after));
        lines.map(|line| line + "\n").collect()
    }

    /// Takes the edited cells out of every rule that defines them, since a shadowed definition
    /// would otherwise come to light.
    fn strip_rules(&self, page: &mut EditedText<'_>) {
        let table = self.table;
        let shadowed = table.shadowed().iter().map(|lost| (lost.left, lost.right, lost.cell));
        let mut rules: BTreeMap<RuleId, Vec<YieldingCell>> = BTreeMap::new();
        for (left, right, cell) in table.cells().chain(shadowed) {
            rules.entry(cell.rule).or_default().push((left, right, cell.result));
        }
        let is_edited = |&(left, right, _): &YieldingCell| self.cells.contains_key(&(left, right));
        // From the end, so that the places of a line's earlier rules stay true.
        for (&id, bonds) in rules.iter().rev().filter(|(_, bonds)| bonds.iter().any(is_edited)) {
            let rule = table.rule(id);
            let kept: Vec<YieldingCell> =
                bonds.iter().copied().filter(|bond| !is_edited(bond)).collect();
            let rewritten = self.rules(&kept, &attachments(rule), Some((table.written(id), bonds)));
            let before = &table.source().text()[..rule.span.start as usize];
            let start = before.len() - before.rfind('\n').map_or(0, |newline| newline + 1);
            page.replace(rule.line - 1, start..start + rule.span.range().len(), &rewritten);
        }
    }

    /// The rules whose cells all go to one slot, with the results that they had.
    fn moving_whole(&self) -> BTreeMap<RuleId, Slot> {
        let mut slots: BTreeMap<RuleId, Option<Slot>> = BTreeMap::new();
        for (left, right, cell) in self.table.cells() {
            let edit = self.cells.get(&(left, right)).copied().flatten();
            let slot = edit.filter(|edit| edit.1 == cell.result).map(|edit| edit.0);
            let common = slots.entry(cell.rule).or_insert(slot);
            *common = common.filter(|_| *common == slot);
        }
        self.table.shadowed().iter().for_each(|lost| _ = slots.remove(&lost.cell.rule));
        slots.into_iter().filter_map(|(rule, slot)| Some((rule, slot?))).collect()
    }

    fn gather_arrivals(&self, page: &mut EditedText<'_>) {
        let table = self.table;
        let (mut carried, whole) = (BTreeMap::new(), self.moving_whole());
        for (&id, &slot) in &whole {
            let rule = table.rule(id);
            let comment = page.orphans.remove(&(rule.line - 1)).unwrap_or_default();
            let line = format!("{}  {comment}", table.source().slice(rule.span));
            page.arrivals.entry(slot).or_default().rules.push(line.trim_end().to_owned());
        }
        for (&(left, right), edit) in &self.cells {
            let old = table.cell(left, right);
            let is_apart = old.is_none_or(|old| !whole.contains_key(&old.rule));
            let Some((slot, result)) = edit.filter(|_| is_apart) else { continue };
            let old = old.filter(|old| table.is_error(old.result) == table.is_error(result));
            let rule = old.map(|old| table.rule(old.rule));
            if let Some(rule) = rule
                && let Some(comment) = page.orphans.remove(&(rule.line - 1))
            {
                carried.insert((rule.line, slot), comment);
            }
            let comment = rule.and_then(|rule| carried.get(&(rule.line, slot)).cloned());
            let key = (rule.map(attachments).unwrap_or_default(), comment.unwrap_or_default());
            let arrivals = page.arrivals.entry(slot).or_default();
            arrivals.bonds.entry(key).or_default().push((left, right, result));
        }
    }

    /// Sets a section's `@right`, and finds a home for the comments of the bonds that have left it.
    fn tidy_section(&self, page: &mut EditedText<'_>, strength: Strength) {
        let (slot, table) = (Slot { above: strength, step: 0 }, self.table);
        let body = page.section(table.section_line(strength) - 1);
        let heading = page.heading(body.start);
        let is_empty = !page.arrivals.contains_key(&slot)
            && !page.lines[body.clone()].iter().any(EditedLine::has_bonds);
        let is_right = !is_empty && self.is_right(slot);
        let mut comments: Vec<String> =
            body.clone().filter_map(|line| page.orphans.remove(&line)).collect();
        if is_right && !table.associates_right(strength) {
            comments.push("@right".to_owned());
        }
        for line in body.clone().filter(|_| !is_right) {
            if first_word(page.original[line]) == "@right" {
                page.lines[line].text = None;
                comments.extend(comment_of(page.original[line]).map(str::to_owned));
            }
        }
        // A comment inside a section would cut it in two.
        let first = &mut page.lines[body.start];
        comments.extend(first.text.take());
        first.text = (!comments.is_empty()).then(|| comments.join("\n"));

        let mut leavers =
            self.cells.iter().filter(|((l, r), _)| table.strength(*l, *r) == strength);
        if is_empty && let Some((target, _)) = leavers.find_map(|(_, edit)| *edit) {
            let moved = page.lines[heading.clone()].iter_mut().filter_map(|line| line.text.take());
            page.arrivals.entry(target).or_default().heading.extend(moved);
        }
        if page.lines[heading.start..body.end].iter().all(|line| line.text.is_none()) {
            page.close_gap(heading.start..body.end);
        }
    }

    fn is_right(&self, slot: Slot) -> bool {
        let as_it_was = slot.step == 0 && self.table.associates_right(slot.above);
        self.associates_right.get(&slot).copied().unwrap_or(as_it_was)
    }

    /// Writes the new error category and the new order, if there are any.
    fn declare(&self, page: &mut EditedText<'_>) {
        let declared = || self.table.categories().map(|category| self.table.declaration(category));
        let last = declared().map(|declaration| declaration.line).max().unwrap_or(1) - 1;
        let results: BTreeSet<Category> =
            self.cells.values().flatten().map(|cell| cell.1).collect();
        let has_directive = page.original.iter().any(|line| first_word(line) == "@error");
        for new in results.into_iter().map(|result| self.table.declaration(result)) {
            if new.line == 0 {
                page.lines[last].after.push(new.name.clone());
                if has_directive || new.name != "ERR" {
                    page.lines[last].after.push(format!("@error {}", new.name));
                }
            }
        }
        if self.order != self.table.order() {
            let (old, new) = (self.table.order().name(), self.order.name());
            let stated = page.original.iter().rposition(|line| first_word(line) == "@order");
            match stated.and_then(|line| page.lines[line].text.as_mut()) {
                Some(text) => *text = text.replacen(old, new, 1),
                None => page.lines[last].after.push(format!("@order {new}")),
            }
        }
    }

    fn place(
        &self,
        page: &mut EditedText<'_>,
        slot: Slot,
        Arrivals { heading, rules, bonds }: Arrivals,
    ) {
        // A line for each result, with the guards last.
        let lines = |((attached, comment), mut bonds): ((String, String), Vec<YieldingCell>)| {
            bonds.sort_by_key(|bond| (self.table.is_error(bond.2), bond.2));
            let rules = bonds.chunk_by(|one, other| one.2 == other.2);
            let mut lines: Vec<String> =
                rules.map(|bonds| self.rules(bonds, &attached, None)).collect();
            lines[0] = format!("{}  {comment}", lines[0]).trim_end().to_owned();
            lines
        };
        let bonds = rules.into_iter().chain(bonds.into_iter().flat_map(lines));
        let section = |strength| page.section(self.table.section_line(strength) - 1);
        if slot.step == 0 {
            let body = section(slot.above);
            let first = &mut page.lines[body.start];
            let opening: Vec<String> = heading.into_iter().chain(first.text.take()).collect();
            first.text = (!opening.is_empty()).then(|| opening.join("\n"));
            return page.lines[body.end - 1].after.extend(bonds);
        }
        let right = self.is_right(slot).then(|| "@right".to_owned());
        let block = heading.into_iter().chain(right).chain(bonds);
        if slot.above == 0 {
            let end = match self.table.strongest() {
                0 => page.original.iter().rposition(|line| !line.trim().is_empty()).unwrap_or(0),
                _ => section(1).end - 1,
            };
            return page.lines[end].after.extend([String::new()].into_iter().chain(block));
        }
        let start = page.heading(section(slot.above).start).start;
        let is_crowded = start > 0 && !page.original[start - 1].trim().is_empty();
        let before = &mut page.lines[start].before;
        before.extend((is_crowded && before.is_empty()).then(String::new));
        before.extend(block.chain([String::new()]));
    }

    /// Bonds as a few dotted rules. Where they are what is left of an `original` rule, a list that
    /// is still whole stays as it was written, macros and all.
    fn rules(
        &self,
        bonds: &[YieldingCell],
        attached: &str,
        original: Option<(&str, &[YieldingCell])>,
    ) -> String {
        let mut rows: BTreeMap<Category, BTreeMap<Category, Category>> = BTreeMap::new();
        for &(left, right, result) in bonds {
            rows.entry(left).or_default().entry(right).or_insert(result);
        }
        let mut blocks: Vec<(Vec<Category>, Vec<Category>)> = Vec::new();
        for (&left, row) in &rows {
            let rights: Vec<Category> = row.keys().copied().collect();
            match blocks.iter_mut().find(|(_, known)| *known == rights) {
                Some((lefts, _)) => lefts.push(left),
                None => blocks.push((vec![left], rights)),
            }
        }
        let dotted = |list: &[Category]| {
            let names: Vec<&str> = list.iter().map(|&one| self.table.category_name(one)).collect();
            names.join(".")
        };
        let rule = |(lefts, rights): &(Vec<Category>, Vec<Category>)| {
            let mut results: Vec<Category> =
                lefts.iter().flat_map(|left| rows[left].values().copied()).collect();
            let mut lists = [dotted(lefts), dotted(rights)];
            if results.iter().all(|result| *result == results[0]) {
                results.truncate(1);
                if let Some((written, all)) = original {
                    let pair = written.split('→').next().and_then(|pair| pair.split("->").next());
                    let (left, right) =
                        pair.and_then(|pair| pair.split_once(':')).unwrap_or_default();
                    if all.iter().all(|bond| lefts.contains(&bond.0)) {
                        left.clone_into(&mut lists[0]);
                    }
                    if all.iter().all(|bond| rights.contains(&bond.1)) {
                        right.clone_into(&mut lists[1]);
                    }
                }
            }
            format!("{}:{}→{}{attached}", lists[0], lists[1], dotted(&results))
        };
        blocks.iter().map(rule).collect::<Vec<_>>().join("  ")
    }
}

impl EditedText<'_> {
    /// Replaces a rule. A line that is left with no bond goes, and its comment becomes an orphan.
    fn replace(&mut self, line: usize, mut range: Range<usize>, rules: &str) {
        let Some(text) = &mut self.lines[line].text else { return };
        if rules.is_empty() {
            range.end = text.len() - text[range.end..].trim_start().len();
        }
        text.replace_range(range, rules);
        text.truncate(text.trim_end().len());
        if first_word(text).is_empty() {
            self.orphans.extend(comment_of(text).map(|comment| (line, comment.to_owned())));
            self.lines[line].text = None;
        }
    }

    /// The lines of the section that holds this one, with its directives.
    fn section(&self, line: usize) -> Range<usize> {
        let is_inside = |text: &&&str| !first_word(text).is_empty();
        let above = self.original[..line].iter().rev().take_while(is_inside).count();
        line - above..line + self.original[line..].iter().take_while(is_inside).count()
    }

    /// The comment lines directly above this one.
    fn heading(&self, line: usize) -> Range<usize> {
        let is_comment = |text: &&&str| text.trim_start().starts_with('⍝');
        line - self.original[..line].iter().rev().take_while(is_comment).count()..line
    }

    /// Drops one of the two blank lines around a section that is gone.
    fn close_gap(&mut self, gone: Range<usize>) {
        let is_blank =
            |line: usize| self.original.get(line).is_none_or(|text| text.trim().is_empty());
        if gone.start > 0 && is_blank(gone.start - 1) && is_blank(gone.end) {
            self.lines[gone.start - 1].text = None;
        }
    }
}

impl EditedLine {
    fn has_bonds(&self) -> bool {
        let word = first_word(self.text.as_deref().unwrap_or_default());
        !(word.is_empty() || word.starts_with('@') || word.starts_with("()") || word.contains('='))
    }
}

fn first_word(line: &str) -> &str {
    line.trim_start().split(|c: char| c == '⍝' || c.is_whitespace()).next().unwrap_or_default()
}

/// The comment of a line that holds no quoted text.
fn comment_of(line: &str) -> Option<&str> {
    line.find('⍝').map(|start| &line[start..])
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEAD: &str = "A a\nB b\nC c\nboth=A.B\n\n";

    /// The sections after some edits, each a bond or a pair, with the slot that a bond goes to.
    fn revised(sections: &str, edits: &[(&str, Strength, u16)]) -> String {
        let (table, _) = Table::from_text(&format!("{HEAD}{sections}")).with_error_category();
        let mut revision = Revision::new(&table);
        for &(edit, above, step) in edits {
            let names = edit.split([':', '→']).map(|name| table.category(name).unwrap());
            match names.collect::<Vec<_>>()[..] {
                [left, right, result] => revision.put(left, right, result, Slot { above, step }),
                [left, right] => revision.remove(left, right),
                _ => unreachable!(),
            }
        }
        revision.text().replacen(HEAD, "", 1)
    }

    #[test]
    fn a_bond_takes_its_action_and_its_comments_along() {
        let table = "⍝ First.\nA:A→A\n⍝ Second.\n@right\nA:B→A@call  ⍝ beside\n\nB:B→B\n";
        let expected = "⍝ Second.\nA:B→A@call  ⍝ beside\n\n⍝ First.\nA:A→A\n\nB:B→B\n";
        assert_eq!(revised(table, &[("A:B→A", 3, 1)]), expected);
    }

    #[test]
    fn a_rule_keeps_its_other_cells_and_a_shadowed_definition_stays_hidden() {
        let table = "both:B.C→A  C:C→C ⍝ note\n\nA:C→B  C:A→C\n";
        let expected = "both:B→A  C:C→C ⍝ note\n\nC:A→C\nB:C→A\n";
        assert_eq!(revised(table, &[("A:C", 0, 0), ("B:C→A", 1, 0)]), expected);
    }

    #[test]
    fn the_comment_of_a_removed_bond_does_not_split_its_section() {
        let table = "A:A→A\nA:B→A ⍝ gone\nB:B→B\n";
        assert_eq!(revised(table, &[("A:B", 0, 0)]), "⍝ gone\nA:A→A\nB:B→B\n");
    }

    #[test]
    fn a_guard_declares_its_category() {
        let expected = "A a\nB b\nC c\nERR\nboth=A.B\n\nA:A→A\n\nB:A→ERR\n";
        assert_eq!(revised("A:A→A\n", &[("B:A→ERR", 0, 1)]), expected);
    }
}
