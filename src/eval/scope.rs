//! Variables that outlive a call, because a closure or a namespace can see them.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use foldhash::HashMap;

use crate::array::{Value, release};

/// Numbered variables. A slot that was never written reads as `Unset`, so a scope can grow.
#[derive(Default)]
pub(crate) struct Scope {
    pub(super) slots: RefCell<Vec<Value>>,
    pub parent: Option<Rc<Scope>>,
}

impl Scope {
    pub fn new(parent: Option<Rc<Scope>>) -> Rc<Scope> {
        Rc::new(Scope { slots: RefCell::default(), parent })
    }

    /// Looks at a variable without counting a reference to its value.
    #[inline(always)]
    pub fn inspect<T>(&self, slot: u32, look: impl FnOnce(&Value) -> T) -> T {
        look(self.slots.borrow().get(slot as usize).unwrap_or(&Value::Unset))
    }

    #[inline]
    pub fn get(&self, slot: u32) -> Value {
        self.inspect(slot, Value::clone)
    }

    /// Stores a value, and returns the one that was there.
    #[inline]
    pub fn replace(&self, slot: u32, value: Value) -> Value {
        let mut slots = self.slots.borrow_mut();
        if let Some(variable) = slots.get_mut(slot as usize) {
            return std::mem::replace(variable, value);
        }
        extend(&mut slots, slot as usize, value);
        Value::Unset
    }

    pub(super) fn clear(&self) {
        drop(self.slots.take());
    }
}

#[inline(never)]
fn extend(slots: &mut Vec<Value>, slot: usize, value: Value) {
    while slots.len() < slot {
        slots.push(Value::Unset);
    }
    slots.push(value);
}

impl Drop for Scope {
    fn drop(&mut self) {
        release((std::mem::take(self.slots.get_mut()), self.parent.take()));
    }
}

/// Names and their slots, in the order of their declaration.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fields {
    slots: HashMap<Rc<str>, u32>,
    order: Vec<(Rc<str>, u32)>,
}

impl Fields {
    pub fn slot(&self, name: &str) -> Option<u32> {
        self.slots.get(name).copied()
    }

    /// Gives `name` a slot of the caller's choice, unless it has one.
    pub fn insert(&mut self, name: &str, slot: u32) {
        if !self.slots.contains_key(name) {
            let name: Rc<str> = name.into();
            self.slots.insert(name.clone(), slot);
            self.order.push((name, slot));
        }
    }

    /// The slot of `name`, which is the next in sequence if the name is new.
    pub fn declare(&mut self, name: &str) -> u32 {
        self.slot(name).unwrap_or_else(|| {
            let slot = self.order.len() as u32;
            self.insert(name, slot);
            slot
        })
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, u32)> {
        self.order.iter().map(|(name, slot)| (&**name, *slot))
    }
}

/// A scope whose variables are reached by name.
pub(crate) struct Namespace {
    pub scope: Rc<Scope>,
    /// Shared by all the namespaces that one block makes.
    pub fields: Rc<RefCell<Fields>>,
}

impl Namespace {
    pub fn value<'a>(members: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        let (scope, mut fields) = (Scope::new(None), Fields::default());
        for (name, value) in members {
            scope.replace(fields.declare(name), value);
        }
        Value::Namespace(Rc::new(Namespace { scope, fields: Rc::new(RefCell::new(fields)) }))
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        let value = self.scope.get(self.fields.borrow().slot(name)?);
        (!matches!(value, Value::Unset)).then_some(value)
    }
}

/// The name of a field, which remembers its slot among the fields that it was last looked up in.
pub(crate) struct FieldName {
    pub name: Rc<str>,
    known: RefCell<Option<(Rc<RefCell<Fields>>, u32)>>,
}

impl FieldName {
    pub fn new(name: Rc<str>) -> FieldName {
        FieldName { name, known: RefCell::new(None) }
    }

    #[inline]
    pub fn read(&self, namespace: &Namespace) -> Option<Value> {
        let mut known = self.known.borrow_mut();
        let slot = match &*known {
            Some((fields, slot)) if Rc::ptr_eq(fields, &namespace.fields) => *slot,
            _ => {
                let slot = namespace.fields.borrow().slot(&self.name)?;
                known.insert((namespace.fields.clone(), slot)).1
            }
        };
        match namespace.scope.get(slot) {
            Value::Unset => None,
            value => Some(value),
        }
    }
}

impl fmt::Debug for Namespace {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_set().entries(self.fields.borrow().iter().map(|(name, _)| name)).finish()
    }
}
