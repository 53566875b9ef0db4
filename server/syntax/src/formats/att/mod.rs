//! AT&T text, in the dialect of each [`Tool`].
//!
//! Reading takes two passes. The first is a [`Survey`] of the whole text. The survey determines the tool, the kind of
//! machine and the meaning of each side's labels, unless the user has chosen them. The second pass reads the machines.

mod blocks;
mod kind;
mod labels;
mod machine;
mod reweigh;
mod survey;
mod tool;
pub(crate) mod write;

use std::sync::Arc;

pub(crate) use reweigh::reweighed;
use survey::Survey;
use tool::{Evidence, choose};
use wfa_automata::{Combine, Measure};

use super::draft::{Draft, MachineNames};
use crate::dialect::flag::{Flag, is_wildcard};
use crate::dialect::reading::Reading;
use crate::dialect::tool::Weights;
use crate::dialect::{Dialect, Kind, Tool};
use crate::language::automaton::Automaton;
use crate::text::code::Code;
use crate::text::report::Report;
use crate::text::span::{Span, first_line};

pub(super) fn read(text: &str, reading: &Reading, chosen: Option<Tool>, report: &mut Report) -> Vec<Automaton> {
    let tables = reading.usable_tables(first_line(text, Span::from(0..text.len())), report);
    let survey = Survey::of(text, tables.each_ref().map(Option::as_deref));
    let evidence = Evidence {
        text,
        survey: &survey,
        kind: reading.kind,
        has_tables: tables.each_ref().map(Option::is_some),
        has_xerox_tables: tables[0].as_ref().is_some_and(|table| table.symbol(0) == Some("@0@")),
    };
    let tool = chosen.unwrap_or_else(|| evidence.tool(report));
    let kind = evidence.kind(tool, report);
    let dialect = Dialect {
        separator: if text.contains('\t') { "\t" } else { " " },
        has_all_weights: survey.has_all_weights() && survey.arc_count() > 0,
        is_lattice: tool.rules().weights == Weights::LatticeCosts && survey.lattice_weights.count > 0,
        may_be_foma: chosen.is_none()
            && tool == Tool::OpenFst
            && (evidence.has_xerox_tables || evidence.is_fomas_too()),
        leeway: evidence.leeway(tool, kind),
        ..Dialect::new(tool, kind, evidence.tapes((tool, kind), tables, report))
    };
    warn_of_columns(&survey, &dialect, report);
    let usual = if kind == Kind::Acceptor { Measure::Sum } else { Measure::WordSum };
    let combine = if tool.has_scores() { Combine::Max } else { Combine::Min };
    let mut names = MachineNames::new(&reading.name);
    let read = |block: blocks::Block| {
        let mut draft = Draft::new(text, block.span(), (usual.clone(), reading.measure.as_ref()), combine, report);
        let tapes = machine::read(&mut draft, &block, &survey.finals, &dialect);
        let symbols = || draft.builder.letters.iter().chain(draft.builder.outputs.iter());
        let flags = tool.rules().flags;
        let dialect = Dialect {
            tapes,
            has_flags: flags.is_some_and(|rules| symbols().any(|symbol| Flag::parse(symbol, rules).is_some())),
            has_wildcards: flags.is_some() && symbols().any(is_wildcard),
            sections: block.sections[1..].iter().map(|section| section.start).collect(),
            ..dialect.clone()
        };
        if dialect.has_flags && !draft.builder.measure().allows_epsilon() {
            let message = format!("Flags read no letter, which `{}` does not allow.", draft.builder.measure());
            draft.error(Code::InvalidEpsilon, first_line(text, block.span()), message);
        }
        let mut automaton = draft.finish(names.next(block.key.map(|key| &text[key.range()])));
        automaton.open_with(block.key);
        automaton.map.dialect = Some(Arc::new(dialect));
        automaton
    };
    let automata = evidence.blocks(tool).into_iter().map(read).collect();
    suggest_lattice(&survey, report);
    automata
}

/// Warns where a line was cut into columns differently from how its tool would cut it, or from what its author probably
/// meant.
fn warn_of_columns(survey: &Survey<'_>, dialect: &Dialect, report: &mut Report) {
    let title = dialect.tool.title();
    if dialect.tool.rules().only_tabs {
        let has_phrases = survey.spaces.in_label.or(survey.spaces.in_label_or_between).is_some();
        if let Some(span) = survey.spaces.ending_line.filter(|_| !has_phrases) {
            report.doubt(span, format!("The space beside this symbol was read as part of it, as {title} does."));
        }
        return;
    }
    if let Some(span) = survey.spaces.in_label {
        let refusal = match dialect.tool {
            Tool::Hfst => "`hfst-txt2fst` would cut the symbol there; write the space as `@_SPACE_@`",
            _ => "`fstcompile` refuses this line (\"Bad number of columns\") unless `--fst_field_separator` is a tab",
        };
        report.doubt(span, format!("The space was read as part of this symbol, but {refusal}."));
    }
    if let Some(span) = survey.spaces.in_label_or_between.filter(|_| dialect.kind == Kind::Transducer) {
        let message = format!(
            "The space here was read as a separator, as {title} does. If it is part of a symbol, write it as `@_SPACE_@`."
        );
        report.doubt(span, message);
    }
    if let Some(span) = survey.empty_column.filter(|_| dialect.kind == Kind::Transducer) {
        let message = format!(
            "A label of this arc is empty. The column was skipped, as {title} does, so the weight became an output. If \
             the label is ε, write `{}`.",
            dialect.tapes[1].epsilon
        );
        report.doubt(span, message);
    }
}

/// Adds a hint about `--from kaldi` to each error about a decimal comma, since `3,41` could also be the two costs of a
/// lattice weight. A text with named inputs gets no hint.
fn suggest_lattice(survey: &Survey<'_>, report: &mut Report) {
    if survey.columns[0].names.count > 0 {
        return;
    }
    for problem in report.problems.iter_mut().filter(|problem| problem.code == Code::DecimalComma) {
        problem.message += &format!(" If it is the weight of a lattice, {}.", choose(Tool::Kaldi));
    }
}
