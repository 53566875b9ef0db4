//! What the labels of AT&T text mean, and how they were spelt.

use std::borrow::Cow;
use std::sync::Arc;

use wfa_automata::Names;

use super::fields::numeral;
use super::survey::Survey;
use super::{ESCAPES, epsilon_family};
use crate::foreign::{Kind, Reading, SymbolTable};
use crate::parse::cite;
use crate::report::Report;
use crate::token::composed;
use crate::{Problem, Span, closest};

/// How one side's labels are written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tape {
    /// Whether labels are numbers, of which 0 is ε.
    pub(crate) is_numeric: bool,
    pub(crate) table: Option<Arc<SymbolTable>>,
    pub(crate) epsilon: String,
    /// Each letter's or output's first spelling, by its number in the model.
    pub(crate) spellings: Names,
    /// Which of `<eps>`, `@0@` and `ε` mean ε, without a table.
    families: [bool; 3],
}

/// The input and the output side, with no labels yet.
pub(super) fn tapes(text: &str, survey: &Survey, reading: &Reading, kind: Kind, report: &mut Report) -> [Tape; 2] {
    // foma and HFST have no tables, so one that does not fit their text belongs to another file of the same name.
    let fits = |side: usize| !(survey.is_xfst && survey.columns[side].has_strangers);
    let tables = [0, 1].map(|side| reading.tables[side].clone()?.ok().filter(|_| fits(side)));
    let sides = if kind == Kind::Acceptor { 0..1 } else { 0..2 };
    let has_bare_names = sides.clone().any(|side| tables[side].is_none() && survey.columns[side].has_names);
    let [angled, at, greek] = survey.epsilons;
    let families = [at.is_none(), true, angled.or(at).is_none()];
    let first_arc = survey.arcs.iter().filter_map(|arcs| arcs.first).min();
    if let (Some(span), true) = (greek, families[2] && survey.has_greek && has_bare_names) {
        let message = "`ε` was read as no letter, as lttoolbox means it, although other Greek letters occur. Where the \
                       text has `@0@` or `<eps>`, or a symbol table, it is a letter.";
        report.problems.push(Problem::warning("ambiguous-input", span, message));
    }
    [0, 1].map(|side| {
        let (column, table) = (&survey.columns[side], tables[side].clone());
        let is_numeric = match &table {
            Some(_) => !column.has_names && column.has_strangers,
            None => !has_bare_names && !survey.is_xfst,
        };
        if let (Some(table), Some(span)) = (&table, first_arc)
            && sides.contains(&side)
            && !(column.has_names || is_numeric)
            && table.entries().any(|(symbol, number)| numeral(symbol).is_some_and(|it| it != number))
        {
            let message = format!(
                "Every label is both a number and a symbol of {}. They were read as symbols, as `fstcompile` does.",
                table.file
            );
            report.problems.push(Problem::warning("ambiguous-input", span, message));
        }
        // A side without a table calls ε what the other side's does.
        let named = table.as_ref().or(tables[1 - side].as_ref()).and_then(|table| table.symbol(0));
        let seen = survey.epsilons.iter().zip(families).find_map(|(span, means)| span.filter(|_| means));
        let usual = if survey.is_xfst { "@0@" } else { "<eps>" };
        let epsilon = if is_numeric { "0" } else { named.or(seen.map(|it| &text[it.range()])).unwrap_or(usual) };
        let epsilon = epsilon.to_owned();
        Tape { is_numeric, table, epsilon, spellings: Names::new(), families }
    })
}

impl Tape {
    /// A label's name, or `None` for ε; or the table that lacks it.
    pub(crate) fn name<'a>(&'a self, label: &'a str) -> Result<Option<Cow<'a, str>>, &'a SymbolTable> {
        let number = numeral(label).filter(|_| self.is_numeric);
        let is_epsilon = || label == self.epsilon || epsilon_family(label).is_some_and(|it| self.families[it]);
        let symbol = match (&self.table, number) {
            (_, Some(0)) => None,
            (None, Some(number)) => return Ok(Some(number.to_string().into())),
            (None, None) if is_epsilon() => None,
            (None, None) => Some(label),
            (Some(table), _) => {
                match number.or_else(|| table.number(label)).or_else(|| is_epsilon().then_some(0)).ok_or(&**table)? {
                    0 => None,
                    number => Some(table.symbol(number).ok_or(&**table)?),
                }
            }
        };
        Ok(symbol.map(|symbol| match symbol.contains("@_") {
            true => ESCAPES.iter().fold(composed(symbol).into_owned(), |it, (from, to)| it.replace(from, to)).into(),
            false => composed(symbol),
        }))
    }
}

/// Numbers one side's labels, working out each spelling once.
pub(super) struct Labels {
    pub(super) tape: Tape,
    seen: Names,
    meanings: Vec<Option<u32>>,
}

impl Labels {
    pub(super) fn new(tape: Tape) -> Self {
        Self { tape, seen: Names::new(), meanings: Vec::new() }
    }

    /// The number in `names` of the label at `span`; `None` for ε, and after an error.
    #[inline]
    pub(super) fn read(&mut self, text: &str, span: Span, names: &mut Names, report: &mut Report) -> Option<u32> {
        let seen = self.seen.intern(&text[span.range()]) as usize;
        if seen == self.meanings.len() {
            let meaning = self.learn(&text[span.range()], span, names, report);
            self.meanings.push(meaning);
        }
        self.meanings[seen]
    }

    fn learn(&mut self, label: &str, span: Span, names: &mut Names, report: &mut Report) -> Option<u32> {
        let name = self.tape.name(label).map_err(|table| {
            report.error_at(span, || {
                let message = format!("{} is not in the symbol table {}.", cite(label), table.file);
                let symbols = table.entries().map(|(symbol, _)| symbol).take(5000);
                Problem::error("unknown-letter", span, message).suggesting(closest(label, symbols))
            });
        });
        let number = names.intern(&name.ok()??);
        if number as usize == self.tape.spellings.len() {
            self.tape.spellings.push_new(label);
        } else if !label.is_ascii() && report.problems.len() < Report::LIMIT {
            let message = "This label is also written with other code points. The two count as one.";
            report.problems.push(Problem::warning("ambiguous-input", span, message));
        }
        Some(number)
    }
}
