//! What the lab asks of a dialect, about which it knows nothing itself.

use std::rc::Rc;

use super::Language;
use crate::lab::{Form, Part, Speaker};
use crate::reduce::Token;
use crate::source::Source;

impl Speaker for Language {
    fn tokens(&self, source: &Rc<Source>) -> Option<Vec<Token>> {
        Some(self.dialect()?.statements(source).ok()?.concat())
    }

    fn accepts(&self, source: &Rc<Source>) -> bool {
        self.read(source, None).errors.is_empty()
    }

    fn part(&self, action: &str) -> Option<Part> {
        let (left, right) = (0, 1);
        let (form, head, is_half) = match action {
            "apply" | "call" | "invoke" => (Form::Call, left, false),
            "pipe" => (Form::Call, right, false),
            "bind" | "left" | "left-argument" | "dyad" => (Form::Call, right, true),
            "bind-right" => (Form::Call, left, true),
            "modify" | "suffix" => (Form::Modify, right, false),
            "prefix-modify" | "prefix" => (Form::Modify, left, false),
            "operand" | "inner" => (Form::Modify, left, true),
            "atop" | "fork" | "array-fork" | "train" => (Form::Train, left, false),
            "hook" | "after" => (Form::Hook, left, false),
            "strand" | "item" => (Form::List, left, false),
            "target" => (Form::Assign, right, true),
            _ => return None,
        };
        Some(Part { form, head, is_half })
    }
}
