//! Detects which tool wrote an AT&T text. If another tool could have written the text and would mean something else by
//! it, a warning says so.

use super::survey::Survey;
use crate::dialect::fields::numeral;
use crate::dialect::{Kind, Tool};
use crate::text::code::Code;
use crate::text::problem::{Problem, Severity};
use crate::text::report::Report;
use crate::text::span::{Span, trimmed};

/// The facts from which the tool, the kind and the spelling of labels are detected.
pub(super) struct Evidence<'a> {
    pub(super) text: &'a str,
    pub(super) survey: &'a Survey<'a>,
    /// Whether the text is an acceptor or a transducer, if the user has said so.
    pub(super) kind: Option<Kind>,
    pub(super) has_tables: [bool; 2],
    /// Whether the input table calls ε `@0@`.
    pub(super) has_xerox_tables: bool,
}

/// The end of a message that tells the user how to have the text read as `tool`'s.
pub(super) fn choose(tool: Tool) -> String {
    format!("use `--from {}`, or the setting `wfa.input.from`", tool.name())
}

impl Evidence<'_> {
    /// Detects the tool, by trying the signs of each tool in turn. Most texts have no signs, and are read as OpenFst's.
    pub(super) fn tool(&self, report: &mut Report) -> Tool {
        self.doubt_dot(report);
        let tests = [Self::kaldi, Self::k2, Self::by_reserved_symbols, Self::by_habits];
        tests.into_iter().find_map(|test| test(self, report)).unwrap_or_else(|| {
            self.doubt_openfst(report);
            Tool::OpenFst
        })
    }

    /// Warns if the text has the label `.` and looks like pyfoma's, in which `.` is a wildcard. No symbol identifies
    /// pyfoma, but two habits suggest it: pyfoma prints every weight, with as few decimals as possible, or else it
    /// saves symbol tables in which ε is `@0@`.
    fn doubt_dot(&self, report: &mut Report) {
        let survey = self.survey;
        let is_printed = survey.has_all_weights() && !self.has_long_decimals() && !self.is_evidently_openfst();
        let is_saved = self.has_tables == [true; 2] && self.has_xerox_tables;
        if let Some(span) =
            survey.signs.dot.filter(|_| (is_printed || is_saved) && survey.arcs_with_tabs == survey.arc_count())
        {
            let message = format!(
                "`.` was read as a full stop, but the text looks like pyfoma's, where `.` is any unknown letter. For \
                 that, {}; for a full stop, `--from hfst` says so.",
                choose(Tool::Pyfoma)
            );
            report.doubt(span, message);
        }
    }

    /// Whether the text looks like a Kaldi archive, in which every paragraph starts with a line that holds only a key.
    pub(super) fn has_keys(&self) -> bool {
        let Survey { paragraphs, lone_first_lines: keys, first_state_has_arc, ends_in_empty_line, .. } = self.survey;
        let is_shaped = || *paragraphs > 1 || (*ends_in_empty_line && !first_state_has_arc);
        let has_content = self.survey.arc_count() > 0 || *ends_in_empty_line;
        keys.len() == *paragraphs
            && self.survey.dashes.is_empty()
            && !keys.is_empty()
            && has_content
            && (self.has_evident_key() || (is_shaped() && self.survey.arc_count() > 0))
    }

    /// Whether one of the possible keys is clearly a key and not a final state. That is so if it is not a number, or if
    /// a space follows it but not the first arc: Kaldi writes a space after every key, and never after an arc.
    fn has_evident_key(&self) -> bool {
        let ends_in_space = |span: Span| self.text[span.end as usize..].starts_with(' ');
        let is_spaced = |key| ends_in_space(key) && self.survey.first_arc().is_some_and(|arc| !ends_in_space(arc));
        let mut keys = self.survey.lone_first_lines.iter().map(|&line| trimmed(self.text, line));
        keys.any(|key| numeral(&self.text[key.range()]).is_none() || is_spaced(key))
    }

    fn kaldi(&self, report: &mut Report) -> Option<Tool> {
        let survey = self.survey;
        if survey.has_evident_lattice_weight && (survey.last.symbols.count == 0 || survey.arcs[2].count > 0) {
            // In an arc of four columns with a named input, `1,000.5` is more likely an output than a lattice weight.
            let is_output =
                survey.columns[0].names.count > 0 && !survey.has_compact_weight && survey.arcs[2].count == 0;
            return (!is_output).then_some(Tool::Kaldi);
        }
        // A lone line above arcs with named labels is more likely a title than a key. But `int2sym.pl` puts names into
        // archives too, so an evident key still counts if the text ends in an empty line, as an archive does.
        let is_titled = survey.columns[0].names.count > 0 && !(survey.ends_in_empty_line && self.has_evident_key());
        if !self.has_keys() || is_titled {
            return None;
        }
        if !self.has_evident_key() {
            let message = format!(
                "This was read as the key of a machine in a Kaldi archive. If it is a final state, {}.",
                choose(Tool::OpenFst)
            );
            report.doubt(survey.lone_first_lines[0], message);
        }
        Some(Tool::Kaldi)
    }

    /// Detects k2's text. It has a single final state, which the arcs labelled -1 enter, and a score on every arc.
    fn k2(&self, _: &mut Report) -> Option<Tool> {
        let survey = self.survey;
        let [last] = survey.finals[..] else { return None };
        let has_outputs = self.has_tables[1] || self.kind == Some(Kind::Transducer);
        let is_k2 = survey.minus_one_targets.iter().eq([&last.state])
            && survey.weighted_finals == 0
            && survey.columns[0].names.count + survey.last.symbols.count == 0
            && !(has_outputs && survey.arcs[2].count == 0);
        is_k2.then_some(Tool::K2)
    }

    /// Detects foma, HFST or lttoolbox by the symbols and separators that only those tools write.
    fn by_reserved_symbols(&self, report: &mut Report) -> Option<Tool> {
        let (survey, signs) = (self.survey, &self.survey.signs);
        // None of the three tools has symbol tables, so tables that fit the text rule them out. A table that does not
        // fit is no evidence, because it belongs to another file of the same name.
        if self.tables_fit() && survey.dashes.is_empty() {
            if let Some(span) = signs.special {
                let message = format!(
                    "This was read as an ordinary label, as OpenFst does, because the text has symbol tables. To give \
                     flags and wildcards their meaning, {}.",
                    choose(Tool::Hfst)
                );
                report.doubt(span, message);
            }
            return None;
        }
        let has_only_tabs = survey.arcs_with_tabs == survey.arc_count();
        if survey.arc_count() > 0 && survey.arcs_ending_in_tab == survey.arc_count() && self.has_long_decimals() {
            return Some(Tool::Lttoolbox);
        }
        if signs.xerox_epsilon.or(signs.special).is_some() {
            let is_foma = self.has_foma_columns() && signs.escape.is_none();
            return Some(if is_foma { Tool::Foma } else { Tool::Hfst });
        }
        if self.has_lttoolbox_epsilon() && has_only_tabs && survey.arcs[0].count == 0 && !self.may_be_acceptor() {
            if let Some(span) = signs.long_symbol {
                let message = format!(
                    "The text has `ε`, so it was read as lttoolbox's, which splits this symbol into its letters. To keep \
                     symbols whole, {}.",
                    choose(Tool::OpenFst)
                );
                report.doubt(span, message);
            }
            return Some(Tool::Lttoolbox);
        }
        (!survey.dashes.is_empty()).then_some(Tool::Hfst)
    }

    /// Detects HFST or foma by a layout that OpenFst would read but does not write: six decimals in every weight for
    /// HFST, and spaces within tab-separated labels for foma.
    fn by_habits(&self, report: &mut Report) -> Option<Tool> {
        let survey = self.survey;
        if self.is_evidently_openfst() || survey.first_state.is_some_and(|first| first != 0) {
            return None;
        }
        if self.has_long_decimals() && survey.arcs_with_tabs == survey.arc_count() {
            return self.hfst_unless_numbered(report);
        }
        if !self.has_foma_columns() {
            return None;
        }
        if let (None, Some(span)) = (survey.spaces.in_label, survey.spaces.in_label_or_between) {
            let message = format!(
                "The space was read as part of this symbol, as foma does. If it separates two columns, {}.",
                choose(Tool::OpenFst)
            );
            report.doubt(span, message);
        }
        survey.spaces.in_label.or(survey.spaces.in_label_or_between).map(|_| Tool::Foma)
    }

    /// Decides whether a text with six decimals in every weight is HFST's. A script that writes for OpenFst can use six
    /// decimals too, and the label `0` is then ε instead of a digit. So a text that has the label `0` on a side of
    /// numbers counts as HFST's only if the numbers on those sides are all single digits.
    fn hfst_unless_numbered(&self, report: &mut Report) -> Option<Tool> {
        let Some((zero, are_digits)) = self.zero_among_numbers() else { return Some(Tool::Hfst) };
        if are_digits {
            let message = format!(
                "Every line has a weight with six decimals, so the text was read as HFST's, in which `0` is a digit. If \
                 it is ε, {}.",
                choose(Tool::OpenFst)
            );
            report.problems.push(Problem::new(Severity::Information, Code::ReadAs, zero, message));
            return Some(Tool::Hfst);
        }
        let message = format!(
            "`0` was read as ε, as OpenFst does, although the weights are written as HFST's. If it is a digit, {}.",
            choose(Tool::Hfst)
        );
        report.doubt(zero, message);
        None
    }

    /// Warns where a text that was taken for OpenFst's, for lack of other signs, would mean something else to foma or
    /// HFST.
    fn doubt_openfst(&self, report: &mut Report) {
        let survey = self.survey;
        if self.is_evidently_openfst() {
            return;
        }
        if let Some(first) = survey.first_state.filter(|&first| first != 0 && survey.has_state_zero)
            && survey.columns.iter().any(|column| column.names.count > 0)
            && !self.may_be_acceptor()
        {
            let message = format!(
                "State {first} was taken as the initial state, because OpenFst takes the first line's. foma and HFST \
                 take state 0; for that, {}.",
                choose(if self.has_foma_columns() { Tool::Foma } else { Tool::Hfst })
            );
            report.doubt(crate::text::span::first_line(self.text, Span::from(0..self.text.len())), message);
        }
        let could_be_foma = self.has_foma_columns() && !survey.has_arc_after_final;
        if let Some(span) = survey.spaces.beside_label.filter(|_| could_be_foma) {
            let message = format!(
                "The space beside this symbol was dropped, as OpenFst does. To keep it, {}.",
                choose(Tool::Foma)
            );
            report.doubt(span, message);
        }
        // In a hand-written text, `0` may also be meant as a digit if the other side has named labels.
        let is_printed = survey.arcs_with_tabs == survey.arc_count() && !self.has_long_decimals();
        let has_names = survey.columns.iter().any(|column| column.names.count > 0);
        if let Some((zero, true)) = self.zero_among_numbers()
            && (could_be_foma || (has_names && !is_printed))
            && (!self.may_be_acceptor() || self.kind == Some(Kind::Transducer) || could_be_foma)
        {
            let other = if could_be_foma { Tool::Foma } else { Tool::Hfst };
            let message = format!(
                "`0` was read as ε, as OpenFst does on a side that has only numbers. If it is a digit, {}; if it is ε, \
                 `--from openfst` says so.",
                choose(other)
            );
            report.doubt(zero, message);
        }
    }

    /// Whether foma could equally have written a text that was taken for OpenFst's. That is so if the text has foma's
    /// layout, named labels on both sides, and no sign of either tool.
    pub(super) fn is_fomas_too(&self) -> bool {
        let survey = self.survey;
        self.has_foma_columns()
            && !(survey.has_arc_after_final || self.is_evidently_openfst() || self.may_be_acceptor())
            && survey.columns.iter().all(|column| column.names.count > 0)
    }

    /// Finds the first label `0` on a side that has only non-negative numbers. The flag says whether all labels on
    /// those sides are single digits.
    fn zero_among_numbers(&self) -> Option<(Span, bool)> {
        let numbered = || self.survey.columns.iter().filter(|column| column.names.count + column.negatives.count == 0);
        let zero = numbered().filter_map(|column| column.zeros.first).min()?;
        Some((zero, numbered().all(|column| column.greatest < 10)))
    }

    pub(super) fn is_evidently_openfst(&self) -> bool {
        let survey = self.survey;
        let has_acceptor_arcs = self.kind == Some(Kind::Acceptor) || survey.arcs[0].count > 0;
        has_acceptor_arcs
            || self.has_tables.contains(&true)
            || survey.has_infinity
            || survey.signs.usual_epsilon.is_some()
    }

    fn tables_fit(&self) -> bool {
        let fits = |side: usize| self.has_tables[side] && !self.survey.columns[side].has_strangers;
        fits(0) && (fits(1) || self.may_be_acceptor())
    }

    /// Whether the fourth column could hold weights.
    fn may_be_acceptor(&self) -> bool {
        match self.kind {
            Some(kind) => kind == Kind::Acceptor,
            None => self.survey.arcs[2].count + self.survey.last.symbols.count == 0,
        }
    }

    fn has_lttoolbox_epsilon(&self) -> bool {
        let signs = &self.survey.signs;
        signs.greek_epsilon.is_some() && signs.usual_epsilon.is_none() && !self.has_tables.contains(&true)
    }

    /// Whether every line has a weight with six decimals, as HFST and lttoolbox write them.
    fn has_long_decimals(&self) -> bool {
        let survey = self.survey;
        survey.has_all_weights() && survey.long_decimals == survey.arc_count() + survey.finals.len()
    }

    /// Whether the text is one machine with four columns between tabs and no weights, as foma writes it.
    fn has_foma_columns(&self) -> bool {
        let survey = self.survey;
        survey.arcs_in_four_tab_columns == survey.arc_count() && survey.weighted_finals == 0 && survey.dashes.is_empty()
    }
}
