//! The action `partial`, for copies of the table that have no `END`.
//!
//! Such a table groups a partial train as it does any other, and so this is the one action that
//! regroups. The built-in table does not use it.

use crate::array::Class;
use crate::dialect::Action;
use crate::eval::Expr;
use crate::front::declared::DeclaredLowerer;
use crate::front::lower::Lowering;
use crate::tree::NodeId;

/// Only the last function gets the arguments. Each earlier one gets the result so far, and on its
/// left the data just before it, if any.
pub(super) fn chain(lowerer: &mut DeclaredLowerer, train: NodeId) -> Lowering {
    let (syntax, lexicon) = (lowerer.syntax, lowerer.lexicon());
    let is = |node: NodeId, class: Class| {
        lexicon.category(class.into()) == Some(syntax.tree[node].category)
    };
    let (mut earlier, mut last) = (Vec::new(), train);
    while let Some((item, rest)) = syntax.sides(last) {
        match syntax.action(last) {
            Action::Bind if is(rest, Class::Function) => break,
            Action::Meaning | Action::Fork | Action::Bind => earlier.push(item),
            Action::Conjoin | Action::PrefixModify => {
                return Err(syntax.error(item, "this has no meaning in a partial train"));
            }
            _ => break,
        }
        last = rest;
    }
    let mut chain = lowerer.later(last);
    while let Some(function) = earlier.pop() {
        let data = earlier.pop_if(|item| is(*item, Class::Data));
        let (middle, left) = (lowerer.later(function), data.map(|data| lowerer.later(data)));
        chain = lowerer.add(Expr::Train { left, middle, right: chain }, train);
    }
    Ok(Expr::Group(chain))
}
