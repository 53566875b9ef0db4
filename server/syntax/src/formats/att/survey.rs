//! The first pass over AT&T text. It collects the facts that need a view of the whole text, and decides nothing.

use rustc_hash::FxHashSet;

use crate::dialect::fields::{Fields, is_weight, label_number, lattice_costs, numeral};
use crate::dialect::tool::{ESCAPES, GREEK_EPSILON};
use crate::dialect::{SymbolTable, Tool, flag};
use crate::text::number;
use crate::text::span::{Span, lines};

/// How often something occurs in the text, and where it first occurs.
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

/// What the third or the fourth column holds, over all arcs.
#[derive(Default)]
pub(super) struct Column<'a> {
    /// The fields that are not whole numbers.
    pub(super) names: Tally,
    pub(super) zeros: Tally,
    pub(super) negatives: Tally,
    pub(super) greatest: i64,
    /// Whether the column has a symbol table, and some field that is not a symbol of that table.
    pub(super) has_strangers: bool,
    /// The labels that are not plain ASCII. Two of them may look alike and differ in their code points.
    pub(super) unusual: FxHashSet<&'a str>,
}

/// What the last column holds in the arcs of four columns, where it could be an output or a weight.
#[derive(Default)]
pub(super) struct LastColumn {
    pub(super) symbols: Tally,
    /// The fields that look like weights and are not unsigned whole numbers, such as `0.5`, `-1` and `Infinity`.
    pub(super) fractions: Tally,
    pub(super) commas: Tally,
    /// The number of arcs whose last column is a whole number that repeats the input label.
    pub(super) copies: usize,
    /// The distinct whole numbers in the last column.
    pub(super) numbers: FxHashSet<i64>,
}

/// The labels that hint at which tool wrote the text. Each field holds the first occurrence of one kind of label.
#[derive(Default)]
pub(super) struct Signs {
    /// One of OpenFst's usual names for ε, such as `<eps>`.
    pub(super) usual_epsilon: Option<Span>,
    /// One of foma's and HFST's names for ε, such as `@0@`.
    pub(super) xerox_epsilon: Option<Span>,
    pub(super) greek_epsilon: Option<Span>,
    pub(super) other_greek: Option<Span>,
    /// `.`, which is pyfoma's wildcard.
    pub(super) dot: Option<Span>,
    /// A flag or a wildcard.
    pub(super) special: Option<Span>,
    pub(super) escape: Option<Span>,
    /// A symbol that lttoolbox would split into several letters.
    pub(super) long_symbol: Option<Span>,
}

/// The spaces in tab-separated arcs, which could belong to a label or separate columns. Each field holds the first
/// label of one kind.
#[derive(Default)]
pub(super) struct Spaces {
    /// A label that contains a space, or is a space, and that [`Fields::by_blanks`] kept whole, as it does when cutting
    /// at the space gives no valid arc.
    pub(super) in_label: Option<Span>,
    /// A label that contains a space, or is a space, on a line that is also a valid arc when cut at the space.
    pub(super) in_label_or_between: Option<Span>,
    /// A label with a leading or trailing space, between two tabs.
    pub(super) beside_label: Option<Span>,
    /// A label with a leading or trailing space, at the end of a line, where a trailing space is invisible.
    pub(super) ending_line: Option<Span>,
}

/// A line that makes a state final: the state's number, and perhaps a weight.
#[derive(Clone, Copy)]
pub(super) struct FinalLine {
    pub(super) state: u64,
    pub(super) start: u32,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// The arcs with three, with four and with five columns, in that order.
    pub(super) arcs: [Tally; 3],
    pub(super) columns: [Column<'a>; 2],
    pub(super) last: LastColumn,
    pub(super) signs: Signs,
    pub(super) spaces: Spaces,
    pub(super) finals: Vec<FinalLine>,
    /// The number of final lines with a weight. `has_final_weight` says whether one of those weights is finite and not
    /// 0.
    pub(super) weighted_finals: usize,
    pub(super) has_final_weight: bool,
    pub(super) has_infinity: bool,
    /// The number of weights with at least six decimals.
    pub(super) long_decimals: usize,
    /// The weights that have the form of a lattice's, `graph,acoustic`. The next two fields say whether one of them
    /// cannot be a number with a decimal comma, and whether one of them has the third part of a compact lattice.
    pub(super) lattice_weights: Tally,
    pub(super) has_evident_lattice_weight: bool,
    pub(super) has_compact_weight: bool,
    /// The number of arcs with exactly four tab-separated columns. The next two fields count the arcs with five columns
    /// and a trailing tab, and the arcs with any tab.
    pub(super) arcs_in_four_tab_columns: usize,
    pub(super) arcs_ending_in_tab: usize,
    pub(super) arcs_with_tabs: usize,
    /// The first arc that has five tab-separated columns and an empty label.
    pub(super) empty_column: Option<Span>,
    /// The lines that consist of `--`, which separate machines or sections.
    pub(super) dashes: Vec<Span>,
    /// The number of paragraphs, which are runs of lines between empty lines. `lone_first_lines` holds each line that
    /// starts a paragraph and has a single field, and so could be a key in a Kaldi archive.
    pub(super) paragraphs: usize,
    pub(super) lone_first_lines: Vec<Span>,
    pub(super) ends_in_empty_line: bool,
    /// The state on the first line. The next two fields say whether some line starts with state 0, and whether an arc
    /// leaves `first_state`.
    pub(super) first_state: Option<u64>,
    pub(super) has_state_zero: bool,
    pub(super) first_state_has_arc: bool,
    /// Whether an arc comes after a final line. foma never writes lines in that order.
    pub(super) has_arc_after_final: bool,
    /// Whether the lines of the states other than `first_state` fail to be in ascending order of their states.
    /// `fstprint` always writes them in ascending order.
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

    /// Whether the text has lines, and all of them have weights: every arc has five columns, and every final line two.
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
            // Only `kind_by_content` needs these numbers, and it is not consulted once another arc has shown the kind.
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
