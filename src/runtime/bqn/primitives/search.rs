//! The functions that search and order cells, and the assertion.

use super::{PICK, with_axis};
use crate::array::structure::{self, Collation, Direction};
use crate::array::{Array, Error, ErrorKind, Profile, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::runtime::bqn::{display, string};

const SEARCHED: &str = "an array that is searched";
const ORDERED: &str = "an array that is put in order";

pub(crate) fn sort(value: Value, direction: Direction, profile: &Profile) -> Result<Value> {
    Ok(structure::sort(with_axis(value, ORDERED)?, direction, Collation::Lexical, profile)?.into())
}

fn grade(value: Value, direction: Direction) -> Result<Value> {
    Ok(structure::grade(&with_axis(value, ORDERED)?, direction, Collation::Lexical, 0)?.into())
}

fn bins(sorted: Value, sought: Value, direction: Direction) -> Result<Value> {
    let sorted = with_axis(sorted, SEARCHED)?;
    if !structure::is_sorted(&sorted, direction, Collation::Lexical)? {
        return Err(Error::domain("the left argument must be sorted"));
    }
    Ok(structure::bins(&sorted, &sought.into_array(), direction, Collation::Lexical, 0)?.into())
}

fn self_search(
    value: Value,
    profile: &Profile,
    search: fn(&Array, &Profile) -> Result<Array>,
) -> Result<Value> {
    Ok(search(&with_axis(value, SEARCHED)?, profile)?.into())
}

pub(crate) static GRADE_UP: Primitive = Primitive::new("⍋", "Grade Up, Bins Up")
    .help("The indices that sort 𝕩 ascending, or how many cells of the sorted 𝕨 are at most each cell of 𝕩.")
    .examples("⍋ \"cab\"\n\t⟨ 1 2 0 ⟩\n10‿20 ⍋ 5‿10‿25\n\t⟨ 0 1 2 ⟩")
    .monad(|_, right| grade(right, Direction::Up))
    .dyad(|_, left, right| bins(left, right, Direction::Up));

pub(crate) static GRADE_DOWN: Primitive = Primitive::new("⍒", "Grade Down, Bins Down")
    .help("The indices that sort 𝕩 descending, or how many cells of the sorted 𝕨 are at least each cell of 𝕩.")
    .examples("⍒ \"cab\"\n\t⟨ 0 2 1 ⟩\n20‿10 ⍒ 5‿20‿25\n\t⟨ 2 1 0 ⟩")
    .monad(|_, right| grade(right, Direction::Down))
    .dyad(|_, left, right| bins(left, right, Direction::Down));

pub(crate) static INDEX_OF: Primitive = Primitive::new("⊐", "Classify, Index Of")
    .help("Numbers the distinct major cells as they appear, or finds where each cell of 𝕩 first is in 𝕨.")
    .examples("⊐ \"abac\"\n\t⟨ 0 1 0 2 ⟩\n\"abc\" ⊐ \"cx\"\n\t⟨ 2 3 ⟩")
    .monad(|machine, right| self_search(right, &machine.profile, structure::classify))
    .dyad(|machine, left, right| {
        Ok(structure::index_of(
            &with_axis(left, SEARCHED)?,
            &right.into_array(),
            0,
            None,
            &machine.profile,
        )?
        .into())
    });

pub(crate) static PROGRESSIVE_INDEX_OF: Primitive =
    Primitive::new("⊒", "Occurrence Count, Progressive Index Of")
        .help("How many earlier major cells match each, or Index Of with each cell of 𝕨 used once.")
        .examples("⊒ \"abaa\"\n\t⟨ 0 0 1 2 ⟩\n\"aab\" ⊒ \"aaa\"\n\t⟨ 0 1 3 ⟩")
        .monad(|machine, right| self_search(right, &machine.profile, structure::occurrence_count))
        .dyad(|machine, left, right| {
            Ok(structure::progressive_index_of(
                &with_axis(left, SEARCHED)?,
                &right.into_array(),
                0,
                &machine.profile,
            )?
            .into())
        });

pub(crate) static MEMBER: Primitive = Primitive::new("∊", "Mark Firsts, Member Of")
    .help("Whether each major cell is the first of its kind, or whether each cell of 𝕨 is in 𝕩.")
    .examples("∊ \"abac\"\n\t⟨ 1 1 0 1 ⟩\n\"cx\" ∊ \"abc\"\n\t⟨ 1 0 ⟩")
    .monad(|machine, right| self_search(right, &machine.profile, structure::mark_firsts))
    .dyad(|machine, left, right| {
        Ok(structure::member(&left.into_array(), &with_axis(right, SEARCHED)?, &machine.profile)?
            .into())
    });

/// What does the work of `⊑` atop a search, if this is one.
pub(crate) fn first_of(search: &Primitive) -> Option<&'static Primitive> {
    static FIRST_INDEX: Primitive = Primitive::new("⊐", "First Index Of")
        .monad(|machine, right| first(machine, &INDEX_OF, None, right))
        .dyad(|machine, left, right| match position(&left, &right) {
            Some((position, _)) => Ok(position.into()),
            None => first(machine, &INDEX_OF, Some(left), right),
        });
    static IS_MEMBER: Primitive = Primitive::new("∊", "First Member Of")
        .monad(|machine, right| first(machine, &MEMBER, None, right))
        .dyad(|machine, left, right| match position(&right, &left) {
            Some((position, length)) => Ok((position < length).into()),
            None => first(machine, &MEMBER, Some(left), right),
        });
    fn position(list: &Value, atom: &Value) -> Option<(usize, usize)> {
        let list = list.as_array()?;
        Some((structure::position_of_atom(list, atom)?, list.len()))
    }
    fn first(
        machine: &mut Machine,
        search: &'static Primitive,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        let found = machine.call(&search.into(), left, right)?;
        machine.monad(&PICK, found)
    }
    let pairs = [(&INDEX_OF, &FIRST_INDEX), (&MEMBER, &IS_MEMBER)];
    pairs.into_iter().find(|(own, _)| std::ptr::eq(*own, search)).map(|(_, first)| first)
}

pub(crate) static FIND: Primitive = Primitive::new("⍷", "Deduplicate, Find")
    .help("The distinct major cells, or whether 𝕨 starts at each place in 𝕩 where it fits.")
    .examples("⍷ \"abac\"\n\t\"abc\"\n\"ab\" ⍷ \"abcab\"\n\t⟨ 1 0 0 1 ⟩")
    .monad(|machine, right| {
        Ok(structure::unique(with_axis(right, SEARCHED)?, &machine.profile)?.into())
    })
    .dyad(|machine, left, right| match left.rank() <= right.rank() {
        true => {
            Ok(structure::find(&left.into_array(), &right.into_array(), &machine.profile)?.into())
        }
        false => {
            Err(Error::rank("a pattern cannot have more axes than the array that is searched"))
        }
    });

pub(crate) static ASSERT: Primitive = Primitive::new("!", "Assert, Assert With Message")
    .help("Fails unless 𝕩 is 1. The message is 𝕨, or else 𝕩 if that is not a number.")
    .examples("! 2=2\n\t1\n\"too big\" ! 5<3\n\terror: too big")
    .monad(|_, right| match right.as_integer() {
        Some(1) => Ok(right),
        _ => Err(raise(if right.is_number() { Value::text("Assertion error") } else { right })),
    })
    .dyad(
        |_, left, right| {
            if right.as_integer() == Some(1) { Ok(right) } else { Err(raise(left)) }
        },
    );

#[cold]
fn raise(message: Value) -> Error {
    let text = string(&message, "").or_else(|_| display::display(&message));
    Error::new(ErrorKind::Signal(0), text.unwrap_or_else(|_| "Assertion error".into()))
        .with_payload(message)
}
