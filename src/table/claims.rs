//! What a table claims of itself, for `gerth prop` to test.

use super::{Category, Order, Table};

/// The properties that `@claim` may name.
pub(super) const PROPERTIES: [&str; 4] = ["orders-agree", "subtrees", "round-trip", "grouping"];

/// A line `@law "a+b+c" groups-as "(a+b)+c" a.b.c:NUM`.
#[derive(Clone, Debug)]
pub(crate) struct Law {
    pub line: usize,
    pub sides: [String; 2],
    pub relation: Relation,
    /// The words of the two sides that stand for any item of a category.
    pub variables: Vec<(String, Category)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// The two sides have one tree, but for parentheses.
    GroupsAs,
    /// They have one value.
    Equals,
}

impl Relation {
    pub(super) const ALL: [Relation; 2] = [Relation::GroupsAs, Relation::Equals];

    pub(super) fn name(self) -> &'static str {
        match self {
            Relation::GroupsAs => "groups-as",
            Relation::Equals => "equals",
        }
    }
}

impl Law {
    pub(crate) fn statement(&self) -> String {
        let [left, right] = &self.sides;
        format!("{left} {} {right}", self.relation.name().replace('-', " "))
    }
}

impl Table {
    /// Without `@claim`, a table claims that its parentheses group, and that the orders agree if
    /// it is scanned and excuses no pair. Few real languages have the other properties.
    pub(crate) fn claims(&self, property: &str) -> bool {
        match &self.claims {
            Some(claims) => claims.contains(&property),
            None if property == "orders-agree" => {
                self.order == Order::Scan && self.intended_pairs.is_empty()
            }
            None => property == "grouping",
        }
    }

    /// Whether `@claim` names the claims.
    pub(crate) fn has_claims(&self) -> bool {
        self.claims.is_some()
    }

    pub(crate) fn laws(&self) -> &[Law] {
        &self.laws
    }
}
