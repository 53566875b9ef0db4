//! Decides how the labels on each side of AT&T text are written, and gives each label its number in the model.

use std::sync::Arc;

use wfa_automata::Names;

use super::tool::{Evidence, choose};
use crate::dialect::fields::numeral;
use crate::dialect::tool::GREEK_EPSILON;
use crate::dialect::{Kind, SymbolTable, Tape, Tool};
use crate::text::code::Code;
use crate::text::problem::{Problem, cite, closest};
use crate::text::report::Report;
use crate::text::span::Span;

impl Evidence<'_> {
    /// Decides how the labels on the input side and the output side are written, and warns where that is in doubt. The
    /// tapes that are returned have no spellings yet.
    pub(super) fn tapes(
        &self,
        (tool, kind): (Tool, Kind),
        tables: [Option<Arc<SymbolTable>>; 2],
        report: &mut Report,
    ) -> [Tape; 2] {
        let tables = tables.map(|table| table.filter(|_| tool.rules().numbers_labels));
        let mut tapes = [0, 1].map(|side| self.tape(tool, side, &tables));
        let used = if kind == Kind::Acceptor { 1 } else { 2 };
        for (side, tape) in tapes.iter_mut().enumerate().take(used) {
            self.doubt_numbers(tool, side, tape, report);
            self.keep_lookalikes_apart(side, tape, report);
        }
        let signs = &self.survey.signs;
        let is_greek = |tape: &Tape| !tape.is_numeric && tape.table.is_none() && tape.epsilons.contains(&GREEK_EPSILON);
        if let (Some(span), Some(_)) = (signs.greek_epsilon, signs.other_greek)
            && tapes.iter().any(is_greek)
        {
            let message = match self.survey.arcs_ending_in_tab {
                0 => format!(
                    "`ε` was read as no letter, as lttoolbox means it, although other Greek letters occur. If it is a \
                     letter, {}.",
                    choose(Tool::Hfst)
                ),
                _ => {
                    "`ε` was read as no letter, although other Greek letters occur. `lt-print` writes the letter ε in \
                      the same way, and `lt-print -H` tells the two apart."
                        .into()
                }
            };
            report.doubt(span, message);
        }
        tapes
    }

    fn tape(&self, tool: Tool, side: usize, tables: &[Option<Arc<SymbolTable>>; 2]) -> Tape {
        let (column, signs, rules) = (&self.survey.columns[side], &self.survey.signs, tool.rules());
        // `fstcompile` looks labels up in the table as symbols. If all labels are numbers and some are not symbols of
        // the table, that lookup would fail, so the labels are read as the table's numbers.
        let is_numeric =
            rules.numbers_labels && column.names.count == 0 && (tables[side].is_none() || column.has_strangers);
        let mut tape = Tape::new(tool, is_numeric, tables[side].clone());
        if signs.xerox_epsilon.is_some() && tool == Tool::Lttoolbox {
            tape.epsilons.retain(|&name| name != GREEK_EPSILON);
        } else if rules.numbers_labels {
            // Without a table, OpenFst has no fixed name for ε, so the other tools' names for ε are accepted too.
            tape.epsilons.extend(Tool::Foma.rules().epsilons);
            tape.epsilons.extend(signs.usual_epsilon.or(signs.xerox_epsilon).is_none().then_some(GREEK_EPSILON));
        }
        if !is_numeric && tables[side].as_ref().is_none_or(|table| table.symbol(0).is_none()) {
            let seen = [signs.usual_epsilon, signs.xerox_epsilon, signs.greek_epsilon].into_iter().flatten();
            let seen = seen.map(|span| &self.text[span.range()]).find(|name| tape.epsilons.contains(name));
            let other_side = tables[1 - side].as_ref().and_then(|table| table.symbol(0));
            tape.epsilon = other_side.or(seen).unwrap_or(tape.epsilons[0]).into();
        }
        tape
    }

    fn doubt_numbers(&self, tool: Tool, side: usize, tape: &Tape, report: &mut Report) {
        let column = &self.survey.columns[side];
        if let (Some(table), Some(span)) = (&tape.table, self.survey.first_arc())
            && column.names.count == 0
            && !tape.is_numeric
            && table.entries().any(|(symbol, number)| numeral(symbol).is_some_and(|it| it as i64 != number))
        {
            let message = format!(
                "Every label is both a number and a symbol of {}. They were read as symbols, as `fstcompile` does.",
                table.file
            );
            report.doubt(span, message);
        }
        if let Some(span) =
            column.negatives.first.filter(|_| tape.is_numeric && tape.table.is_none() && !tool.has_scores())
        {
            let message = format!(
                "A negative label was read as an ordinary one, which `fstcompile` does only with \
                 `--allow_negative_labels`. If it ends a word, {}.",
                choose(Tool::K2)
            );
            report.doubt(span, message);
        }
    }

    /// If two labels would get the same name, such as `é` composed and decomposed, warns and makes `tape` keep its
    /// labels verbatim. Every tool compares symbols by their code points, so the two labels are different.
    fn keep_lookalikes_apart(&self, side: usize, tape: &mut Tape, report: &mut Report) {
        let labels = self.survey.columns[side].unusual.iter().copied();
        if let Some(label) = tape.lookalike(labels).filter(|_| tape.table.is_none()) {
            let start = label.as_ptr().addr() - self.text.as_ptr().addr();
            let message = "This label is also written with other code points. The two are different labels, here as for \
                           the tool that reads the file.";
            report.doubt(Span::from(start..start + label.len()), message);
            tape.is_verbatim = true;
        }
    }
}

/// Gives the labels on one side their numbers in the model. Each distinct spelling is resolved once, then cached.
pub(super) struct Labels {
    pub(super) tape: Tape,
    seen: Names,
    meanings: Vec<Option<u32>>,
}

impl Labels {
    pub(super) fn new(tape: Tape) -> Self {
        Self { tape, seen: Names::new(), meanings: Vec::new() }
    }

    /// Returns the number in `names` of the label at `span`, adding the name if it is new. Returns `None` for ε, and
    /// for a label that the table lacks, which is reported as an error.
    #[inline]
    pub(super) fn read(&mut self, text: &str, span: Span, names: &mut Names, report: &mut Report) -> Option<u32> {
        let seen = self.seen.intern(&text[span.range()]) as usize;
        if seen == self.meanings.len() {
            let meaning = self.learn(&text[span.range()], span, names, report);
            self.meanings.push(meaning);
        }
        self.meanings[seen]
    }

    /// Returns the number in `names` of a symbol that is not a whole column of the text, such as one letter of a longer
    /// symbol. The symbol is never taken for ε.
    pub(super) fn read_symbol(&mut self, symbol: &str, names: &mut Names) -> u32 {
        let number = names.intern(symbol);
        if number as usize == self.tape.spellings.len() {
            self.tape.spellings.push_new(symbol);
        }
        number
    }

    fn learn(&mut self, label: &str, span: Span, names: &mut Names, report: &mut Report) -> Option<u32> {
        let name = self.tape.name(label).map_err(|table| report.error_at(span, || not_in_table(label, span, table)));
        let Some(name) = name.ok()? else {
            self.tape.surprising_epsilon().into_iter().for_each(|remark| report.remark(span, remark));
            return None;
        };
        let number = names.intern(&name);
        if number as usize == self.tape.spellings.len() {
            self.tape.spellings.push_new(label);
        }
        Some(number)
    }
}

fn not_in_table(label: &str, span: Span, table: &SymbolTable) -> Problem {
    let message = format!("{} is not in the symbol table {}.", cite(label), table.file);
    if label == "-1" {
        return Problem::error(
            Code::UnknownLetter,
            span,
            format!("{message} If it ends a word, {}.", choose(Tool::K2)),
        );
    }
    let symbols = table.entries().map(|(symbol, _)| symbol).take(5000);
    Problem::error(Code::UnknownLetter, span, message).suggesting(closest(label, symbols))
}
