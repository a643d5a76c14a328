//! Variables that outlive a call, because a closure or a namespace can see them.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use foldhash::HashMap;

use crate::array::{Value, release};

/// Numbered variables. A slot that was never written reads as `Unset`, so a scope can grow.
#[derive(Default)]
pub(crate) struct Scope {
    pub(super) slots: RefCell<Vec<Value>>,
    pub parent: Option<Rc<Scope>>,
    /// Its number during a collection.
    pub(super) node: Cell<Option<u32>>,
}

impl Scope {
    pub fn new(parent: Option<Rc<Scope>>) -> Rc<Scope> {
        Scope::with_slots(parent, 0)
    }

    #[inline]
    pub(super) fn with_slots(parent: Option<Rc<Scope>>, count: usize) -> Rc<Scope> {
        let slots = RefCell::new((0..count).map(|_| Value::Unset).collect());
        Rc::new(Scope { slots, parent, node: Cell::new(None) })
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
        self.slots.take().into_iter().for_each(Value::discard);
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
        std::mem::take(self.slots.get_mut()).into_iter().for_each(Value::release);
        if let Some(parent) = self.parent.take().filter(|parent| Rc::strong_count(parent) == 1) {
            release(parent);
        }
    }
}

/// Names and their slots, in the order of their declaration.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fields {
    slots: HashMap<Rc<str>, u32>,
    order: Vec<(Rc<str>, u32)>,
    /// The slots of some [`FieldName`]s, each with the name's number, at a place that this gives.
    recent: OnceCell<Box<Recent>>,
}

const RECENT: usize = 32;
type Recent = [Cell<(u32, u32)>; RECENT];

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

    /// A namespace with the fields of one that [`Namespace::value`] made, and values in their order.
    pub fn with_fields(fields: Rc<RefCell<Fields>>, values: Vec<Value>) -> Value {
        let scope = Scope::new(None);
        *scope.slots.borrow_mut() = values;
        Value::Namespace(Rc::new(Namespace { scope, fields }))
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        let value = self.scope.get(self.fields.borrow().slot(name)?);
        (!matches!(value, Value::Unset)).then_some(value)
    }
}

/// The name of a field, with a number that finds it again without hashing.
pub(crate) struct FieldName {
    pub name: Rc<str>,
    /// The same for equal names, and never 0.
    number: u32,
}

impl FieldName {
    pub fn new(name: Rc<str>) -> FieldName {
        thread_local! {
            static NUMBERS: RefCell<Fields> = RefCell::default();
        }
        FieldName { number: NUMBERS.with_borrow_mut(|numbers| numbers.declare(&name)) + 1, name }
    }

    #[inline]
    pub fn read(&self, namespace: &Namespace) -> Option<Value> {
        let fields = namespace.fields.borrow();
        let recent = &fields.recent.get_or_init(Box::default)[self.number as usize % RECENT];
        if recent.get().0 != self.number {
            recent.set((self.number, fields.slot(&self.name)?));
        }
        match namespace.scope.get(recent.get().1) {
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
