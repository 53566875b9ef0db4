//! Semantic tokens.

use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens, SemanticTokensLegend,
};
use wfa_syntax::{MentionKind, Role, Span, line_at, lines, notation};

use super::buffer::Snapshot;

/// The most bytes of a text that gets all its tokens at once. A longer text gets tokens only for ranges, because the
/// full list would slow the editor more than it helps.
const LONGEST_WHOLE: u32 = 1 << 20;

/// The last type is for a family's variables, which share their role with numbers.
const TYPES: [(Type, &[Role]); 10] = [
    (Type::KEYWORD, &[Role::Keyword, Role::Epsilon]),
    (Type::TYPE, &[Role::Measure]),
    (Type::CLASS, &[Role::Definition, Role::Automaton]),
    (Type::VARIABLE, &[Role::State]),
    (Type::STRING, &[Role::Letter, Role::Path]),
    (Type::ENUM_MEMBER, &[Role::Property]),
    (Type::NUMBER, &[Role::Weight, Role::Number]),
    (Type::OPERATOR, &[Role::Operator]),
    (Type::COMMENT, &[Role::Comment]),
    (Type::PARAMETER, &[]),
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|it| it.0).into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

/// The tokens of the lines that `span` meets. Without `span`, the tokens of the whole text, or `None` if the text is
/// longer than `LONGEST_WHOLE`.
pub(super) fn tokens(Snapshot { buffer, analysis }: &Snapshot, span: Option<Span>) -> Option<SemanticTokens> {
    let (document, types) = (analysis.document(), TYPES);
    let (span, text) = (span.or(Some(document.span()).filter(|it| it.len() <= LONGEST_WHOLE))?, document.text());
    let start = line_at(text, span.start).start;
    let numbered =
        (buffer.lines.position(start).line..).zip(lines(&text[start as usize..]).map(|it| it.shifted(start)));
    let units = |span: Span| text[span.range()].encode_utf16().count() as u32;
    let (mut all, mut data, mut last_line) = (document.tokens(span).peekable(), Vec::new(), 0);
    for (number, line) in numbered.take_while(|(_, line)| line.start <= span.end) {
        let mut last_start = line.start;
        while let Some(token) = all.next_if(|token| token.span.start <= line.end) {
            let mention = document.mentions(token.span).iter().find(|it| it.span == token.span).map(|it| it.kind);
            let colour = match token.role {
                _ if mention == Some(MentionKind::Constant) => Role::Property,
                Role::Weight if document.is_output(token) => Role::Property,
                Role::Weight if notation::is_epsilon(&text[token.span.range()]) => Role::Epsilon,
                role => role,
            };
            let variable = matches!(mention, Some(MentionKind::Variable(_))).then_some(types.len() - 1);
            let Some(token_type) = variable.or(types.iter().position(|(_, roles)| roles.contains(&colour))) else {
                continue;
            };
            data.push(SemanticToken {
                delta_line: number - std::mem::replace(&mut last_line, number),
                delta_start: units(Span::new(std::mem::replace(&mut last_start, token.span.start), token.span.start)),
                length: units(token.span),
                token_type: token_type as u32,
                token_modifiers_bitset: (token.role == Role::Definition).into(),
            });
        }
    }
    Some(SemanticTokens { result_id: None, data })
}
