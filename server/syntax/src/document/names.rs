//! The constants and variables of a `.wfa` text, and what can be typed in an expression.

use super::Document;
use crate::language::constants::{self, Constant, Constants};
use crate::language::expression::{Mention, Scanner};
use crate::language::family::line::LineParser;
use crate::language::formulas::Formulas;
use crate::language::lower::assertion;
use crate::language::parse::parse_line;
use crate::language::surroundings::Surroundings;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, Statement};

impl Document {
    /// The same text in other `surroundings`, or `None` if it has these already. An update keeps the surroundings.
    pub fn surrounded_by(&self, surroundings: Surroundings) -> Option<Self> {
        (self.is_wfa() && surroundings != self.surroundings).then(|| {
            let document = self.update_in(self.text.clone(), (self.reading.clone(), self.tool), surroundings);
            Self { work: self.work, ..document }
        })
    }

    /// The `const` lines, in the order of the text.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// The constants that the text can name: its own, and the imported ones that those do not hide.
    pub fn visible_constants(&self) -> &Constants {
        &self.environment.constants
    }

    /// The names of constants and variables that meet `span`, in the order of the text.
    pub fn mentions(&self, span: Span) -> &[Mention] {
        let rest = &self.mentions[self.mentions.partition_point(|it| it.span.end < span.start)..];
        &rest[..rest.partition_point(|it| it.span.start <= span.end)]
    }

    /// The name of the constant or the variable that is written at `span`.
    pub fn name_at(&self, span: Span) -> std::borrow::Cow<'_, str> {
        crate::text::token::composed(&self.text[span.range()])
    }

    /// If an expression is being typed at `offset`, the span of the name there, and the variables of the line.
    pub fn expression_at(&self, offset: u32) -> Option<(Span, Vec<String>)> {
        let line = self.line_holding(offset)?;
        let (before, after) = line.text.split_at_checked((offset - line.start) as usize)?;
        let is_part = |it: char| it.is_alphanumeric() || it == '_';
        let before = before.trim_end_matches(is_part);
        let span = Span::from(before.len()..line.text.len() - after.trim_start_matches(is_part).len());
        let (_, tokens) = self.probe(before, offset);
        let is_numeral = line.text[span.range()].starts_with(|it: char| it.is_ascii_digit());
        let last = tokens
            .iter()
            .find(|token| token.span().end > span.start)
            .filter(|it| it.role == Role::Number && !is_numeral)?;
        let is_new_name = tokens
            .iter()
            .any(|it| it.span().end + 1 == last.span().start && ["for", "const"].contains(&&before[it.span().range()]));
        // The line may be too faulty to be resolved, so every name in its source or after a `for` counts.
        let source = line
            .text
            .split("->")
            .next()
            .filter(|_| line.statement.has_edges())
            .and_then(|it| Some(it.split_once('(')?.1));
        let bound = line.text.split(" for ").skip(1).filter_map(|rest| rest.split_whitespace().next());
        let names = source.into_iter().flat_map(|it| it.split(|it| !is_part(it))).chain(bound);
        let is_variable = |name: &&str| {
            Scanner::new(name, 0).identifier() == Some(name)
                && *name != "_"
                && self.environment.constants.get(name).is_none()
        };
        let mut variables = Vec::from_iter(
            names.filter(is_variable).filter(|it| it.as_ptr() != line.text[span.range()].as_ptr()).map(String::from),
        );
        variables.sort_unstable();
        variables.dedup();
        (!is_new_name).then(|| (span.shifted(line.start), variables))
    }

    /// Parses the start of the line at `offset`, which is the text `before`, with `_` as a placeholder for what is being
    /// typed. The role that the placeholder gets shows what belongs there.
    pub(super) fn probe(&self, before: &str, offset: u32) -> (Statement, Vec<Packed>) {
        let (probe, mut tokens) = (format!("{before}_"), Vec::new());
        let (statement, faulty) = parse_line(&probe, &mut tokens);
        if statement == Statement::Assert {
            tokens = assertion::lower(&probe, &mut Formulas::new(&self.environment)).0.tokens;
        } else if statement == Statement::Import && tokens[0].text(&probe).eq_ignore_ascii_case("const") {
            tokens = constants::parse_line(&probe).0.tokens;
        } else if statement.belongs_in_block() || statement == Statement::Unknown {
            let measure = self.automaton_at(offset).and_then(|it| it.measure.as_ref());
            let mut parser = LineParser::of_line(&probe, faulty, measure);
            let statement = if statement == Statement::Unknown { Statement::Transition } else { statement };
            _ = parser.line(statement);
            if parser.is_extended() && parser.scanner.last.end as usize == probe.len() {
                return (statement, parser.scanner.tokens);
            }
        }
        (statement, tokens)
    }
}
