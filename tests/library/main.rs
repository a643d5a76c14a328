//! The public interface, used as another crate would use it.

#[cfg(feature = "dialects")]
mod sessions;
mod tables;

/// The first release had these traits, or this one promises them.
#[test]
fn the_grammar_side_can_be_shared_between_threads() {
    fn is_shareable<T: Send + Sync + Clone + Eq + std::panic::UnwindSafe + 'static>() {}
    is_shareable::<gerth::Table>();
    is_shareable::<gerth::Tree>();
    is_shareable::<gerth::Error>();
    is_shareable::<gerth::Finding>();
    is_shareable::<gerth::Difference>();
}
