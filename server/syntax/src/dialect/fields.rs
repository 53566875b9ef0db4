//! Cuts a line of AT&T text into its columns.

use crate::text::number;
use crate::text::span::{Span, is_blank, trimmed};

/// The spans of the first six fields of a line. A valid line has at most five, so six are enough to show a fault.
#[derive(Default)]
pub(crate) struct Fields {
    spans: [Span; 6],
    count: usize,
    /// The number of tabs in the line. Only [`Fields::by_blanks`] counts them.
    pub(crate) tabs: usize,
    /// Whether the line has a space. Only [`Fields::by_blanks`] sets this.
    pub(crate) has_space: bool,
}

impl Fields {
    #[inline]
    pub(crate) fn of(text: &str, line: Span, only_tabs: bool) -> Self {
        if only_tabs { Self::by_tabs(text, line) } else { Self::by_blanks(text, line) }
    }

    /// Cuts `line` at spaces and tabs, as `fstcompile` does. If the resulting fields are not an arc, but cutting at
    /// tabs alone gives an arc, the line is cut at tabs alone, so that its symbols keep their spaces.
    #[inline]
    pub(crate) fn by_blanks(text: &str, line: Span) -> Self {
        let (mut fields, mut start, mut all_bits) = (Self::default(), line.start, 0);
        for (at, &byte) in (line.start..).zip(&text.as_bytes()[line.range()]) {
            all_bits |= byte;
            if byte == b' ' || byte == b'\t' {
                fields.has_space |= byte == b' ';
                fields.tabs += usize::from(byte == b'\t');
                fields.push_unless_empty(Span::new(start, at));
                start = at + 1;
            }
        }
        fields.push_unless_empty(Span::new(start, line.end));
        if !all_bits.is_ascii() {
            fields.drop_pasted_blanks(text, line);
        }
        if fields.has_space && fields.tabs > 0 {
            fields.keep_spaces_in_symbols(text, line);
        }
        fields
    }

    /// Cuts `line` at tabs only, as foma does, so a label can be empty or a space. A trailing tab begins no field.
    pub(crate) fn by_tabs(text: &str, line: Span) -> Self {
        let (mut fields, mut start) = (Self::default(), line.start);
        for field in text[line.range()].trim_end_matches('\t').split('\t').take(fields.spans.len()) {
            let span = Span::new(start, start + field.len() as u32);
            let is_label = matches!(fields.count, 2 | 3);
            if is_label {
                fields.push(span);
            } else {
                fields.push_unless_empty(trimmed(text, span));
            }
            start = span.end + 1;
        }
        fields
    }

    /// Handles white space outside ASCII, such as a pasted no-break space. In a label it is part of the symbol, but
    /// next to a state or a weight it can only have been meant as a separator, and is dropped.
    fn drop_pasted_blanks(&mut self, text: &str, line: Span) {
        if self.count > 2 && self.starts_with_states(text) {
            let last = trimmed(text, self.spans[self.count - 1]);
            if self.count > 3 && is_weight(&text[last.range()]) {
                self.spans[self.count - 1] = last;
            }
            return;
        }
        let mut start = line.start;
        self.count = 0;
        for (index, blank) in text[line.range()].match_indices(is_blank) {
            self.push_unless_empty(Span::new(start, line.start + index as u32));
            start = line.start + (index + blank.len()) as u32;
        }
        self.push_unless_empty(Span::new(start, line.end));
    }

    fn keep_spaces_in_symbols(&mut self, text: &str, line: Span) {
        let mut by_tabs = Self::by_tabs(text, line);
        let has_blank_label = by_tabs.count > 3 && by_tabs.labels().any(|label| &text[label.range()] == " ");
        if by_tabs.is_arc(text) && (has_blank_label || !self.is_arc(text)) {
            for label in by_tabs.spans[2..4].iter_mut().filter(|label| label.len() > 1) {
                *label = Some(trimmed(text, *label)).filter(|it| !it.is_empty()).unwrap_or(*label);
            }
            (self.spans, self.count) = (by_tabs.spans, by_tabs.count);
        }
    }

    fn starts_with_states(&self, text: &str) -> bool {
        self.spans[..2].iter().all(|state| numeral(&text[state.range()]).is_some())
    }

    /// Whether these fields have the form of an arc, of an acceptor or a transducer.
    pub(crate) fn is_arc(&self, text: &str) -> bool {
        matches!(self.count, 3..=5)
            && self.starts_with_states(text)
            && self.labels().all(|label| !label.is_empty())
            && self.all().get(4).is_none_or(|weight| is_weight(&text[weight.range()]))
    }

    /// The third and the fourth field, as far as the line has them. In an acceptor's arc the fourth is a weight.
    pub(crate) fn labels(&self) -> impl Iterator<Item = Span> + '_ {
        self.all().iter().skip(2).take(2).copied()
    }

    #[inline]
    fn push_unless_empty(&mut self, span: Span) {
        if !span.is_empty() {
            self.push(span);
        }
    }

    #[inline]
    fn push(&mut self, span: Span) {
        if self.count < self.spans.len() {
            self.spans[self.count] = span;
            self.count += 1;
        }
    }

    #[inline]
    pub(crate) fn all(&self) -> &[Span] {
        &self.spans[..self.count]
    }

    /// The span from the start of the first field to the end of the last.
    #[inline]
    pub(crate) fn extent(&self) -> Span {
        Span::new(self.spans[0].start, self.spans[self.count.saturating_sub(1)].end)
    }
}

/// Parses the number of a state or a label, which is 1 to 18 digits without a sign.
#[inline]
pub(crate) fn numeral(written: &str) -> Option<u64> {
    let add = |total: u64, byte: u8| byte.is_ascii_digit().then(|| total * 10 + u64::from(byte - b'0'));
    matches!(written.len(), 1..=18).then(|| written.bytes().try_fold(0, add))?
}

/// Parses the number of a label, which k2 and some binary files allow to be negative.
#[inline]
pub(crate) fn label_number(written: &str) -> Option<i64> {
    match written.strip_prefix('-') {
        Some(digits) => numeral(digits).map(|number| -(number as i64)),
        None => numeral(written).map(|number| number as i64),
    }
}

/// Whether `written` looks like a weight: a decimal, a fraction or infinity. The value is not computed.
pub(crate) fn is_weight(written: &str) -> bool {
    let unsigned = written.trim_start_matches(['+', '-', '−']);
    let is_plain = |it: char| it.is_ascii_digit() || it == '.';
    let has_form = || {
        let mut parts = unsigned.split(['e', 'E', '/']).map(|part| part.trim_start_matches(['+', '-', '−']));
        parts.all(|part| part.chars().all(is_plain) && part.matches('.').count() < part.len().min(2))
    };
    (unsigned.starts_with(is_plain) && has_form()) || number::is_infinity(unsigned)
}

/// Splits a weight of a Kaldi lattice, `graph,acoustic` or `graph,acoustic,ids`, into the spans of its graph cost and
/// its acoustic cost. The flag says whether the weight has `ids`, which only a compact lattice has.
pub(crate) fn lattice_costs(text: &str, field: Span) -> Option<([Span; 2], bool)> {
    let mut parts = text[field.range()].splitn(3, ',');
    let (graph, acoustic, ids) = (parts.next()?, parts.next()?, parts.next());
    let are_ids = ids.is_none_or(|ids| ids.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_'));
    let comma = field.start + graph.len() as u32;
    let costs = [Span::new(field.start, comma), Span::new(comma + 1, comma + 1 + acoustic.len() as u32)];
    (is_weight(graph) && is_weight(acoustic) && are_ids).then_some((costs, ids.is_some()))
}
