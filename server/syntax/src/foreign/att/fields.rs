//! Cuts a line of AT&T text into its columns.

use crate::parse::lexer::is_blank;
use crate::{Span, number};

/// The first six fields of a line. One with six is faulty, however many more it has.
#[derive(Default)]
pub(crate) struct Fields {
    spans: [Span; 6],
    count: usize,
    /// Whether a space was taken to separate, though the tabs alone make a good arc too.
    pub(super) is_doubtful: bool,
}

impl Fields {
    #[inline]
    pub(crate) fn of(text: &str, line: Span) -> Self {
        let (mut fields, mut start) = (Self::default(), line.start);
        let (mut all_bits, mut has_space, mut has_tab) = (0, false, false);
        for (at, &byte) in (line.start..).zip(&text.as_bytes()[line.range()]) {
            all_bits |= byte;
            if byte == b' ' || byte == b'\t' {
                (has_space, has_tab) = (has_space || byte == b' ', has_tab || byte == b'\t');
                fields.push(Span::new(start, at));
                start = at + 1;
            }
        }
        fields.push(Span::new(start, line.end));
        if all_bits.is_ascii() && !(has_space && has_tab) { fields } else { Self::with_care(text, line) }
    }

    /// Any white space separates, unless the tabs alone make a good arc whose symbols have white space in them.
    fn with_care(text: &str, line: Span) -> Self {
        let written = |span: &Span| &text[span.range()];
        let (by_blanks, mut by_tabs) = (Self::split(text, line, is_blank), Self::split(text, line, |it| it == '\t'));
        for span in by_tabs.spans.iter_mut().filter(|span| written(span).chars().nth(1).is_some()) {
            *span = crate::foreign::trimmed(text, *span);
        }
        let is_arc = |fields: &[Span]| {
            matches!(fields.len(), 3..=5)
                && fields.iter().all(|field| !field.is_empty())
                && fields[..2].iter().all(|state| numeral(written(state)).is_some())
                && fields.get(4).is_none_or(|weight| is_weight(written(weight)))
        };
        let labels = || by_tabs.all().iter().skip(2).take(2).map(written);
        let has_blank_symbol = by_tabs.count > 3 && labels().any(|label| label.chars().all(is_blank));
        let has_plain_space = labels().any(|label| label.contains(' '));
        let keeps_symbols = has_blank_symbol || !has_plain_space || !is_arc(by_blanks.all());
        match (is_arc(by_tabs.all()), keeps_symbols) {
            (true, true) => by_tabs,
            (is_good, _) => Self { is_doubtful: is_good && by_tabs.count > 3, ..by_blanks },
        }
    }

    fn split(text: &str, line: Span, separates: impl Fn(char) -> bool) -> Self {
        let (mut fields, mut start) = (Self::default(), line.start);
        for (index, separator) in text[line.range()].match_indices(separates) {
            fields.push(Span::new(start, line.start + index as u32));
            start = line.start + (index + separator.len()) as u32;
        }
        fields.push(Span::new(start, line.end));
        fields
    }

    #[inline]
    fn push(&mut self, span: Span) {
        if !span.is_empty() && self.count < self.spans.len() {
            self.spans[self.count] = span;
            self.count += 1;
        }
    }

    #[inline]
    pub(crate) fn all(&self) -> &[Span] {
        &self.spans[..self.count]
    }

    /// From the first field to the last.
    #[inline]
    pub(crate) fn extent(&self) -> Span {
        Span::new(self.spans[0].start, self.spans[self.count.saturating_sub(1)].end)
    }
}

/// The number of a state or a label.
#[inline]
pub(crate) fn numeral(written: &str) -> Option<u64> {
    let add = |total: u64, byte: u8| byte.is_ascii_digit().then(|| total * 10 + u64::from(byte - b'0'));
    matches!(written.len(), 1..=18).then(|| written.bytes().try_fold(0, add))?
}

/// Whether this has the form of a number, without working it out.
pub(super) fn is_weight(written: &str) -> bool {
    let unsigned = written.trim_start_matches(['+', '-', '−']);
    let is_plain = |it: char| it.is_ascii_digit() || it == '.';
    let has_form = || {
        let mut parts = unsigned.split(['e', 'E', '/']).map(|part| part.trim_start_matches(['+', '-', '−']));
        parts.all(|part| part.chars().all(is_plain) && part.matches('.').count() < part.len().min(2))
    };
    (unsigned.starts_with(is_plain) && has_form()) || number::is_infinity(unsigned)
}
