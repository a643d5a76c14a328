//! Every action that a table may name after `@`, declared once.
//!
//! Most are *shared*: `front::lower` implements them, and any table may use them. The rest belong to
//! a runtime. A runtime may also have its own word for a shared action; see [`Runtime::actions`].

use super::{Dialect, Runtime};
use crate::lab::{Construct, Contribution};
use crate::primitive::compose::{AFTER, HOOK};
use crate::primitive::vocabulary;

macro_rules! actions {
    (
        phrases { $($phrase:ident $phrase_name:literal $phrase_help:literal)* }
        statements { $($other:ident $other_name:literal $other_help:literal)* }
        of_runtimes { $($own:ident $own_help:literal)* }
    ) => {
        /// What a bond or a bracket means.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Action {
            $(#[doc = $phrase_help] $phrase,)*
            $(#[doc = $other_help] $other,)*
            $(#[doc = $own_help] $own,)*
            /// Its word is that of a function or a modifier, which it applies.
            Meaning,
            /// That of a leaf, or of a bond that names none.
            Absent,
        }

        impl Action {
            /// The actions that any table may use, by name.
            pub const SHARED: &[(&str, Action)] =
                &[$(($phrase_name, Action::$phrase),)* $(($other_name, Action::$other),)*];

            /// The shared action that has this name.
            pub fn named(name: &str) -> Option<Action> {
                match name {
                    $($phrase_name => Some(Action::$phrase),)*
                    $($other_name => Some(Action::$other),)*
                    _ => None,
                }
            }

            /// What it does, in words that follow its name.
            pub fn help(self) -> &'static str {
                match self {
                    $(Action::$phrase => $phrase_help,)*
                    $(Action::$other => $other_help,)*
                    $(Action::$own => $own_help,)*
                    Action::Meaning | Action::Absent => "",
                }
            }

            /// Whether a table that has it on a bracket is refused when it is loaded. Any other
            /// action that is out of place is an error when it is used.
            pub(super) fn needs_bond(self) -> bool {
                matches!(self, $(Action::$phrase)|*)
            }
        }
    };
}

actions! {
    phrases {
        Apply "apply" "calls the function on the left with the argument on the right"
        Pipe "pipe" "calls the function on the right with the argument on the left"
        Bind "bind" "gives the function on the right its left argument, for `apply`"
        LeftArgument "left-argument" "gives the `apply` on the right its left argument"
        BindRight "bind-right" "gives the function on the left its right argument, for `pipe`"
        Modify "modify" "applies the modifier on the right to the operand on the left"
        PrefixModify "prefix-modify" "applies the modifier on the left to the operand on the right"
        Operand "operand" "gives the modifier on the left its right operand, for `modify`"
        Flip "flip" "on the right of an `operand`: makes the modifier swap its two operands"
        Atop "atop" "makes a train of two functions"
        Fork "fork" "makes a train of the function on the left and the two that the bond on the right joins"
        ArrayFork "array-fork" "makes a fork of the array and the function in the `bind` on the left, and the right side"
        LeftSide "left-side" "means what its left side does"
        RightSide "right-side" "means what its right side does"
        Strand "strand" "makes one list of all that adjacent `strand` bonds join"
    }
    statements {
        Group "group" "on a bracket: means what it holds, as does a bracket with no action"
        Attach "attach" "joins a mark or a separator to its neighbour, and means what the neighbour does"
        Cap "cap" "makes the two functions that the bond on the right joins into an `atop`; the left side is only a sign"
        Conjoin "conjoin" "gives the modifier on the left the two functions that the bond on the right joins"
        Call "call" "calls the function on the left with the bracketed `items` on the right"
        Invoke "invoke" "like `call`, but missing arguments make a function that waits for them, and data on the left is indexed"
        Item "item" "joins a mark to the rest of a `strand`, which is on its right"
        Items "items" "joins the items of a list, the arguments of a call, subscripts, or the statements of a function"
        List "list" "on a bracket: makes a list of the `items` inside"
        Array "array" "on a bracket: makes an array whose major cells are the `items` inside, which must have one shape"
        PaddedArray "padded-array" "like `array`, but short cells are padded, and a scalar is a cell of one element"
        Index "index" "indexes the array on the left by the bracketed `items` on the right, one for each axis"
        IndexCells "index-cells" "like `index`, but the last axes may be left out, and one element comes out of its box"
        Axis "axis" "gives the function on the left the axis in the brackets on the right"
        Target "target" "joins what is to be assigned to its arrow, for `assign` or `apply`"
        Value "value" "joins an arrow to the value on its right, for `assign` or `updater`"
        Assign "assign" "gives the target on the left the value on the right"
        AssignRight "assign-right" "gives the target on the right the value on the left"
        Updater "updater" "joins a function to an arrow, or to a `value`, for `update`"
        Update "update" "gives the target on the left what the `updater` on the right makes of it"
        Sequence "sequence" "evaluates the left side, and then the right"
        Guard "guard" "ends the function with the right side, if the left side holds"
        Return "return" "ends the function with the right side; the left side is only a sign"
        Trap "trap" "is a pair: the right side and an empty list, or if that fails an empty list and the report"
        Choose "choose" "of the three bracketed `items` on the right, is the second if the first holds, or else the third"
        Test "test" "marks the left side as the condition of a `case` or a `guard`"
        Case "case" "joins a `test` to the code on the right that it controls"
        Otherwise "otherwise" "joins a `case`, or the code of a `try`, to what runs in its place"
        Arm "arm" "joins a control word to statements, of which the first is their condition unless the word means `else`"
        Arms "arms" "joins the first statements of an `if` to each `arm` after them"
        Predicate "predicate" "joins a mark to the rest of a `sequence`, which runs only if the statement before holds"
        Cases "cases" "is the left side, or the right side if a `predicate` in the left does not hold"
        ByValence "by-valence" "in a function, runs the left side for one argument and the right side for two"
        If "if" "on a bracket: runs the first `case` or `arm` inside whose condition holds"
        While "while" "on a bracket: runs the `case` inside, or statements, for as long as its condition or the first holds"
        For "for" "on a bracket: runs the `case` inside for each item of its condition"
        Try "try" "on a bracket: runs the left side of the `otherwise` inside, and the right side if that fails"
        Block "block" "on a bracket: makes a function or a modifier of the code inside, which sees the names around it"
        Procedure "procedure" "on a bracket: makes a function or a modifier with names of its own, which is parsed when it is called"
    }
    of_runtimes {
        Dot "takes the array on the left as a namespace, for `member`"
        Member "finds or evaluates what is on the right in the namespace on the left"
        Namespace "on a bracket: makes a namespace of the pairs inside"
        Pair "gives the member on the left the value on the right, for `namespace`"
        Field "reads the name on the right from the namespace on the left"
        Export "exports the names on the left"
        Header "puts the header on the left before the body on the right"
        Outer "makes the outer product of the function after the dot"
        Train "stands for `atop`, `fork` or `array-fork`, whichever its two sides call for"
        Partial "reads the train on the right as a chain of calls"
    }
}

impl Action {
    /// What a bond with this action does towards applying something, for the lab.
    fn contribution(self) -> Option<Contribution> {
        use Action::*;
        let (left, right) = (0, 1);
        let (construct, head, is_half) = match self {
            Apply | Call | Invoke => (Construct::Call, left, false),
            Pipe => (Construct::Call, right, false),
            Bind | LeftArgument => (Construct::Call, right, true),
            BindRight => (Construct::Call, left, true),
            Modify => (Construct::Modify, right, false),
            PrefixModify => (Construct::Modify, left, false),
            Operand => (Construct::Modify, left, true),
            Atop | Fork | ArrayFork | Train => (Construct::Train, left, false),
            Strand | Item => (Construct::List, left, false),
            Target => (Construct::Assign, right, true),
            _ => return None,
        };
        Some(Contribution { construct, head, is_half })
    }
}

impl Runtime {
    /// The action of a bond that has this word after its `@`, or that has none.
    pub fn action(&self, word: Option<&str>) -> Action {
        let own = self.actions.iter().find(|(own, _)| *own == word.unwrap_or(""));
        match (own, word) {
            (Some((_, action)), _) => *action,
            (None, Some(word)) => Action::named(word).unwrap_or(Action::Meaning),
            (None, None) => Action::Absent,
        }
    }

    /// Each word that is an action in its tables, with that action.
    pub fn all_actions(&self) -> impl Iterator<Item = (&'static str, Action)> {
        let is_hidden = |name: &str| self.actions.iter().any(|(own, _)| *own == name);
        let shared = Action::SHARED.iter().filter(move |(name, _)| !is_hidden(name));
        shared.chain(self.actions).filter(|(word, _)| !word.is_empty()).copied()
    }
}

impl Dialect {
    /// The action of a bracket that has this word after its `@`, or that has none.
    #[inline]
    pub fn bracket_action(&self, word: Option<&str>) -> Action {
        word.map_or(Action::Group, |_| self.runtime.action(word))
    }

    /// What a bond with this word does towards applying something, if it does anything.
    pub fn contribution(&self, word: &str) -> Option<Contribution> {
        match self.runtime.action(Some(word)) {
            Action::Meaning => vocabulary::named(word)
                .filter(|primitive| [&AFTER, &HOOK].contains(primitive))
                .map(|_| Contribution { construct: Construct::Hook, head: 0, is_half: false }),
            action => action.contribution(),
        }
    }
}
