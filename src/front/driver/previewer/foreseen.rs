//! The classes that names will have at some point of a program that has not run.

use foldhash::{HashMap, HashSet};

use super::BlockInput;
use crate::array::{Class, Value};
use crate::front::driver::{Definition, NameKind, Names};

/// What a preview holds of one name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Belief {
    Known(Class),
    /// The likeliest class of a parameter, which no statement has yet ruled out.
    Likely(Class),
}

/// A name whose class a statement needed, and nothing told.
#[derive(Clone)]
pub(super) struct Unknown {
    kind: NameKind,
    name: String,
    pub likeliest: Class,
    /// The answer that it is being given.
    pub class: Class,
}

/// Answers from the program's own definitions, or else from what the user has stated, or else from
/// the session.
pub(super) struct Foreseen<'a> {
    session: &'a mut dyn Names,
    stated: &'a [(String, Class)],
    /// By [`shelf`].
    beliefs: [HashMap<String, Belief>; 4],
    /// For each block that has been entered, the variables that it hides.
    hidden: Vec<Vec<(String, Option<Belief>)>>,
    /// Those of the current statement, and the index of each.
    pub unknowns: Vec<Unknown>,
    positions: HashMap<(NameKind, String), usize>,
    /// The program's own functions and modifiers that have been asked about lately.
    used: Vec<String>,
    assumed: Vec<(String, Class)>,
    heeded: HashSet<&'a str>,
}

/// Which map holds the names of a kind.
fn shelf(kind: NameKind) -> usize {
    match kind {
        NameKind::Variable | NameKind::Global => 0,
        NameKind::Member => 1,
        NameKind::Monadic => 2,
        NameKind::Dyadic => 3,
    }
}

impl<'a> Foreseen<'a> {
    pub fn new(session: &'a mut dyn Names, stated: &'a [(String, Class)]) -> Foreseen<'a> {
        let (beliefs, hidden, unknowns, positions, used, assumed, heeded) = Default::default();
        Foreseen { session, stated, beliefs, hidden, unknowns, positions, used, assumed, heeded }
    }

    /// A variable that is defined in a block is forgotten when the block is left.
    pub fn define(&mut self, (kind, name, class): Definition) {
        self.believe(kind, name, Belief::Known(class));
    }

    pub fn define_if_new(&mut self, (kind, name, class): &Definition) {
        let is_new = !self.beliefs[shelf(*kind)].contains_key(name);
        if is_new && self.session.class_of(*kind, name) == Class::Unset {
            self.believe(*kind, name.clone(), Belief::Known(*class));
        }
    }

    pub fn enter(&mut self, parameters: Vec<BlockInput>) {
        self.hidden.push(Vec::new());
        for BlockInput { name, class, is_certain } in parameters {
            let belief = if is_certain { Belief::Known(class) } else { Belief::Likely(class) };
            self.believe(NameKind::Variable, name, belief);
        }
    }

    pub fn leave(&mut self) {
        let variables = &mut self.beliefs[shelf(NameKind::Variable)];
        for (name, belief) in self.hidden.pop().into_iter().flatten().rev() {
            match belief {
                Some(belief) => variables.insert(name, belief),
                None => variables.remove(&name),
            };
        }
    }

    /// The same, but the variables live on as members.
    pub fn leave_as_members(&mut self) {
        for (name, _) in self.hidden.last().into_iter().flatten() {
            if let Some(&belief) = self.beliefs[shelf(NameKind::Variable)].get(name) {
                self.beliefs[shelf(NameKind::Member)].insert(name.clone(), belief);
            }
        }
        self.leave();
    }

    pub fn take_used(&mut self) -> Vec<String> {
        std::mem::take(&mut self.used)
    }

    /// Ends a statement, which `defines` some names if it parsed. A class that it needed in order
    /// to parse holds for later statements too.
    pub fn settle(&mut self, defines: Option<&[Definition]>) {
        self.positions.clear();
        let unknowns = std::mem::take(&mut self.unknowns);
        let Some(defines) = defines.filter(|_| !unknowns.is_empty()) else {
            return;
        };
        let defined: HashSet<&str> = defines.iter().map(|(_, name, _)| name.as_str()).collect();
        for Unknown { kind, name, likeliest, class } in unknowns {
            if class != likeliest {
                self.beliefs[shelf(kind)].insert(name.clone(), Belief::Known(class));
            } else if defined.contains(name.as_str()) {
                continue;
            }
            self.assumed.push((name, if class == Class::Unset { Class::Data } else { class }));
        }
    }

    /// What was assumed, and which of the stated names were asked about.
    pub fn finish(mut self) -> (Vec<(String, Class)>, Vec<String>) {
        let mut seen = HashSet::default();
        self.assumed.retain(|(name, class)| seen.insert((name.clone(), *class as u8)));
        (self.assumed, self.heeded.into_iter().map(String::from).collect())
    }

    fn believe(&mut self, kind: NameKind, name: String, belief: Belief) {
        let beliefs = &mut self.beliefs[shelf(kind)];
        match self.hidden.last_mut().filter(|_| kind == NameKind::Variable) {
            Some(hidden) => hidden.push((name.clone(), beliefs.insert(name, belief))),
            None => _ = beliefs.insert(name, belief),
        }
    }

    /// What the program, or the user, says of a name.
    fn told(&mut self, kind: NameKind, name: &str) -> Option<Class> {
        let belief = self.beliefs[shelf(kind)].get(name).copied();
        if let Some(Belief::Known(class)) = belief {
            if class != Class::Data {
                self.used.push(name.into());
            }
            return Some(class);
        }
        if let Some((name, class)) = self.stated.iter().rfind(|(own, _)| own == name) {
            self.heeded.insert(name);
            return Some(*class);
        }
        match belief {
            Some(Belief::Likely(class)) => Some(self.unknown(kind, name, class)),
            _ => None,
        }
    }

    fn unknown(&mut self, kind: NameKind, name: &str, class: Class) -> Class {
        let next = self.unknowns.len();
        let position = *self.positions.entry((kind, name.into())).or_insert(next);
        if position == next {
            self.unknowns.push(Unknown { kind, name: name.into(), likeliest: class, class });
        }
        self.unknowns[position].class
    }
}

impl Names for Foreseen<'_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        match kind {
            NameKind::Variable => self.class_or_likely(name, Class::Unset),
            _ => self.told(kind, name).unwrap_or_else(|| self.session.class_of(kind, name)),
        }
    }

    fn class_or_likely(&mut self, name: &str, likeliest: Class) -> Class {
        self.told(NameKind::Variable, name).unwrap_or_else(|| match self.session.class(name) {
            Class::Unset => self.unknown(NameKind::Variable, name, likeliest),
            class => class,
        })
    }

    fn has_variable(&mut self, name: &str) -> bool {
        let told = self.told(NameKind::Variable, name);
        told.map_or_else(|| self.session.has_variable(name), |class| class == Class::Data)
    }

    fn space(&mut self, name: &str) -> Option<Value> {
        let is_own = self.beliefs[shelf(NameKind::Variable)].contains_key(name);
        if is_own { None } else { self.session.space(name) }
    }

    fn member(&mut self, space: Option<&Value>, name: &str) -> (Class, Option<Value>) {
        if let Some(class) = self.told(NameKind::Member, name) {
            return (class, None);
        }
        match self.session.member(space, name) {
            // A namespace that can be seen already is the one where the program's own names go.
            (Class::Unset, _) if space.is_some() => (self.class(name), None),
            (Class::Unset, _) => (self.unknown(NameKind::Member, name, Class::Unset), None),
            found => found,
        }
    }
}
