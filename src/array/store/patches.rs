//! Changes to some elements of an array, kept beside it, so that versions of a large array can
//! share all the rest.

use std::rc::Rc;

use crate::array::Value;

const BRANCHES: usize = 8;

/// A map from ravel positions to elements. A clone costs nothing, and shares all but the path to
/// each later change. It is a trie on the octal digits of the position, the lowest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Patches(Option<Rc<PatchNode>>);

#[derive(Clone, Debug)]
enum PatchNode {
    Only(usize, Value),
    Split([Patches; BRANCHES]),
}

impl Patches {
    pub fn get(&self, position: usize) -> Option<&Value> {
        let (mut patches, mut digits) = (self, position);
        loop {
            match &**patches.0.as_ref()? {
                PatchNode::Only(own, element) => return (*own == position).then_some(element),
                PatchNode::Split(branches) => patches = &branches[digits % BRANCHES],
            }
            digits /= BRANCHES;
        }
    }

    pub fn insert(&mut self, position: usize, element: Value) {
        self.insert_below(1, position, element);
    }

    /// `unit` is the weight of the digit that chooses a branch here.
    fn insert_below(&mut self, unit: usize, position: usize, element: Value) {
        let digit = |position: usize| position / unit % BRANCHES;
        match self.0.as_deref() {
            Some(PatchNode::Split(_)) => {}
            Some(&PatchNode::Only(other, _)) if other != position => {
                let mut branches: [Patches; BRANCHES] = Default::default();
                branches[digit(other)] = std::mem::take(self);
                self.0 = Some(Rc::new(PatchNode::Split(branches)));
            }
            _ => return self.0 = Some(Rc::new(PatchNode::Only(position, element))),
        }
        if let Some(PatchNode::Split(branches)) = self.0.as_mut().map(Rc::make_mut) {
            branches[digit(position)].insert_below(unit * BRANCHES, position, element);
        }
    }

    pub fn for_each(&self, visit: &mut dyn FnMut(usize, &Value)) {
        match self.0.as_deref() {
            None => {}
            Some(PatchNode::Only(position, element)) => visit(*position, element),
            Some(PatchNode::Split(branches)) => {
                branches.iter().for_each(|branch| branch.for_each(visit))
            }
        }
    }
}
