//! What Ctrl-C does.
//!
//! It ends the process, as it does any other, until something would be left behind by that: a
//! session at the prompt, a running command, or a terminal in raw mode.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::array;
use crate::eval::{is_running_command, restore_terminal};

/// The status that a shell gives a process which Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

static IS_AT_PROMPT: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C tidies up before the process ends.
pub(super) fn catch() {
    static HANDLER: Once = Once::new();
    // If there can be no handler, Ctrl-C goes on ending the process.
    HANDLER.call_once(|| _ = ctrlc::set_handler(handle));
}

/// From now on, Ctrl-C stops only the running computation.
pub(super) fn catch_at_prompt() {
    IS_AT_PROMPT.store(true, Relaxed);
    catch();
}

fn handle() {
    restore_terminal();
    if IS_AT_PROMPT.load(Relaxed) || is_running_command() {
        array::interrupt();
    } else {
        std::process::exit(INTERRUPTED);
    }
}
