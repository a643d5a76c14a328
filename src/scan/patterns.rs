//! Finds the longest match among several regular expressions, with a lazy DFA.
//!
//! A class such as `\p{L}` takes longer to compile than a short program takes to run. So the first
//! automaton knows only ASCII, and the full one is built when a token turns out to need it.

use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::Reverse;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// Bounds the states of a pattern, so that building its automaton cannot fail or take long.
const MAX_PATTERN_SIZE: usize = 100_000;

/// Checks a pattern from a manifest.
pub(crate) fn compile_pattern(pattern: &str) -> Result<Hir, String> {
    let hir = regex_syntax::parse(pattern).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => format!("bad pattern: {}", error.kind()),
        regex_syntax::Error::Translate(error) => format!("bad pattern: {}", error.kind()),
        other => format!("bad pattern: {other}"),
    })?;
    let properties = hir.properties();
    if !properties.look_set().is_empty() {
        return Err("a token's pattern cannot hold an anchor or a word boundary".into());
    }
    match properties.minimum_len() {
        None => Err("this pattern matches nothing at all".into()),
        Some(0) => Err("this pattern matches the empty string".into()),
        Some(_) if size(&hir) > MAX_PATTERN_SIZE => Err("this pattern is too large".into()),
        Some(_) => Ok(hir),
    }
}

// The parser limits nesting, which bounds the recursion here and in `ascii_only`.
fn size(hir: &Hir) -> usize {
    let parts = hir.kind().subs().iter().map(size).fold(1, usize::saturating_add);
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len(),
        HirKind::Repetition(Repetition { min, max, .. }) => {
            parts.saturating_mul(max.unwrap_or(*min).max(1) as usize)
        }
        _ => parts,
    }
}

fn ascii_only(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            let mut ascii = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7f')]);
            ascii.intersect(class);
            Hir::class(Class::Unicode(ascii))
        }
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(ascii_only(&repetition.sub)))
        }
        HirKind::Capture(capture) => ascii_only(&capture.sub),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(ascii_only).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(ascii_only).collect()),
        _ => hir.clone(),
    }
}

/// Whether a quantifier in the pattern takes as little as it can, as in `".*?"`.
fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, .. }))
        || hir.kind().subs().iter().any(is_lazy)
}

/// The patterns of a manifest. Most share one automaton, which finds the longest match of any. A
/// lazy one has its own, since that must stop at the match that the pattern prefers.
pub(super) struct Patterns {
    greedy: PatternGroup,
    lazy: Vec<PatternGroup>,
}

impl Patterns {
    pub fn new(patterns: Vec<(u16, Hir)>) -> Patterns {
        let (lazy, greedy): (Vec<_>, _) = patterns.into_iter().partition(|(_, own)| is_lazy(own));
        let alone = |pattern| PatternGroup::new(vec![pattern], MatchKind::LeftmostFirst);
        Patterns {
            greedy: PatternGroup::new(greedy, MatchKind::All),
            lazy: lazy.into_iter().map(alone).collect(),
        }
    }

    /// Whether some pattern accepts the first byte of `text` as its beginning.
    pub fn is_unfinished(&self, text: &[u8]) -> bool {
        self.walk(&[text.first().copied().unwrap_or(0); 2]).read > 1
    }

    /// Finds the longest match at the start of `text`, and of the earliest rule on a tie.
    pub fn walk(&self, text: &[u8]) -> Walk {
        self.lazy.iter().map(|group| group.walk(text)).fold(self.greedy.walk(text), |best, walk| {
            let matches = best.longest.into_iter().chain(walk.longest);
            let longest = matches.max_by_key(|&(length, rule)| (length, Reverse(rule)));
            Walk { longest, read: best.read.max(walk.read) }
        })
    }
}

/// Patterns that share an automaton.
struct PatternGroup {
    kind: MatchKind,
    rules: Vec<u16>,
    patterns: Vec<Hir>,
    ascii: OnceCell<Option<PatternAutomaton>>,
    full: OnceCell<Option<PatternAutomaton>>,
}

/// How a walk over some text went.
#[derive(Default)]
pub(super) struct Walk {
    /// The length of the longest match, and its rule.
    pub longest: Option<(usize, u16)>,
    /// How many bytes were read. A match shows one byte late, so this may be two past its end.
    pub read: usize,
}

impl PatternGroup {
    fn new(patterns: Vec<(u16, Hir)>, kind: MatchKind) -> PatternGroup {
        let (rules, patterns) = patterns.into_iter().unzip();
        PatternGroup { kind, rules, patterns, ascii: OnceCell::new(), full: OnceCell::new() }
    }

    fn walk(&self, text: &[u8]) -> Walk {
        let automaton = match self.full.get() {
            Some(full) => full,
            None => self.ascii.get_or_init(|| {
                PatternAutomaton::new(
                    &self.patterns.iter().map(ascii_only).collect::<Vec<_>>(),
                    self.kind,
                )
            }),
        };
        let walk = automaton.as_ref().and_then(|automaton| automaton.walk(text, &self.rules));
        let walk = walk.unwrap_or_default();
        if self.full.get().is_none() && !text[..walk.read].iter().all(u8::is_ascii) {
            self.full.get_or_init(|| PatternAutomaton::new(&self.patterns, self.kind));
            return self.walk(text);
        }
        walk
    }
}

struct PatternAutomaton {
    dfa: DFA,
    cache: RefCell<Cache>,
    /// The first state, and how often the cache had been cleared, which renames the states.
    start: Cell<Option<(LazyStateID, usize)>>,
}

impl PatternAutomaton {
    fn new(patterns: &[Hir], kind: MatchKind) -> Option<PatternAutomaton> {
        let no_captures = thompson::Config::new().which_captures(WhichCaptures::None);
        let nfa =
            thompson::Compiler::new().configure(no_captures).build_many_from_hir(patterns).ok()?;
        let config = DFA::config().match_kind(kind).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(PatternAutomaton {
            cache: RefCell::new(dfa.create_cache()),
            dfa,
            start: Cell::new(None),
        })
    }

    #[inline]
    fn start(&self, cache: &mut Cache) -> Option<LazyStateID> {
        if let Some((state, _)) = self.start.get().filter(|start| start.1 == cache.clear_count()) {
            return Some(state);
        }
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let state = self.dfa.start_state(cache, &anchored).ok()?;
        self.start.set(Some((state, cache.clear_count())));
        Some(state)
    }

    /// The automaton is never told to give up, so this always has an answer.
    #[inline]
    fn walk(&self, text: &[u8], rules: &[u16]) -> Option<Walk> {
        let (dfa, cache) = (&self.dfa, &mut *self.cache.borrow_mut());
        let (mut state, cleared) = (self.start(cache)?, cache.clear_count());
        let (mut matched, mut read) = (None, 0);
        for byte in text {
            state = dfa.next_state(cache, state, *byte).ok()?;
            read += 1;
            if state.is_match() {
                matched = Some((read - 1, state));
            } else if state.is_dead() {
                break;
            }
        }
        if !state.is_dead() {
            state = dfa.next_eoi_state(cache, state).ok()?;
            matched = state.is_match().then_some((read, state)).or(matched);
        }
        let Some((length, mut state)) = matched else {
            return Some(Walk { longest: None, read });
        };
        if cache.clear_count() != cleared {
            state = self.after(cache, &text[..length])?;
        }
        let pattern = match dfa.match_len(cache, state) {
            1 => dfa.match_pattern(cache, state, 0),
            count => (0..count).map(|index| dfa.match_pattern(cache, state, index)).min()?,
        };
        Some(Walk { longest: Some((length, rules[pattern.as_usize()])), read })
    }

    /// The state that says which patterns match all of `text`.
    #[cold]
    fn after(&self, cache: &mut Cache, text: &[u8]) -> Option<LazyStateID> {
        let start = self.start(cache)?;
        let state = text
            .iter()
            .try_fold(start, |state, byte| self.dfa.next_state(cache, state, *byte).ok())?;
        self.dfa.next_eoi_state(cache, state).ok()
    }
}
