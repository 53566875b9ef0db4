//! Lowering, which turns the parsed lines of one section into an automaton, assertions, imports and problems.

pub(crate) mod assertion;
mod block;
mod definition;
mod family;
mod header;
mod import;
mod pattern;
mod slips;

use super::assertion::{Assert, Import};
use super::automaton::Automaton;
use super::expression::Mention;
use super::formulas::Formulas;
use super::import_options::ImportOptions;
use super::layout::Reparsed;
use super::name::Name;
use super::parse::{Line, Section, explain_line};
use super::surroundings::Environment;
use crate::text::code::Code;
use crate::text::problem::Problem;
use crate::text::report::Report;
use crate::text::span::{Span, line_ending};
use crate::text::token::{Packed, Statement};
use std::collections::BTreeMap;

/// The result of lowering one section. All spans count from the start of the section.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    pub(crate) automaton: Option<Automaton>,
    pub(crate) assertions: Vec<Assert>,
    pub(crate) imports: Vec<(Import, ImportOptions)>,
    pub(crate) problems: Vec<Problem>,
    /// The assertions' operands that are expressions.
    pub(crate) expressions: Vec<Automaton>,
    pub(crate) mentions: Vec<Mention>,
    /// The lines that were parsed again in their context, by their starts.
    pub(crate) reparsed: BTreeMap<u32, Reparsed>,
    /// The environment that the section was lowered in, if it made a difference.
    pub(crate) environment: Option<Environment>,
}

impl Line<'_> {
    fn name(&self, token: Packed) -> Name {
        Name { text: self.name_of(token).into_owned(), span: self.place(token) }
    }
}

impl Report {
    /// Reports an error whose spans count from the start of `line`, and shifts them to count from the section's start.
    #[cold]
    fn error(&mut self, line: &Line<'_>, problem: impl FnOnce() -> Problem) {
        self.error_at(line.span(), || problem().shifted(line.start));
    }

    fn syntax_error(&mut self, line: &Line<'_>) {
        self.error(line, || explain_line(line.text).expect("a faulty line has an error"));
    }
}

pub(crate) fn lower(section: &Section, text: &str, environment: &Environment) -> Contents {
    let (mut contents, mut report, mut formulas) = (Contents::default(), Report::default(), Formulas::new(environment));
    if section.is_block() {
        let header = section.line(0, text, 0);
        let mut automaton = header::lower(&header, &mut formulas, &mut report);
        if !header.is_definition() {
            automaton.block.end = block_end(section, text, &automaton, &mut report);
            let (listed, errors) = (report.problems.len(), report.errors);
            block::lower(section, text, &mut automaton, &mut report);
            // Whatever only a family can have is an error in a plain block, so a plain block keeps its meaning.
            if family::is_meant((section, text), &report.problems[listed..], automaton.measure.as_ref(), &mut formulas)
            {
                let plain_errors = report.problems.split_off(listed);
                report.errors = errors;
                contents.reparsed =
                    family::lower((section, text), &mut automaton, &plain_errors, &mut formulas, &mut report);
            }
            report.problems.extend(slips::clauses_as_outputs(
                (section, text),
                automaton.measure.as_ref(),
                &mut formulas,
            ));
        } else if report.errors == 0 {
            match definition::lower(&header, automaton.measure.as_ref(), &mut formulas) {
                Ok(definition) => automaton.map.definition = Some(definition.into()),
                Err(problem) => report.error(&header, || *problem),
            }
        }
        contents.automaton = Some(automaton);
    } else {
        refuse_strays(section, text, &mut report);
    }
    for line in section.lines(text, |it| matches!(it, Statement::Assert | Statement::Import)) {
        formulas.line_start = line.start;
        if line.statement == Statement::Assert {
            let (reparsed, lowered) = assertion::lower(line.text, &mut formulas);
            contents.reparsed.insert(line.start, reparsed);
            match lowered {
                Ok((assertion, expressions)) => {
                    contents.assertions.push(assertion.shifted(line.start));
                    contents.expressions.extend(expressions.into_iter().map(|it| it.shifted(line.start)));
                }
                Err(problem) => report.error(&line, || *problem),
            }
        } else if line.faulty {
            report.syntax_error(&line);
        } else if line.is_constant() {
            // The file's constants are computed together, which finds their errors too. Only the tokens are needed here.
            let (scanner, parsed) = super::constants::parse_line(line.text);
            contents.reparsed.insert(line.start, Reparsed::of(scanner, parsed.is_err()));
        } else {
            match import::lower(&line, &mut formulas) {
                Ok(import) => contents.imports.push(import),
                Err(problem) => report.error(&line, || *problem),
            }
        }
    }
    let environment = formulas.is_consulted.then(|| environment.clone());
    Contents { problems: report.problems, mentions: formulas.mentions, environment, ..contents }
}

/// Returns the offset at which a block ends. A block without a closing brace ends with its last statement. Also reports
/// the missing brace, and any assertion or import inside the block.
fn block_end(section: &Section, text: &str, automaton: &Automaton, report: &mut Report) -> u32 {
    let is_own = |it: Statement| {
        it.belongs_in_block() || matches!(it, Statement::Header | Statement::Close | Statement::Unknown)
    };
    let last = section.lines(text, is_own).next_back().expect("a block has its header");
    let end = last.start + last.text.len() as u32;
    for line in section.lines(text, |it| matches!(it, Statement::Assert | Statement::Import)) {
        if line.start < end {
            let keyword = if line.statement == Statement::Assert {
                "An assertion"
            } else if line.is_constant() {
                "A constant"
            } else {
                "An import"
            };
            let message = format!("{keyword} belongs outside the automaton. Move it after the closing `}}`.");
            report.error_at(line.span(), || Problem::error(Code::MisplacedStatement, line.span(), message));
        }
    }
    if section.is_closed() {
        return last.span().end;
    }
    // A `}` at the end of a statement has been reported as that statement's error, so it is not reported as missing.
    if last.tokens.last().is_none_or(|token| token.text(last.text) != "}") {
        let problem = Problem::error(Code::UnclosedBlock, automaton.header, "This automaton has no closing `}`.");
        let brace = format!("{}}}", line_ending(text));
        report.error_at(automaton.header, || problem.with_fix("Insert `}`", Span::at(end), brace));
    }
    end
}

/// Reports the statements between blocks that belong inside a block. A run of statements that lacks its header gets one
/// error, rather than an error for each line.
fn refuse_strays(section: &Section, text: &str, report: &mut Report) {
    let mut headless = false;
    for line in section.lines(text, |it| !matches!(it, Statement::Blank | Statement::Assert | Statement::Import)) {
        let closes = line.statement == Statement::Close;
        if line.faulty && !(headless && line.statement.belongs_in_block() && line.text.contains('(')) {
            report.syntax_error(&line);
        } else if !headless {
            let message = match closes {
                true => "This `}` closes no automaton.",
                false => "This statement belongs inside an automaton, after a header such as `automaton A: sum {`.",
            };
            let problem = Problem::error(Code::MisplacedStatement, line.span(), message);
            let problem = if closes { problem.with_fix("Remove `}`", line.span(), "") } else { problem };
            report.error_at(line.span(), || problem);
        }
        headless = !closes && (headless || !line.faulty);
    }
}
