//! A first pass over AT&T text, which notes what only the whole of it tells. It decides nothing.

use rustc_hash::FxHashSet;

use crate::dialect::fields::{Fields, is_weight, label_number, lattice_costs, numeral};
use crate::dialect::tool::{ESCAPES, GREEK_EPSILON};
use crate::dialect::{SymbolTable, Tool, flag};
use crate::text::number;
use crate::text::span::{Span, lines};

/// The first place of something, and how often it occurs.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) first: Option<Span>,
    pub(super) count: usize,
}

impl Tally {
    #[inline]
    fn note(&mut self, span: Span) {
        self.first.get_or_insert(span);
        self.count += 1;
    }
}

/// What the third or the fourth column holds.
#[derive(Default)]
pub(super) struct Column<'a> {
    /// Whatever is no whole number.
    pub(super) names: Tally,
    pub(super) zeros: Tally,
    pub(super) negatives: Tally,
    pub(super) greatest: i64,
    /// Whether it has something that its table does not have as a symbol.
    pub(super) has_strangers: bool,
    /// The labels that are not plain ASCII, among which two may look alike.
    pub(super) unusual: FxHashSet<&'a str>,
}

/// What ends the arcs of four columns.
#[derive(Default)]
pub(super) struct LastColumn {
    pub(super) symbols: Tally,
    /// Numbers that can be no label.
    pub(super) fractions: Tally,
    pub(super) commas: Tally,
    /// The arcs on which it repeats the input.
    pub(super) copies: usize,
    /// Its distinct whole numbers.
    pub(super) numbers: FxHashSet<i64>,
}

/// The first place of each label that points to a tool.
#[derive(Default)]
pub(super) struct Signs {
    /// Such as `<eps>`.
    pub(super) usual_epsilon: Option<Span>,
    /// Such as `@0@`.
    pub(super) xerox_epsilon: Option<Span>,
    pub(super) greek_epsilon: Option<Span>,
    pub(super) other_greek: Option<Span>,
    /// `.`, which is pyfoma's wildcard.
    pub(super) dot: Option<Span>,
    /// A flag or a wildcard.
    pub(super) special: Option<Span>,
    pub(super) escape: Option<Span>,
    /// One that lttoolbox would split.
    pub(super) long_symbol: Option<Span>,
}

/// How the arcs that have both tabs and spaces can be cut.
#[derive(Default)]
pub(super) struct Spaces {
    /// A label that holds a space, or is one, on a line that makes no arc otherwise.
    pub(super) in_label: Option<Span>,
    /// The same on a line that makes an arc either way.
    pub(super) in_label_or_between: Option<Span>,
    /// A label with a space at its side, between tabs.
    pub(super) beside_label: Option<Span>,
    /// The same at the end of a line, where nobody sees it.
    pub(super) ending_line: Option<Span>,
}

/// A line with a state and perhaps a weight.
#[derive(Clone, Copy)]
pub(super) struct FinalLine {
    pub(super) state: u64,
    pub(super) start: u32,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// The arcs of three, four and five columns.
    pub(super) arcs: [Tally; 3],
    pub(super) columns: [Column<'a>; 2],
    pub(super) last: LastColumn,
    pub(super) signs: Signs,
    pub(super) spaces: Spaces,
    pub(super) finals: Vec<FinalLine>,
    /// The final lines with a weight; and whether one of those weights is not 0.
    pub(super) weighted_finals: usize,
    pub(super) has_final_weight: bool,
    pub(super) has_infinity: bool,
    /// The weights with at least six decimals.
    pub(super) long_decimals: usize,
    /// The weights in the form of a lattice's; those that cannot be a decimal comma; and those of a compact lattice.
    pub(super) lattice_weights: Tally,
    pub(super) has_evident_lattice_weight: bool,
    pub(super) has_compact_weight: bool,
    /// The arcs with four columns between tabs, with five and a tab at the end, and with any tab.
    pub(super) arcs_in_four_tab_columns: usize,
    pub(super) arcs_ending_in_tab: usize,
    pub(super) arcs_with_tabs: usize,
    /// An arc that has five columns between tabs, of which a label is empty.
    pub(super) empty_column: Option<Span>,
    /// The lines `--`.
    pub(super) dashes: Vec<Span>,
    /// How many runs of lines stand between empty ones, and the first lines of those that have one field.
    pub(super) paragraphs: usize,
    pub(super) lone_first_lines: Vec<Span>,
    pub(super) ends_in_empty_line: bool,
    /// The state of the first line, and whether state 0 has a line, and whether that first state has an arc.
    pub(super) first_state: Option<u64>,
    pub(super) has_state_zero: bool,
    pub(super) first_state_has_arc: bool,
    /// Whether an arc follows a final line, which foma never writes.
    pub(super) has_arc_after_final: bool,
    /// Whether the states after the first are out of order, which `fstprint` never writes.
    pub(super) is_unordered: bool,
    /// The targets of the arcs that read -1.
    pub(super) minus_one_targets: FxHashSet<u64>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(text: &'a str, tables: [Option<&SymbolTable>; 2]) -> Self {
        let (mut survey, mut follows_empty_line, mut latest_state) = (Self::default(), true, 0);
        for line in lines(text) {
            let fields = Fields::by_blanks(text, line);
            let opens_paragraph = std::mem::replace(&mut follows_empty_line, fields.all().is_empty());
            let Some(first) = fields.all().first().map(|first| &text[first.range()]) else { continue };
            if opens_paragraph {
                survey.paragraphs += 1;
                survey.lone_first_lines.extend((fields.all().len() == 1).then_some(line));
            }
            let Some(state) = numeral(first) else {
                survey.dashes.extend((first == "--" && fields.all().len() == 1).then_some(line));
                continue;
            };
            let is_first_state = *survey.first_state.get_or_insert(state) == state;
            if !is_first_state {
                survey.is_unordered |= state < std::mem::replace(&mut latest_state, state);
            }
            survey.has_state_zero |= state == 0;
            match *fields.all() {
                [_] => survey.finals.push(FinalLine { state, start: line.start }),
                [_, weight] => {
                    survey.finals.push(FinalLine { state, start: line.start });
                    survey.final_weight(text, weight);
                }
                [_, target, input, ..] if fields.all().len() <= 5 => {
                    let Some(target) = numeral(&text[target.range()]) else { continue };
                    survey.first_state_has_arc |= is_first_state;
                    survey.minus_one_targets.extend((&text[input.range()] == "-1").then_some(target));
                    survey.layout(text, line, &fields);
                    survey.arc(text, &fields, tables);
                }
                _ => {}
            }
        }
        survey.ends_in_empty_line = follows_empty_line;
        survey
    }

    pub(super) fn arc_count(&self) -> usize {
        self.arcs.iter().map(|arcs| arcs.count).sum()
    }

    pub(super) fn first_arc(&self) -> Option<Span> {
        self.arcs.iter().filter_map(|arcs| arcs.first).min()
    }

    /// Whether there are lines, and each has a weight after two labels or after its state.
    pub(super) fn has_all_weights(&self) -> bool {
        self.arcs[2].count == self.arc_count()
            && self.weighted_finals == self.finals.len()
            && self.first_state.is_some()
    }

    fn final_weight(&mut self, text: &str, weight: Span) {
        let written = &text[weight.range()];
        self.weighted_finals += 1;
        self.has_infinity |= number::is_infinity(written);
        self.has_final_weight |= !number::is_infinity(written) && written.contains(|it| matches!(it, '1'..='9'));
        self.weight(text, weight);
    }

    #[inline]
    fn weight(&mut self, text: &str, weight: Span) {
        let written = &text.as_bytes()[weight.range()];
        if written.contains(&b',') {
            if let Some((_, is_compact)) = lattice_costs(text, weight) {
                self.lattice_weights.note(weight);
                self.has_compact_weight |= is_compact;
                self.has_evident_lattice_weight |= is_compact || !number::has_decimal_comma(&text[weight.range()]);
            }
        } else if written.len() >= 8 {
            let decimals = written.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
            self.long_decimals += usize::from(decimals >= 6 && written[..written.len() - decimals].ends_with(b"."));
        }
    }

    #[inline]
    fn layout(&mut self, text: &str, line: Span, fields: &Fields) {
        self.has_arc_after_final |= !self.finals.is_empty();
        self.arcs_with_tabs += usize::from(fields.tabs > 0);
        self.arcs_ending_in_tab += usize::from(fields.tabs == 5 && text[line.range()].ends_with('\t'));
        if !fields.has_space && fields.tabs + 1 == fields.all().len() {
            self.arcs_in_four_tab_columns += usize::from(fields.tabs == 3);
        } else if fields.tabs >= 2 {
            self.irregular_layout(text, line, fields);
        }
    }

    fn irregular_layout(&mut self, text: &str, line: Span, fields: &Fields) {
        let by_tabs = Fields::by_tabs(text, line);
        if by_tabs.all().len() == 5 && by_tabs.labels().any(Span::is_empty) {
            self.empty_column.get_or_insert(fields.extent());
        }
        if !by_tabs.is_arc(text) {
            return;
        }
        self.arcs_in_four_tab_columns += usize::from(by_tabs.all().len() == 4 && fields.tabs == 3);
        let is_kept = fields.labels().any(|label| text[label.range()].contains(' '));
        for label in by_tabs.labels() {
            let written = &text[label.range()];
            let inner = written.trim_matches(' ');
            let place = match inner.is_empty() || inner.contains(' ') {
                true if is_kept => &mut self.spaces.in_label,
                true => &mut self.spaces.in_label_or_between,
                false if inner != written && label.end < line.end => &mut self.spaces.beside_label,
                false if inner != written => &mut self.spaces.ending_line,
                false => continue,
            };
            place.get_or_insert(label);
        }
    }

    #[inline]
    fn arc(&mut self, text: &'a str, fields: &Fields, tables: [Option<&SymbolTable>; 2]) {
        let rest = &fields.all()[2..];
        self.arcs[rest.len() - 1].note(fields.extent());
        for (side, &span) in rest.iter().take(2).enumerate() {
            let (label, column) = (&text[span.range()], &mut self.columns[side]);
            column.has_strangers = column.has_strangers || tables[side].is_some_and(|it| it.number(label).is_none());
            match label_number(label) {
                Some(0) => column.zeros.note(span),
                Some(..0) => column.negatives.note(span),
                Some(number) => column.greatest = column.greatest.max(number),
                None => {
                    column.names.note(span);
                    if !label.is_ascii() {
                        column.unusual.insert(label);
                    }
                    self.signs.note(label, span);
                }
            }
        }
        match *rest {
            [input, last] => self.last_of_four(text, input, last),
            [_, _, weight] => self.weight(text, weight),
            _ => {}
        }
    }

    #[inline]
    fn last_of_four(&mut self, text: &str, input: Span, span: Span) {
        let written = &text[span.range()];
        if let Some(number) = numeral(written) {
            // Once another arc has shown the kind, the numbers have nothing more to tell.
            if self.arcs[0].count + self.arcs[2].count + self.last.fractions.count + self.last.symbols.count == 0 {
                self.last.copies += usize::from(written == &text[input.range()]);
                self.last.numbers.insert(number as i64);
            }
        } else if is_weight(written) {
            self.last.fractions.note(span);
        } else if number::has_decimal_comma(written) || lattice_costs(text, span).is_some() {
            self.last.commas.note(span);
            self.weight(text, span);
        } else {
            self.last.symbols.note(span);
        }
    }
}

impl Signs {
    #[inline]
    fn note(&mut self, label: &str, span: Span) {
        let place = match label.as_bytes()[0] {
            b'<' if Tool::OpenFst.rules().epsilons.contains(&label) => &mut self.usual_epsilon,
            b'@' if Tool::Foma.rules().epsilons.contains(&label) => &mut self.xerox_epsilon,
            b'@' if flag::is_special(label) => &mut self.special,
            _ if label.len() > 6 && ESCAPES.iter().any(|(escape, _)| label.contains(escape)) => &mut self.escape,
            0xCE if label == GREEK_EPSILON => &mut self.greek_epsilon,
            0xCE | 0xCF | 0xE1 if matches!(label.parse(), Ok('Ά'..='ώ' | 'ἀ'..='ῼ')) => &mut self.other_greek,
            b'.' if label == "." => &mut self.dot,
            _ if self.long_symbol.is_none() && Tool::Lttoolbox.rules().splits(label) => &mut self.long_symbol,
            _ => return,
        };
        place.get_or_insert(span);
    }
}
