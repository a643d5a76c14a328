//! The settings, such as `⎕IO`, and running under those of a namespace.
//!
//! The machine has one set, which the primitives read. A namespace whose script assigns any keeps a
//! set of its own, and that is swapped in for whatever is reached through its dot.

use super::primitives;
use crate::array::{Class, Result, Value};
use crate::eval::{Derived, Machine, Primitive};

/// Calls a function under the settings in its right operand.
pub(super) static WITH_SETTINGS: Primitive = Primitive::new("with settings", "with settings")
    .conjunction(|machine, function, settings, left, right| {
        under_settings(machine, settings, |machine| machine.call(function, left, right))
    });

/// The values of `⎕IO` and the other settings.
pub(super) fn current(machine: &mut Machine) -> Result<Vec<Value>> {
    primitives::settings().map(|setting| setting.get(machine)).collect()
}

pub(super) fn apply(machine: &mut Machine, values: &[Value]) -> Result<()> {
    let setters = primitives::settings().filter_map(|setting| setting.setter());
    setters.zip(values).try_for_each(|(set, value)| set(machine, value.clone()))
}

fn under_settings(
    machine: &mut Machine,
    settings: &Value,
    run: impl FnOnce(&mut Machine) -> Result<Value>,
) -> Result<Value> {
    let before = current(machine)?;
    apply(machine, &settings.clone().into_array().iter().collect::<Vec<_>>())?;
    let outcome = run(machine);
    apply(machine, &before).and(outcome)
}

/// What is found through a dot is computed under the namespace's own settings, and a function
/// takes them along.
pub(super) fn carried(
    machine: &mut Machine,
    settings: Value,
    find: impl FnOnce(&mut Machine) -> Result<Value>,
) -> Result<Value> {
    let found = under_settings(machine, &settings, find)?;
    let modifier = (&WITH_SETTINGS).into();
    Ok(match found.class() {
        Class::Function => Derived::Modified { modifier, left: found, right: settings }.into(),
        Class::Adverb => operator_with_settings(machine, found, settings)?,
        _ => found,
    })
}

/// An operator of one operand that runs under `settings`, but calls its operand under the present ones.
fn operator_with_settings(
    machine: &mut Machine,
    operator: Value,
    settings: Value,
) -> Result<Value> {
    static MODIFY: Primitive = Primitive::new("with settings", "with settings").conjunction(
        |machine, operand, held, left, right| {
            let [modifier, own, callers] =
                [0, 1, 2].map(|index| held.clone().into_array().get(index));
            let operand = match operand.class() {
                Class::Data => operand.clone(),
                _ => Derived::Modified {
                    modifier: (&WITH_SETTINGS).into(),
                    left: operand.clone(),
                    right: callers,
                }
                .into(),
            };
            let function = match &modifier {
                Value::Derived(curried)
                    if let Derived::Curried { modifier, right } = &**curried =>
                {
                    Derived::Modified {
                        modifier: modifier.clone(),
                        left: operand,
                        right: right.clone(),
                    }
                }
                _ => Derived::Modified { modifier, left: operand, right: Value::Nothing },
            };
            under_settings(machine, &own, |machine| machine.call(&function.into(), left, right))
        },
    );
    let held = Value::list([operator, settings, Value::list(current(machine)?)]);
    Ok(Derived::Curried { modifier: (&MODIFY).into(), right: held }.into())
}
