//! Reads a tree as the header of a case, which looks like a use of the block.

use super::tokens::{Role, TokenMeaning};
use super::view::StatementView;
use crate::array::{Class, Value};
use crate::eval::{Place, Primitive};
use crate::primitive::compose::SWAP;
use crate::primitive::inverse::UNDO;
use crate::source::Diagnostic;
use crate::tree::NodeId;

/// How a block is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EntryPoint {
    Plain,
    /// `𝕊⁼`
    Undo,
    /// `𝕊˜⁼`
    UndoSwapped,
}

/// How many arguments a case accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CaseValence {
    One,
    Two,
    Either,
}

/// What stands before the colon of a case.
pub(super) struct CaseHeader {
    pub node: NodeId,
    pub role: Role,
    pub entry: EntryPoint,
    pub valence: CaseValence,
    /// Whether the block must take arguments or must not, unless the header is a mere label.
    pub takes_arguments: Option<bool>,
    /// The targets that inputs of the call are to match. Special names need no matching.
    pub inputs: Vec<(Place, NodeId)>,
    /// The label of an immediate block.
    pub subject_label: Option<NodeId>,
}

impl StatementView<'_> {
    pub fn header(&self, node: NodeId) -> Result<CaseHeader, Diagnostic> {
        let (role, entry, valence) = (Role::Function, EntryPoint::Plain, CaseValence::Either);
        let mut header = CaseHeader {
            node,
            role,
            entry,
            valence,
            takes_arguments: None,
            inputs: Vec::new(),
            subject_label: None,
        };
        let (left, function, right) = match (self.syntax.application(node), self.term(node)) {
            (Some((left, function, right)), _) => (left, Some(function), Some(right)),
            (_, Some(TokenMeaning::Name(_, Role::Subject))) => {
                return Ok(CaseHeader { role: Role::Subject, subject_label: Some(node), ..header });
            }
            (
                _,
                Some(
                    TokenMeaning::Name(..)
                    | TokenMeaning::Special(_, Role::Function | Role::Adverb | Role::Conjunction),
                ),
            ) => (None, Some(node), None),
            _ if self.syntax.derivation(node).is_some() => (None, Some(node), None),
            _ => (None, None, Some(node)),
        };
        if let Some(function) = function {
            self.read_function(function, &mut header)?;
        }
        match right {
            Some(right) => self.read_arguments(left, right, &mut header)?,
            None if header.entry == EntryPoint::Plain => {}
            None if header.role == Role::Function => header.takes_arguments = Some(true),
            None => return Err(self.error(node, "the undo header of a modifier needs an argument")),
        }
        match (header.entry, header.valence) {
            (EntryPoint::UndoSwapped, CaseValence::One) => {
                Err(self.error(node, "a header with `˜⁼` needs a left argument"))
            }
            (EntryPoint::UndoSwapped, _) => Ok(CaseHeader { valence: CaseValence::Two, ..header }),
            _ => Ok(header),
        }
    }

    fn read_function(&self, mut node: NodeId, header: &mut CaseHeader) -> Result<(), Diagnostic> {
        if let Some(undone) = self.operand_of(node, &UNDO) {
            (node, header.entry) = self
                .operand_of(undone, &SWAP)
                .map_or((undone, EntryPoint::Undo), |swapped| (swapped, EntryPoint::UndoSwapped));
        }
        let mut label = node;
        if let Some((left, modifier, right)) = self.syntax.derivation(node) {
            (label, header.takes_arguments) = (modifier, Some(false));
            self.read_input(left, Place::LEFT_OPERAND, header)?;
            right.map(|right| self.read_input(right, Place::RIGHT_OPERAND, header)).transpose()?;
        }
        header.role = match self.term(label) {
            Some(TokenMeaning::Name(_, role) | TokenMeaning::Special(_, role)) => *role,
            _ => {
                return Err(self.error(
                    label,
                    "a header needs the name of the block here, or `𝕊`, `_𝕣` or `_𝕣_`",
                ));
            }
        };
        self.read_input(
            label,
            if header.role == Role::Function { Place::SELF } else { Place::MODIFIER },
            header,
        )
    }

    fn read_arguments(
        &self,
        left: Option<NodeId>,
        right: NodeId,
        header: &mut CaseHeader,
    ) -> Result<(), Diagnostic> {
        header.takes_arguments = Some(true);
        header.valence = match left.map(|left| self.term(left)) {
            None => CaseValence::One,
            Some(Some(TokenMeaning::Special(..))) => CaseValence::Either,
            Some(_) => CaseValence::Two,
        };
        left.map(|left| self.read_input(left, Place::LEFT, header)).transpose()?;
        self.read_input(right, Place::RIGHT, header)
    }

    fn read_input(
        &self,
        node: NodeId,
        place: Place,
        header: &mut CaseHeader,
    ) -> Result<(), Diagnostic> {
        match self.term(node) {
            Some(TokenMeaning::Special(own, _)) if *own == place => {}
            Some(TokenMeaning::Special(..)) => {
                return Err(self.error(node, "this special name belongs elsewhere in a header"));
            }
            _ => header.inputs.push((place, node)),
        }
        Ok(())
    }

    fn operand_of(&self, node: NodeId, adverb: &Primitive) -> Option<NodeId> {
        let (operand, modifier, _) = self.syntax.derivation(node)?;
        self.primitive(modifier)?.is_primitive(adverb).then_some(operand)
    }

    pub fn primitive(&self, node: NodeId) -> Option<&Value> {
        match self.term(node)? {
            TokenMeaning::Constant(value) if value.class() != Class::Data => Some(value),
            _ => None,
        }
    }
}
