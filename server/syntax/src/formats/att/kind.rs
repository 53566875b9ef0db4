//! Decides whether AT&T text is a transducer or an acceptor, that is, whether its fourth column holds outputs or
//! weights.

use super::survey::Survey;
use super::tool::Evidence;
use crate::dialect::tool::Weights;
use crate::dialect::{Kind, Tool};
use crate::text::code::Code;
use crate::text::problem::{Problem, Severity, cite};
use crate::text::report::Report;

/// The fewest arcs from which [`Survey::kind_by_content`] draws conclusions. Proportions in a shorter text may be
/// chance.
const ENOUGH_ARCS: usize = 32;

const IF_OUTPUTS: &str = "use `--transducer`, or the setting `wfa.input.kind`";
const IF_WEIGHTS: &str = "use `--acceptor`, or the setting `wfa.input.kind`";

impl Evidence<'_> {
    /// Decides whether the text is an acceptor or a transducer. If the columns allow both, a message in `report` says
    /// which was chosen.
    pub(super) fn kind(&self, tool: Tool, report: &mut Report) -> Kind {
        let (survey, rules) = (self.survey, tool.rules());
        let [three, four, five] = survey.arcs;
        // A tool that does not number its labels has no acceptors. But HFST's names for ε also turn up in hand-written
        // acceptors, so a text taken for HFST's goes on to the tests below if it has more arcs of three columns than of
        // five.
        if !rules.numbers_labels && (rules.only_tabs || three.count <= five.count) {
            return self.kind.filter(|_| tool == Tool::Hfst && five.count == 0).unwrap_or(Kind::Transducer);
        }
        if rules.weights == Weights::LatticeCosts && (survey.has_compact_weight || survey.last.commas.count > 0) {
            return Kind::Acceptor;
        }
        if let Some(kind) = self.kind {
            return kind;
        }
        if three.count + five.count > 0 {
            let kind = if three.count > five.count { Kind::Acceptor } else { Kind::Transducer };
            self.doubt_short_arcs(kind, report);
            return kind;
        }
        let Some(first) = four.first else { return Kind::Acceptor };
        match rules.weights {
            Weights::LatticeCosts => return Kind::Transducer,
            Weights::Scores => return self.kind_for_k2(report),
            Weights::None | Weights::Costs => {}
        }
        if let Some(symbol) = survey.last.symbols.first {
            if survey.last.fractions.count > 0 && 2 * survey.last.symbols.count <= four.count {
                let message = format!(
                    "Most arcs end in a number, but {} is none, so all were read as outputs. If they are weights, mend \
                     this one. If not, {IF_OUTPUTS}.",
                    cite(&self.text[symbol.range()])
                );
                report.doubt(symbol, message);
            }
            return Kind::Transducer;
        }
        let is_label_too = |count| self.has_tables[1] && count == survey.columns[1].negatives.count;
        if survey.last.commas.count > 0
            || (survey.last.fractions.count > 0 && !is_label_too(survey.last.fractions.count))
        {
            let has_table_of_them = self.has_tables[1] && !survey.columns[1].has_strangers;
            return if has_table_of_them { Kind::Transducer } else { Kind::Acceptor };
        }
        if self.has_tables[1] {
            return Kind::Transducer;
        }
        let (kind, severity, message) = self.kind_of_whole_numbers();
        let code = if severity == Severity::Warning { Code::AmbiguousInput } else { Code::ReadAs };
        report.problems.push(Problem::new(severity, code, first, message));
        kind
    }

    /// Guesses the kind of a text in which every arc has four columns and ends in a whole number. Also returns a
    /// message that explains the guess, and the message's severity.
    fn kind_of_whole_numbers(&self) -> (Kind, Severity, String) {
        let survey = self.survey;
        if let Some((kind, why)) = survey.kind_by_content() {
            let (what, other) = match kind {
                Kind::Transducer => ("outputs", format!("If they are weights, {IF_WEIGHTS}")),
                Kind::Acceptor => ("weights", format!("If they are outputs, {IF_OUTPUTS}")),
            };
            return (kind, Severity::Information, format!("The fourth column was read as {what}: {why}. {other}."));
        }
        // No tool writes the weight 0 in an acceptor, so a 0 in the fourth column of tab-separated text is an output.
        let has_tabs = survey.arcs_with_tabs == survey.arc_count();
        if survey.columns[0].names.count > 0 && !(has_tabs && survey.columns[1].zeros.count > 0) {
            let message = format!(
                "The fourth column has only numbers, and was read as weights. If they are outputs, {IF_OUTPUTS}."
            );
            return (Kind::Acceptor, if has_tabs { Severity::Warning } else { Severity::Information }, message);
        }
        let message = format!(
            "Every arc ends in a whole number, which was read as an output, as `fstcompile` does. If it is a weight, \
             {IF_WEIGHTS}."
        );
        (Kind::Transducer, Severity::Warning, message)
    }

    /// Decides the kind of k2 text whose arcs have four columns. k2 writes a score on every arc, which suggests an
    /// acceptor, but k2 also reads a transducer without scores.
    fn kind_for_k2(&self, report: &mut Report) -> Kind {
        let [inputs, last] = &self.survey.columns;
        if self.has_tables[1] {
            return Kind::Transducer;
        }
        let only_ends_are_negative = last.names.count == 0 && last.negatives.count == inputs.negatives.count;
        if let Some(span) = last.negatives.first.filter(|it| only_ends_are_negative && &self.text[it.range()] == "-1") {
            report.doubt(span, format!("The fourth column was read as scores. If it holds outputs, {IF_OUTPUTS}."));
        }
        Kind::Acceptor
    }

    /// Warns of an arc of four columns that ends in a fraction, among a transducer's arcs of five. The arc probably
    /// lacks a label, so that its weight was read as its output.
    fn doubt_short_arcs(&self, kind: Kind, report: &mut Report) {
        let survey = self.survey;
        let has_named_weight = survey.last.fractions.count > survey.columns[1].negatives.count && !self.has_tables[1];
        let fraction = survey.last.fractions.first.filter(|_| has_named_weight);
        if let Some(span) = fraction.filter(|_| kind == Kind::Transducer) {
            let message = format!(
                "{} was read as an output, as `fstcompile` does, because this arc has four columns. If it is a weight, \
                 write both labels before it.",
                cite(&self.text[span.range()])
            );
            report.doubt(span, message);
        }
    }
}

impl Survey<'_> {
    /// Infers the kind of a long text from the whole numbers in its fourth column, and gives the reason for a message.
    /// Returns `None` if the numbers are not conclusive.
    fn kind_by_content(&self) -> Option<(Kind, &'static str)> {
        let (arcs, zeros) = (self.arcs[1].count, self.columns[1].zeros.count);
        if arcs < ENOUGH_ARCS {
            return None;
        }
        // A lexicon numbers its words consecutively, and writes each word on only one of the arcs that spell it. So its
        // non-zero outputs are mostly distinct, and the greatest is not far above their count.
        let distinct = self.last.numbers.len();
        let are_word_numbers = 2 * distinct > arcs - zeros && self.columns[1].greatest < 2 * distinct as i64 + 10;
        let is_printed = self.arcs_with_tabs == arcs && !self.is_unordered;
        if 2 * self.last.copies >= arcs {
            Some((Kind::Transducer, "most arcs repeat their input there"))
        } else if zeros > 0 && is_printed && (self.has_arc_after_final || 2 * zeros >= arcs) {
            Some((Kind::Transducer, "it has 0, which `fstprint` does not write for a weight"))
        } else if 2 * zeros >= arcs && are_word_numbers {
            Some((Kind::Transducer, "it numbers words as a lexicon does, with 0 between them"))
        } else if self.has_final_weight {
            Some((Kind::Acceptor, "final states have weights, and no arc has a fifth column"))
        } else {
            None
        }
    }
}
