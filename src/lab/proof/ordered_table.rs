//! One of the readers that a proof compares.

use std::cell::RefCell;

use crate::lab::alphabet::{Alphabet, SymbolId};
use crate::lab::automaton::{Outline, Stepper, TooLarge};
use crate::reduce::TokenClass;
use crate::table::{Category, Order, Table};

/// A table in an order, as one side of an alphabet.
pub(in crate::lab) struct OrderedTable<'a> {
    pub table: &'a Table,
    pub order: Order,
    pub side: usize,
    pub(super) stepper: RefCell<Stepper<'a>>,
}

impl<'a> OrderedTable<'a> {
    pub fn new(table: &'a Table, order: Order, side: usize) -> Result<Self, TooLarge> {
        Ok(OrderedTable {
            table,
            order,
            side,
            stepper: RefCell::new(Stepper::declared(table, order)?),
        })
    }

    pub(super) fn category(&self, outline: Outline) -> Category {
        self.stepper.borrow().category(outline)
    }

    pub(super) fn join(&self, left: Outline, right: Outline) -> Option<Outline> {
        self.stepper.borrow_mut().join(left, right)
    }

    /// The leaf that a token is to each reader, or that an opener makes of some content or none.
    pub(super) fn leaves<const N: usize>(
        readers: [&Self; N],
        alphabet: &Alphabet<'_>,
        symbol: SymbolId,
        content: Option<[Outline; N]>,
    ) -> Option<[Outline; N]> {
        let leaves =
            (0..N).map(|own| readers[own].leaf(alphabet, symbol, content.map(|all| all[own])));
        leaves.collect::<Option<Vec<Outline>>>()?.try_into().ok()
    }

    fn leaf(
        &self,
        alphabet: &Alphabet<'_>,
        symbol: SymbolId,
        content: Option<Outline>,
    ) -> Option<Outline> {
        let category = match alphabet.symbols[symbol].classes[self.side]? {
            TokenClass::Item(category) => category,
            TokenClass::Open(bracket) => {
                self.table.enclose(bracket, content.map(|content| self.category(content)))?
            }
            TokenClass::Close(_) => return None,
        };
        self.stepper.borrow_mut().leaf(category)
    }
}
