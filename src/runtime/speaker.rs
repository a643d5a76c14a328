//! What the lab asks of a dialect, about which it knows nothing itself.

use std::rc::Rc;

use super::Language;
use crate::lab::{Contribution, Speaker};
use crate::reduce::Token;
use crate::source::Source;

impl Speaker for Language {
    fn tokens(&self, source: &Rc<Source>) -> Option<Vec<Token>> {
        Some(self.dialect()?.statements(source).ok()?.concat())
    }

    fn accepts(&self, source: &Rc<Source>) -> bool {
        self.read(source, None).errors.is_empty()
    }

    fn contribution(&self, action: &str) -> Option<Contribution> {
        self.dialect()?.contribution(action)
    }
}
