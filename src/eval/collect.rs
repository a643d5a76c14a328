//! Frees scopes that only their own closures keep alive.
//!
//! Values are immutable and scopes are not, so every cycle passes through a scope. The usual one,
//! a local function stored in the scope that it closes over, is recognised as its call returns.
//! Any other scope that outlives its call is remembered, and now and then the references among
//! everything reachable from those are counted: whatever has no other reference is garbage.

use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::Scope;
use crate::array::{Data, Value};
use crate::resources::{ledger, memory};

const LEAST_BATCH: usize = 64;
/// Memory may grow by this much between collections, however little is live.
const LEAST_GROWTH: usize = 4 << 20;

/// A collection is due when the memory in use has doubled. Where that is not counted, it is due
/// when as many more scopes have stayed alive as the last one found values. Either way the cost for
/// each call is constant.
#[derive(Default)]
pub(super) struct Collector {
    survivors: Vec<Weak<Scope>>,
    /// How many survivors there were when the dead were last taken out.
    pruned: usize,
    live_values: usize,
    bytes_allowed: usize,
}

impl Collector {
    /// Gives up a call's reference to its own scope.
    #[inline]
    pub fn leave(&mut self, scope: Rc<Scope>) {
        if Rc::strong_count(&scope) > 1 {
            self.leave_shared(scope);
        }
    }

    fn leave_shared(&mut self, scope: Rc<Scope>) {
        let is_private_closure = |value: &&Value| match value {
            Value::Closure(closure) if Rc::strong_count(closure) == 1 => {
                closure.scope.as_ref().is_some_and(|own| Rc::ptr_eq(own, &scope))
            }
            _ => false,
        };
        let private = scope.slots.borrow().iter().filter(is_private_closure).count();
        if private + 1 == Rc::strong_count(&scope) {
            return scope.clear();
        }
        self.survivors.push(Rc::downgrade(&scope));
        drop(scope);
        if self.survivors.len() >= LEAST_BATCH + 2 * self.pruned {
            self.prune();
        }
        if self.pruned >= LEAST_BATCH + self.live_values
            || ledger::total() > self.bytes_allowed + LEAST_GROWTH
        {
            self.collect();
        }
    }

    fn prune(&mut self) {
        self.survivors.retain(|scope| scope.strong_count() > 0);
        self.pruned = self.survivors.len();
    }

    pub fn collect(&mut self) {
        let mut census = Census::default();
        census.count_references(self.survivors.iter().filter_map(Weak::upgrade));
        let live_values = census.mark_live();
        for node in &census.nodes {
            if let Object::Scope(scope) = &node.object {
                scope.node.set(None);
                if !node.is_live {
                    scope.clear();
                }
            }
        }
        drop(census);
        self.prune();
        self.live_values = self.pruned + live_values;
        let used = ledger::total();
        self.bytes_allowed = used + used.min(memory::limit().saturating_sub(used) / 2);
    }
}

/// Something counted that can lead to a scope.
#[derive(Clone)]
enum Object {
    Scope(Rc<Scope>),
    Value(Value),
}

impl Object {
    fn references(&self) -> usize {
        match self {
            Object::Scope(scope) => Rc::strong_count(scope),
            Object::Value(value) => value.references(),
        }
    }

    /// Shows `visit` each object that this one refers to, and whether anything else refers to that.
    /// Returns how many values it looked at.
    fn children(&self, visit: &mut impl FnMut(Object, bool)) -> usize {
        fn values<'a>(
            values: impl Iterator<Item = &'a Value>,
            visit: &mut impl FnMut(Object, bool),
        ) -> usize {
            values
                .inspect(|value| {
                    if address(value).is_some() {
                        let is_shared = value.references() > 1;
                        visit(Object::Value((*value).clone()), is_shared);
                    }
                })
                .count()
        }
        let (size, scope) = match self {
            Object::Scope(scope) => {
                (values(scope.slots.borrow().iter(), visit), scope.parent.as_ref())
            }
            Object::Value(Value::Array(array)) => match (array.data().owner(), array.data()) {
                (Some(owner), _) => {
                    let is_shared = owner.references() > 1;
                    visit(Object::Value(owner.clone().into()), is_shared);
                    (1, None)
                }
                (None, Data::Boxed(items)) => (values(items.iter(), visit), None),
                _ => (1, None),
            },
            Object::Value(Value::Derived(derived)) => (values(derived.parts(), visit), None),
            Object::Value(Value::Closure(closure)) => (1, closure.scope.as_ref()),
            Object::Value(Value::Namespace(namespace)) => (1, Some(&namespace.scope)),
            Object::Value(_) => (1, None),
        };
        scope.into_iter().for_each(|scope| visit(Object::Scope(scope.clone()), true));
        size
    }
}

/// What tells a value from all others, if it can lead to a scope.
#[inline]
fn address(value: &Value) -> Option<usize> {
    match value {
        Value::Array(array) => matches!(array.data(), Data::Boxed(_)).then(|| array.identity()),
        Value::Derived(derived) => Some(Rc::as_ptr(derived).addr()),
        Value::Closure(closure) => Some(Rc::as_ptr(closure).addr()),
        Value::Namespace(namespace) => Some(Rc::as_ptr(namespace).addr()),
        _ => None,
    }
}

struct CensusNode {
    object: Object,
    /// References from other nodes.
    internal: u32,
    is_live: bool,
}

/// A node for each scope, and for each shared value. A value with one reference, as most have, is
/// just a part of what holds it.
#[derive(Default)]
struct Census {
    nodes: Vec<CensusNode>,
    by_address: HashMap<usize, u32>,
}

impl Census {
    /// An object's node, and whether that is new.
    fn node(&mut self, object: &Object) -> (&mut CensusNode, bool) {
        let next = self.nodes.len() as u32;
        let index = match object {
            Object::Scope(scope) => {
                scope.node.set(scope.node.get().or(Some(next)));
                scope.node.get().unwrap_or(next)
            }
            Object::Value(value) => {
                *self.by_address.entry(address(value).unwrap_or(0)).or_insert(next)
            }
        };
        if index == next {
            self.nodes.push(CensusNode { object: object.clone(), internal: 0, is_live: false });
        }
        (&mut self.nodes[index as usize], index == next)
    }

    /// Goes through `start`, its parts, and each node that they refer to if `enters` says so. Gives
    /// the number of values on the way.
    fn walk(
        &mut self,
        start: Object,
        pending: &mut Vec<Object>,
        enters: impl Fn(&mut CensusNode, bool) -> bool,
    ) -> usize {
        let mut size = 0;
        pending.push(start);
        while let Some(object) = pending.pop() {
            size += object.children(&mut |child, is_shared| {
                let is_entered = !is_shared || {
                    let (node, is_new) = self.node(&child);
                    enters(node, is_new)
                };
                if is_entered {
                    pending.push(child);
                }
            });
        }
        size
    }

    fn count_references(&mut self, scopes: impl Iterator<Item = Rc<Scope>>) {
        let mut pending = Vec::new();
        for scope in scopes.map(Object::Scope) {
            if self.node(&scope).1 {
                self.walk(scope, &mut pending, |node, is_new| {
                    node.internal = node.internal.saturating_add(1);
                    is_new
                });
            }
        }
    }

    /// Marks what can be reached from outside, and returns its size.
    fn mark_live(&mut self) -> usize {
        let (mut pending, mut size) = (Vec::new(), 0);
        for index in 0..self.nodes.len() {
            let node = &mut self.nodes[index];
            // The census itself holds one reference to each node.
            if !node.is_live && node.object.references() > node.internal as usize + 1 {
                node.is_live = true;
                let root = node.object.clone();
                size += self.walk(root, &mut pending, |node, _| {
                    !std::mem::replace(&mut node.is_live, true)
                });
            }
        }
        size
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::array::Header;
    use crate::eval::Namespace;

    fn self_referring_scope() -> (Rc<Scope>, Value) {
        let scope = Scope::new(None);
        let namespace = Namespace { scope: scope.clone(), fields: Rc::default() };
        let namespace = Value::Namespace(Rc::new(namespace));
        scope.replace(0, Value::list([namespace.clone()]));
        (scope, namespace)
    }

    #[test]
    fn a_cycle_is_freed_only_when_nothing_else_refers_to_it() {
        let mut collector = Collector::default();
        let (scope, handle) = self_referring_scope();
        let watcher = Rc::downgrade(&scope);
        collector.leave(scope);
        collector.collect();
        assert!(watcher.upgrade().is_some_and(|scope| scope.get(0).as_array().is_some()));
        drop(handle);
        collector.collect();
        assert_eq!(watcher.strong_count(), 0);
    }

    #[test]
    fn a_cycle_through_a_window_lives_as_long_as_its_owner() {
        let mut collector = Collector::default();
        let (scope, namespace) = self_referring_scope();
        let owner = Value::list(vec![namespace; 100]).into_array();
        scope.replace(0, Header::list(99).part(&owner, 1).into());
        let watcher = Rc::downgrade(&scope);
        collector.leave(scope);
        collector.collect();
        assert!(watcher.upgrade().is_some_and(|scope| scope.get(0).as_array().is_some()));
        drop(owner);
        collector.collect();
        assert_eq!(watcher.strong_count(), 0);
    }

    #[test]
    fn garbage_does_not_pile_up() {
        let mut collector = Collector::default();
        for _ in 0..1000 {
            let (scope, _) = self_referring_scope();
            collector.leave(scope);
            assert!(collector.survivors.len() <= 2 * LEAST_BATCH);
        }
    }
}
