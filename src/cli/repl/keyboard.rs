//! Turns a prefix and a key into a glyph, as they are typed.

use std::sync::{Arc, Mutex, PoisonError};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use crate::dialect::Keyboard;

/// Its clones share one state: the editor owns one, and the prompt keeps another to set the layout.
#[derive(Clone, Default)]
pub(super) struct GlyphKeys(Arc<Mutex<TypingState>>);

#[derive(Default)]
struct TypingState {
    layout: Option<Keyboard>,
    after_prefix: bool,
}

impl GlyphKeys {
    pub fn use_layout(&self, layout: Option<&Keyboard>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            TypingState { layout: layout.cloned(), after_prefix: false };
    }
}

impl ConditionalEventHandler for GlyphKeys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let mut state = self.0.lock().ok()?;
        let was_after_prefix = std::mem::take(&mut state.after_prefix);
        let KeyEvent(KeyCode::Char(key), Modifiers::NONE | Modifiers::SHIFT) = *event.get(0)?
        else {
            return None;
        };
        let layout = state.layout.as_ref()?;
        if !was_after_prefix {
            state.after_prefix = key == layout.prefix;
            return state.after_prefix.then_some(Cmd::Noop);
        }
        let text = match layout.keys().find(|(own, _)| *own == key) {
            Some((_, glyph)) => glyph.to_string(),
            None if key == layout.prefix => key.to_string(),
            None => format!("{}{key}", layout.prefix),
        };
        Some(Cmd::Insert(1, text))
    }
}
