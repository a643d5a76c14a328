//! What must hold between this runtime, the built-in dialects that use it, and the manual.

use std::rc::Rc;

use super::check;
use crate::dialect::{Action, BUILT_IN, Dialect, Runtimes, manifest_source};

#[test]
fn the_manual_lists_every_action_as_declared() {
    let manual = include_str!("../../../docs/manifest.md");
    let actions = Action::SHARED.iter().map(|(name, action)| (name, action.help()));
    let rows = actions.map(|(name, help)| format!("| `{name}` | {} |\n", help.replace('|', "\\|")));
    assert_eq!(rows.filter(|row| !manual.contains(row)).collect::<String>(), "");
}

/// Loading takes these on trust.
#[test]
fn the_built_in_dialects_that_are_only_data_have_no_mistakes() {
    static RUNTIMES: Runtimes = Runtimes { named: &[], data_only: &super::RUNTIME };
    let loaded = BUILT_IN.iter().filter_map(|own| {
        Dialect::new(&RUNTIMES, manifest_source(own.name).ok()?, None, None).ok()
    });
    let loaded: Vec<Rc<Dialect>> = loaded.collect();
    assert_eq!(loaded.iter().map(|own| own.name()).collect::<Vec<_>>(), ["j", "school", "flow"]);
    for dialect in loaded {
        let mistakes = check::all_mistakes(&dialect, &());
        assert_eq!(mistakes.iter().map(ToString::to_string).collect::<String>(), "");
    }
}
