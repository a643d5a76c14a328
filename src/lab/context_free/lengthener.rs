//! Every sentence of a grammar, one length after another.
//!
//! A phrase is kept once, with the set of all the nonterminals that derive it. Phrases that have
//! the same set combine alike, so the rules are consulted for each pair of sets, not of phrases.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Letter, Nonterminal, Rules, Uses};

type SetId = usize;
type Letters = Vec<Letter>;

/// Lists the sentences of any grammar, each in full. For those of a table, which may be too many to
/// hold so, see `lab::sentences`.
pub(in crate::lab) struct Lengthener {
    uses: Uses,
    start: Nonterminal,
    sets: Vec<BTreeSet<Nonterminal>>,
    ids: HashMap<BTreeSet<Nonterminal>, SetId>,
    products: HashMap<(SetId, SetId), SetId>,
    unions: HashMap<(SetId, SetId), SetId>,
    /// For each length from 1, the phrases by their set.
    phrases: Vec<Vec<(SetId, Vec<Letters>)>>,
}

impl Lengthener {
    const EMPTY: SetId = 0;

    pub(in crate::lab) fn new(rules: &Rules) -> Lengthener {
        let (sets, ids, products, unions, phrases) = Default::default();
        let (uses, start) = (rules.uses(), rules.start);
        let mut sentences = Lengthener { uses, start, sets, ids, products, unions, phrases };
        sentences.closure(Vec::new());
        sentences
    }

    /// The sentences that are one letter longer than the last ones, in order. There is no answer
    /// if that would take the joining of more than `limit` pairs of phrases.
    pub(in crate::lab) fn longer(&mut self, limit: usize) -> Option<Vec<Letters>> {
        let found = if self.phrases.is_empty() { self.letters() } else { self.joined(limit)? };
        let mut by_set: HashMap<SetId, Vec<Letters>> = HashMap::default();
        for (phrase, set) in found.into_iter().filter(|&(_, set)| set != Self::EMPTY) {
            by_set.entry(set).or_default().push(phrase);
        }
        let whole = by_set.iter().filter(|&(&set, _)| self.sets[set].contains(&self.start));
        let mut sentences: Vec<Letters> = whole.flat_map(|(_, phrases)| phrases.clone()).collect();
        sentences.sort_unstable();
        self.phrases.push(by_set.into_iter().collect());
        Some(sentences)
    }

    fn letters(&mut self) -> HashMap<Letters, SetId> {
        let heads = self.uses.of_letter.clone().into_iter().zip(0..);
        heads.map(|(heads, letter)| (vec![letter], self.closure(heads))).collect()
    }

    fn joined(&mut self, limit: usize) -> Option<HashMap<Letters, SetId>> {
        let phrases = std::mem::take(&mut self.phrases);
        let (mut joins, mut work) = (Vec::new(), 0);
        for (firsts, seconds) in phrases.iter().zip(phrases.iter().rev()) {
            work += firsts.len() * seconds.len();
            for (left, lefts) in firsts {
                for (right, rights) in
                    seconds.iter().take(if work > limit { 0 } else { usize::MAX })
                {
                    let set = self.product(*left, *right);
                    if set != Self::EMPTY {
                        work += lefts.len() * rights.len();
                        joins.push((set, lefts, rights));
                    }
                }
            }
        }
        let mut found: HashMap<Letters, SetId> = HashMap::default();
        for (set, lefts, rights) in joins.into_iter().filter(|_| work <= limit) {
            for left in lefts {
                for right in rights {
                    let known = found.entry([&left[..], right].concat()).or_insert(set);
                    *known = self.union(*known, set);
                }
            }
        }
        self.phrases = phrases;
        (work <= limit).then_some(found)
    }

    fn product(&mut self, left: SetId, right: SetId) -> SetId {
        if let Some(&known) = self.products.get(&(left, right)) {
            return known;
        }
        let pairs = self.sets[left].iter().flat_map(|&first| &self.uses.on_left[first]);
        let heads = pairs.filter(|(second, _)| self.sets[right].contains(second));
        let set = self.closure(heads.map(|&(_, head)| head).collect());
        self.products.insert((left, right), set);
        set
    }

    fn union(&mut self, one: SetId, other: SetId) -> SetId {
        if one == other {
            return one;
        }
        if let Some(&known) = self.unions.get(&(one, other)) {
            return known;
        }
        let set = self.closure(self.sets[one].union(&self.sets[other]).copied().collect());
        self.unions.insert((one, other), set);
        set
    }

    /// The set of these nonterminals, and of all that derive one of them alone.
    fn closure(&mut self, mut pending: Vec<Nonterminal>) -> SetId {
        let mut set = BTreeSet::new();
        while let Some(next) = pending.pop() {
            if set.insert(next) {
                pending.extend(&self.uses.as_unit[next]);
            }
        }
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        })
    }
}
