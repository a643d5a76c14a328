//! The expression grammar of BQN's specification, and a general recogniser for it that knows
//! nothing of binding strengths.

use std::collections::HashMap;
use std::ops::Range;

/// The rules of spec/grammar.md in mlochbaum/BQN, without blocks and literals, and with options and
/// repetitions written out. A single character is a token; `s F m c` are names in the four roles.
/// `changed` is `lhs` under another name. The last line adds the aliases that CBQN also accepts.
const RULES: &str = "
    STMT      = EXPR | noExpr | EXPORT
    EXPR      = subExpr | FuncExpr | m1Expr | m2Expr
    EXPORT    = ⇐ | LHS_ELT ⇐
    ANY       = atom | Func | mod1 | mod2
    mod2      = c | atom . c | ( m2Expr )
    mod1      = m | atom . m | ( m1Expr )
    Func      = F | atom . F | ( FuncExpr )
    atom      = s | atom . s | ( subExpr ) | array
    nothing   = · | ( noExpr )
    array     = ⟨ ⟩ | ⟨ exprs ⟩ | [ exprs ]
    exprs     = EXPR | EXPR ⋄ exprs
    subject   = atom | strand
    strand    = ANY ‿ ANY | ANY ‿ strand
    ASGN      = ← | ⇐ | ↩
    m2Expr    = mod2 | c ASGN m2Expr
    m1Expr    = mod1 | m ASGN m1Expr
    Derv      = Func | Operand mod1 | Operand mod2 subject | Operand mod2 Func
    Operand   = subject | Derv
    Fork      = Derv | Operand Derv Fork | nothing Derv Fork
    Train     = Fork | Derv Fork
    FuncExpr  = Train | F ASGN FuncExpr
    arg       = subject | Derv subExpr | subject Derv subExpr | nothing Derv subExpr
    noExpr    = nothing | Derv noExpr | subject Derv noExpr | nothing Derv noExpr
    subExpr   = arg | lhs ASGN subExpr | changed Derv ↩ | changed Derv ↩ subExpr
    changed   = lhs
    NAME      = s | F | m | c
    LHS_SUB   = · | lhsList | lhsArray
    LHS_ANY   = NAME | LHS_SUB | ( LHS_ELT )
    LHS_ATOM  = LHS_ANY | ( lhsStr )
    LHS_ELT   = LHS_ANY | lhsStr
    lhsStr    = LHS_ATOM ‿ LHS_ATOM | LHS_ATOM ‿ lhsStr
    lhsList   = ⟨ ⟩ | ⟨ entries ⟩
    entries   = LHS_ENTRY | LHS_ENTRY ⋄ entries
    lhsArray  = [ ] | [ elements ]
    elements  = LHS_ELT | LHS_ELT ⋄ elements
    lhs       = s | LHS_SUB | lhsStr | ( lhs )
    LHS_ENTRY = LHS_ELT | lhs ⇐ NAME | F ⇐ F | m ⇐ m | c ⇐ c";

pub(super) const START: &str = "STMT";

#[derive(Clone, Copy)]
enum Symbol {
    Token(char),
    Rule(usize),
}

/// The tokens that each rule of a derivation covers.
pub(super) type Groups = Vec<(&'static str, Range<usize>)>;

pub(super) struct Grammar {
    names: Vec<&'static str>,
    alternatives: Vec<Vec<Vec<Symbol>>>,
}

type Parses = HashMap<(usize, Range<usize>), Option<Groups>>;
type Sentences = HashMap<(usize, usize), Vec<(Vec<char>, Groups)>>;

impl Grammar {
    pub fn new() -> Grammar {
        let (names, bodies): (Vec<_>, Vec<_>) = RULES
            .lines()
            .filter_map(|line| line.split_once('='))
            .map(|(name, body)| (name.trim(), body))
            .unzip();
        let symbol = |word: &str| {
            names
                .iter()
                .position(|name| *name == word)
                .map_or_else(|| Symbol::Token(word.parse().unwrap()), Symbol::Rule)
        };
        let alternatives = |body: &&str| {
            body.split('|').map(|words| words.split_whitespace().map(symbol).collect()).collect()
        };
        Grammar { alternatives: bodies.iter().map(alternatives).collect(), names }
    }

    fn rule(&self, name: &str) -> Symbol {
        Symbol::Rule(self.names.iter().position(|own| *own == name).unwrap())
    }

    pub fn parse(&self, tokens: &[char]) -> Option<Groups> {
        self.derive(&[self.rule(START)], tokens, 0..tokens.len(), &mut Parses::new())
    }

    /// Tries every way of sharing `range` among `symbols`. No rule is empty, so this ends.
    fn derive(
        &self,
        symbols: &[Symbol],
        tokens: &[char],
        range: Range<usize>,
        known: &mut Parses,
    ) -> Option<Groups> {
        match *symbols {
            _ if range.len() < symbols.len() => None,
            [Symbol::Token(token)] => (tokens[range] == [token]).then(Vec::new),
            [Symbol::Rule(rule)] => {
                if let Some(groups) = known.get(&(rule, range.clone())) {
                    return groups.clone();
                }
                let inner = self.alternatives[rule]
                    .iter()
                    .find_map(|symbols| self.derive(symbols, tokens, range.clone(), known));
                let groups =
                    inner.map(|inner| [inner, vec![(self.names[rule], range.clone())]].concat());
                known.entry((rule, range)).or_insert(groups).clone()
            }
            _ => (range.start + 1..range.end).find_map(|middle| {
                let first = self.derive(&symbols[..1], tokens, range.start..middle, known)?;
                Some(
                    [first, self.derive(&symbols[1..], tokens, middle..range.end, known)?].concat(),
                )
            }),
        }
    }

    /// Every derivation of up to `longest` tokens from `alphabet`.
    pub fn sentences(&self, alphabet: &[char], longest: usize) -> Vec<(Vec<char>, Groups)> {
        let mut known = Sentences::new();
        (1..=longest)
            .flat_map(|length| self.expand(&[self.rule(START)], alphabet, length, &mut known))
            .collect()
    }

    fn expand(
        &self,
        symbols: &[Symbol],
        alphabet: &[char],
        length: usize,
        known: &mut Sentences,
    ) -> Vec<(Vec<char>, Groups)> {
        match *symbols {
            _ if length < symbols.len() => Vec::new(),
            [Symbol::Token(token)] => Vec::from_iter(
                (length == 1 && alphabet.contains(&token)).then(|| (vec![token], Vec::new())),
            ),
            [Symbol::Rule(rule)] => {
                if let Some(sentences) = known.get(&(rule, length)) {
                    return sentences.clone();
                }
                let mut sentences: Vec<_> = self.alternatives[rule]
                    .iter()
                    .flat_map(|symbols| self.expand(symbols, alphabet, length, known))
                    .collect();
                sentences
                    .iter_mut()
                    .for_each(|(_, groups)| groups.push((self.names[rule], 0..length)));
                known.entry((rule, length)).or_insert(sentences).clone()
            }
            _ => {
                let mut sentences = Vec::new();
                for middle in 1..length {
                    let rests = self.expand(&symbols[1..], alphabet, length - middle, known);
                    for (tokens, groups) in self.expand(&symbols[..1], alphabet, middle, known) {
                        for (rest, later) in &rests {
                            let later = later.iter().map(|(name, range)| {
                                (*name, range.start + middle..range.end + middle)
                            });
                            sentences.push((
                                [&tokens[..], rest].concat(),
                                groups.iter().cloned().chain(later).collect(),
                            ));
                        }
                    }
                }
                sentences
            }
        }
    }

    /// A random sentence of a rule, unless it grows past `longest` tokens.
    pub fn sample(
        &self,
        name: &str,
        longest: usize,
        random: &mut fastrand::Rng,
    ) -> Option<Vec<char>> {
        let (mut tokens, mut pending) = (Vec::new(), vec![self.rule(name)]);
        while let Some(symbol) = pending.pop().filter(|_| tokens.len() + pending.len() < longest) {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => {
                    // The first alternative is the simplest, and favouring it keeps sentences
                    // short.
                    let choice = if random.bool() {
                        0
                    } else {
                        random.usize(..self.alternatives[rule].len())
                    };
                    pending.extend(self.alternatives[rule][choice].iter().rev());
                }
            }
        }
        (tokens.len() + pending.len() < longest).then_some(tokens)
    }
}
