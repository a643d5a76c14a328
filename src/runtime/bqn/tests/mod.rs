//! Properties of BQN as a whole. Its examples are the transcripts in `tests/transcripts/bqn/`.

mod grammar;
mod programs;

use crate::runtime::tests::{Bench, with_levels_swapped};

#[test]
fn swapping_two_levels_of_the_table_changes_the_language() {
    let table = with_levels_swapped("bqn", ["@operand", "@modify"]);
    let program = "+´∘⥊¨ ⟨1‿2, 3‿4⟩";
    assert_eq!(Bench::new("bqn").run(program).unwrap(), "⟨ 3 7 ⟩");
    assert_ne!(Bench::on_table("bqn", &table).run(program), Ok("⟨ 3 7 ⟩".into()));
}

#[test]
fn strands_made_weaker_than_calls_hold_the_results_of_calls() {
    let table = with_levels_swapped("bqn", ["@strand", "@apply"])
        .replace("A.F.M.C:tie→A", "A.FX.F.M.C:tie→A");
    assert_eq!(Bench::new("bqn").run("-1‿2").unwrap(), "⟨ ¯1 ¯2 ⟩");
    assert_eq!(Bench::on_table("bqn", &table).run("-1‿2").unwrap(), "⟨ ¯1 2 ⟩");
}
