//! Remembers the lexemes that their first few bytes decide, which are most blanks and glyphs.

use std::cell::Cell;

/// How many bytes make a key.
pub(super) const WIDTH: usize = 4;
const SLOTS: usize = 2048;

/// A lexeme, without its place.
#[derive(Clone, Copy, Default)]
pub(super) struct RecentLexeme {
    /// 0 in an empty slot.
    pub length: u8,
    pub is_spelling: bool,
    /// Of the spelling, or else of the rule.
    pub index: u16,
}

pub(super) struct RecentLexemes(Box<[Cell<(u32, RecentLexeme)>]>);

impl RecentLexemes {
    pub fn new() -> RecentLexemes {
        RecentLexemes(vec![Cell::default(); SLOTS].into())
    }

    #[inline]
    fn slot(&self, text: &[u8]) -> Option<(u32, &Cell<(u32, RecentLexeme)>)> {
        let key = u32::from_le_bytes(*text.first_chunk::<WIDTH>()?);
        Some((key, &self.0[(key.wrapping_mul(0x9e37_79b1) >> (32 - SLOTS.ilog2())) as usize]))
    }

    #[inline]
    pub fn get(&self, text: &[u8]) -> Option<RecentLexeme> {
        let (key, slot) = self.slot(text)?;
        let (own, known) = slot.get();
        (own == key && known.length > 0).then_some(known)
    }

    #[inline]
    pub fn set(&self, text: &[u8], known: RecentLexeme) {
        if let Some((key, slot)) = self.slot(text) {
            slot.set((key, known));
        }
    }
}
