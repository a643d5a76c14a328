//! `•HashMap`: a mutable map that keeps its keys in the order in which they were set.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use hashbrown::HashTable;

use super::{ambivalent, members_of, monadic};
use crate::array::{Error, Kind, Profile, Result, Value, check_size, release, structure};
use crate::eval::{Fields, Machine, Namespace};
use crate::primitive::arguments::list;

struct MapEntry {
    key: Value,
    value: Value,
}

#[derive(Default)]
struct Map {
    /// A deleted entry leaves a gap, until gaps are the majority.
    entries: Vec<Option<MapEntry>>,
    /// Half of each key's hash, and the position of its entry.
    positions: HashTable<(u32, u32)>,
    /// The object that `Set` and `Delete` give. Holding it strongly would make a cycle.
    object: Weak<Namespace>,
}

impl Drop for Map {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.entries));
    }
}

fn hash_of(key: &Value) -> u32 {
    structure::hash(key) as u32
}

/// The table looks at both ends of a word.
fn widened(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Map {
    fn position(&self, hash: u32, key: &Value, profile: &Profile) -> Option<usize> {
        let is_key = |(own, position): &(u32, u32)| {
            *own == hash
                && self.entries[*position as usize]
                    .as_ref()
                    .is_some_and(|entry| structure::matches(&entry.key, key, profile))
        };
        self.positions.find(widened(hash), is_key).map(|(_, position)| *position as usize)
    }

    fn get(&self, key: &Value, profile: &Profile) -> Option<&Value> {
        self.entries[self.position(hash_of(key), key, profile)?].as_ref().map(|entry| &entry.value)
    }

    /// Says whether the key is new.
    fn set(&mut self, key: Value, value: Value, profile: &Profile) -> Result<bool> {
        let hash = hash_of(&key);
        if let Some(entry) =
            self.position(hash, &key, profile).and_then(|position| self.entries[position].as_mut())
        {
            entry.value.set(value);
            return Ok(false);
        }
        check_size(8, Kind::Boxed)?;
        let position = u32::try_from(self.entries.len());
        let position = position.map_err(|_| Error::limit("the map has too many keys"))?;
        self.positions.insert_unique(widened(hash), (hash, position), |(hash, _)| widened(*hash));
        self.entries.push(Some(MapEntry { key, value }));
        Ok(true)
    }

    fn delete(&mut self, key: &Value, profile: &Profile) -> Result<()> {
        let hash = hash_of(key);
        let position = self.position(hash, key, profile).ok_or_else(missing_key)?;
        let is_own = |(_, own): &(u32, u32)| *own as usize == position;
        if let Ok(found) = self.positions.find_entry(widened(hash), is_own) {
            found.remove();
        }
        self.entries[position] = None;
        if self.entries.len() > 2 * self.positions.len() {
            self.close_gaps();
        }
        Ok(())
    }

    fn close_gaps(&mut self) {
        let mut kept = 0;
        let new_positions = self.entries.iter().map(|entry| {
            kept += u32::from(entry.is_some());
            kept.wrapping_sub(1)
        });
        let new_positions: Vec<u32> = new_positions.collect();
        self.positions.shrink_to_fit(|(hash, _)| widened(*hash));
        self.positions.iter_mut().for_each(|(_, own)| *own = new_positions[*own as usize]);
        self.entries.retain(Option::is_some);
    }

    fn all(&self, part: fn(&MapEntry) -> &Value) -> Value {
        Value::list(self.entries.iter().flatten().map(|entry| part(entry).clone()))
    }
}

pub(super) fn create(machine: &mut Machine, keys: Value, values: Value) -> Result<Value> {
    let (keys, values) = (list(keys, "the keys of a map")?, list(values, "the values of a map")?);
    if keys.len() != values.len() {
        return Err(Error::length("a map needs as many values as keys"));
    }
    let mut map = Map::default();
    for (key, value) in keys.iter().zip(values.iter()) {
        if !map.set(key, value, &machine.profile)? {
            return Err(Error::domain("the keys of a map must be distinct"));
        }
    }
    Ok(object(&Rc::new(RefCell::new(map))))
}

type SharedMap = Rc<RefCell<Map>>;

fn object(map: &SharedMap) -> Value {
    thread_local! {
        /// A program that keeps only the methods has the object made again by each `Set`.
        static FIELDS: RefCell<Option<Rc<RefCell<Fields>>>> = const { RefCell::new(None) };
    }
    if let Some(object) = map.borrow().object.upgrade() {
        return Value::Namespace(object);
    }
    let method = |name, body: fn(&SharedMap, Value, &Profile) -> Result<Value>| {
        let map = map.clone();
        monadic(name, move |machine, right| body(&map, right, &machine.profile))
    };
    let (for_get, for_set) = (map.clone(), map.clone());
    let members = [
        ambivalent("(hashmap).Get", move |machine, default, key| {
            for_get
                .borrow()
                .get(&key, &machine.profile)
                .cloned()
                .or(default)
                .ok_or_else(missing_key)
        }),
        method("(hashmap).Has", |map, key, profile| {
            Ok(map.borrow().get(&key, profile).is_some().into())
        }),
        ambivalent("(hashmap).Set", move |machine, key, value| {
            for_set.borrow_mut().set(
                key.ok_or_else(|| Error::syntax("Set needs a key on its left"))?,
                value,
                &machine.profile,
            )?;
            Ok(object(&for_set))
        }),
        method("(hashmap).Delete", |map, key, profile| {
            map.borrow_mut().delete(&key, profile)?;
            Ok(object(map))
        }),
        method("(hashmap).Count", |map, _, _| Ok(map.borrow().positions.len().into())),
        method("(hashmap).Keys", |map, _, _| Ok(map.borrow().all(|entry| &entry.key))),
        method("(hashmap).Values", |map, _, _| Ok(map.borrow().all(|entry| &entry.value))),
    ];
    let made = match FIELDS.take() {
        Some(fields) => Namespace::with_fields(fields, members.map(|member| member.1).into()),
        None => members_of(members),
    };
    if let Value::Namespace(namespace) = &made {
        FIELDS.set(Some(namespace.fields.clone()));
        map.borrow_mut().object = Rc::downgrade(namespace);
    }
    made
}

fn missing_key() -> Error {
    Error::index("the map has no such key")
}
