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

const LEAST_BATCH: usize = 32;

#[derive(Default)]
pub(super) struct Collector {
    survivors: Vec<Weak<Scope>>,
    /// Grows with the live data that a collection must cross, to keep the cost per call constant.
    patience: usize,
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
        if self.survivors.len() >= LEAST_BATCH + self.patience {
            self.collect();
        }
    }

    pub fn collect(&mut self) {
        let mut graph = Graph::default();
        for scope in self.survivors.iter().filter_map(Weak::upgrade) {
            graph.insert(Object::Scope(scope));
        }
        graph.count_references();
        let live_size = graph.mark_live();
        for node in &graph.nodes {
            if let (Object::Scope(scope), false) = (&node.object, node.live) {
                scope.clear();
            }
        }
        drop(graph);
        self.survivors.retain(|scope| scope.strong_count() > 0);
        self.patience = self.survivors.len() + live_size;
    }
}

/// Something counted that can lead to a scope.
enum Object {
    Scope(Rc<Scope>),
    Value(Value),
}

impl Object {
    fn of(value: &Value) -> Option<Object> {
        let may_lead_to_scope = match value {
            Value::Array(array) => matches!(array.data(), Data::Boxed(_)),
            other => matches!(other, Value::Derived(_) | Value::Closure(_) | Value::Namespace(_)),
        };
        may_lead_to_scope.then(|| Object::Value(value.clone()))
    }

    fn address_and_references(&self) -> (usize, usize) {
        fn of<T>(shared: &Rc<T>) -> (usize, usize) {
            (Rc::as_ptr(shared).addr(), Rc::strong_count(shared))
        }
        match self {
            Object::Scope(scope) => of(scope),
            Object::Value(Value::Array(array)) => (array.identity(), array.references()),
            Object::Value(Value::Derived(derived)) => of(derived),
            Object::Value(Value::Closure(closure)) => of(closure),
            Object::Value(Value::Namespace(namespace)) => of(namespace),
            Object::Value(_) => unreachable!("`Object::of` admits no other value"),
        }
    }

    /// Appends the objects that this one refers to, and returns how many values it looked at.
    fn children(&self, found: &mut Vec<Object>) -> usize {
        let scope_of = |scope: &Option<Rc<Scope>>| scope.clone().map(Object::Scope);
        match self {
            Object::Scope(scope) => {
                found.extend(scope.slots.borrow().iter().filter_map(Object::of));
                found.extend(scope_of(&scope.parent));
            }
            Object::Value(Value::Array(array)) => {
                if let Some(owner) = array.data().owner() {
                    found.push(Object::Value(owner.clone().into()));
                } else if let Data::Boxed(items) = array.data() {
                    found.extend(items.iter().filter_map(Object::of));
                }
                return array.len();
            }
            Object::Value(Value::Derived(derived)) => {
                found.extend(derived.parts().filter_map(Object::of));
            }
            Object::Value(Value::Closure(closure)) => found.extend(scope_of(&closure.scope)),
            Object::Value(Value::Namespace(namespace)) => {
                found.push(Object::Scope(namespace.scope.clone()));
            }
            Object::Value(_) => {}
        }
        1
    }
}

struct Node {
    object: Object,
    /// References from other nodes.
    internal: usize,
    edges: std::ops::Range<usize>,
    size: usize,
    live: bool,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    edges: Vec<usize>,
    by_address: HashMap<usize, usize>,
}

impl Graph {
    fn insert(&mut self, object: Object) -> usize {
        let (address, _) = object.address_and_references();
        *self.by_address.entry(address).or_insert_with(|| {
            self.nodes.push(Node { object, internal: 0, edges: 0..0, size: 0, live: false });
            self.nodes.len() - 1
        })
    }

    fn count_references(&mut self) {
        let (mut next, mut children) = (0, Vec::new());
        while next < self.nodes.len() {
            let first_edge = self.edges.len();
            self.nodes[next].size = self.nodes[next].object.children(&mut children);
            for child in children.drain(..) {
                let index = self.insert(child);
                self.nodes[index].internal += 1;
                self.edges.push(index);
            }
            self.nodes[next].edges = first_edge..self.edges.len();
            next += 1;
        }
    }

    /// Marks what can be reached from outside the graph, and returns its size.
    fn mark_live(&mut self) -> usize {
        // The graph itself holds one reference to each node.
        let is_root = |node: &Node| node.object.address_and_references().1 > node.internal + 1;
        let mut pending: Vec<usize> =
            (0..self.nodes.len()).filter(|index| is_root(&self.nodes[*index])).collect();
        let mut size = 0;
        while let Some(index) = pending.pop() {
            let node = &mut self.nodes[index];
            if !std::mem::replace(&mut node.live, true) {
                size += node.size;
                pending.extend(&self.edges[node.edges.clone()]);
            }
        }
        size
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::array::Array;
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
        scope.replace(0, Array::list(owner.window(1..100).unwrap()).into());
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
            assert!(collector.survivors.len() <= LEAST_BATCH);
        }
    }
}
