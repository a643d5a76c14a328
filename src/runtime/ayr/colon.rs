//! Tells the uses of `:` apart, and finds where each partial train ends.
//!
//! | a colon | is |
//! |---|---|
//! | after a name that starts the line | a definition, and one token with that name |
//! | after a later name that holds no data | an assignment, likewise |
//! | with nothing before it | the start of a partial train |
//! | anywhere else | a conditional |

use crate::array::Class;
use crate::dialect::Action;
use crate::front::declared::{Sentence, TokenKind, Whereabouts};
use crate::front::driver::Names;
use crate::reduce::{Token, TokenClass};
use crate::source::Span;

/// Revises the tokens of a line, each of which comes with the index of its word.
pub(super) fn tell_apart(
    sentence: &Sentence,
    tokens: Vec<(Token, usize)>,
    names: &mut dyn Names,
) -> Vec<(Token, usize)> {
    let (program, lexicon) = (&sentence.program, &sentence.program.lexicon);
    let is_colon =
        |word| sentence.words.contains(&word) && program.kind(word) == Some(TokenKind::Mark);
    let parenthesis =
        |word: usize| program.words[word].bracket.filter(|_| !program.bounds_procedure(word));
    let opens = |word| matches!(parenthesis(word), Some(TokenClass::Open(_)));
    let closes = |word| matches!(parenthesis(word), Some(TokenClass::Close(_)));
    // How many parentheses are open now, and were at each partial train that has not ended.
    let (mut depth, mut partials) = (0usize, Vec::new());
    let (mut revised, mut tokens) =
        (Vec::with_capacity(tokens.len()), tokens.into_iter().peekable());
    while let Some((mut token, word)) = tokens.next() {
        let (rule, is_first) =
            (lexicon.dialect.rule(program.words[word].lexeme), revised.is_empty());
        let is_prefix = match is_colon(word) {
            true => is_first || is_colon(word - 1) || opens(word - 1),
            false => {
                rule.prefix_category.is_some() && !is_first && takes_operand(sentence, word - 1)
            }
        };
        if rule.prefix_category.is_some() {
            let category = if is_prefix { rule.prefix_category } else { rule.category };
            token.class = category.map_or(token.class, TokenClass::Item);
        }
        if let (Some(TokenKind::Name), true, Some(target)) =
            (program.kind(word), is_colon(word + 1), lexicon.target)
        {
            let name = program.name(word);
            let is_argument = sentence.setting != Whereabouts::TopLevel
                && lexicon.parameters.iter().any(|(own, _)| *own == name);
            if !is_argument
                && (is_first || names.class(&name) != Class::Data)
                && let Some((colon, _)) = tokens.next()
            {
                token = Token { span: token.span.to(colon.span), class: TokenClass::Item(target) };
            }
        }
        partials.extend((is_prefix && is_colon(word)).then_some(depth));
        depth = (depth + usize::from(opens(word))).saturating_sub(usize::from(closes(word)));
        revised.push((token, word));
        let next = tokens.peek().map(|(_, next)| *next);
        while partials.pop_if(|own| next.is_none_or(|next| closes(next) && *own == depth)).is_some()
        {
            let span = Span { start: token.span.end, end: token.span.end };
            let end = lexicon.dialect.table().category("END").map(TokenClass::Item);
            revised.extend(end.map(|class| (Token { span, class }, word)));
        }
    }
    revised
}

/// Whether a word is a binder that takes a right operand, so that a backquote after it swaps the two.
fn takes_operand(sentence: &Sentence, word: usize) -> bool {
    let (program, dialect) = (&sentence.program, &sentence.program.lexicon.dialect);
    let (table, category) = (dialect.table(), dialect.rule(program.words[word].lexeme).category);
    let mut cells = table.categories().filter_map(|right| table.cell(category?, right));
    cells.any(|cell| dialect.bond_action(cell.rule) == Action::Operand)
}
