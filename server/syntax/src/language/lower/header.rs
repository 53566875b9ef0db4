//! Reads an automaton's name and measure from its header.

use wfa_automata::{Measure, ModelBuilder, Rational};

use crate::language::automaton::Automaton;
use crate::language::formulas::Formulas;
use crate::language::parse::Line;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::report::Report;
use crate::text::token::Role;

/// Builds an `Automaton` that has what the header `line` gives, and no model yet. Errors in the header go to `report`.
pub(super) fn lower(line: &Line<'_>, formulas: &mut Formulas<'_>, report: &mut Report) -> Automaton {
    let name = line.with_role(Role::Definition).next().map(|token| line.name(token));
    let measure = measure(line, formulas);
    if line.faulty {
        report.syntax_error(line);
    } else if let Err(problem) = &measure {
        report.error(line, || (**problem).clone());
    } else if let Some(name) = name.as_ref().filter(|name| name.text.is_empty()) {
        report.error_at(name.span, || Problem::error(Code::Syntax, name.span, "An automaton's name cannot be empty."));
    }
    Automaton {
        name_span: name.as_ref().map_or(line.span(), |name| name.span),
        name: name.map(|name| name.text).unwrap_or_default(),
        header: line.span(),
        block: line.span(),
        measure: measure.ok().flatten(),
        model: None,
        map: Default::default(),
        declarations: Default::default(),
    }
}

/// Reads the measure that is written on `line`. Returns `Ok(None)` if the line has no measure or is too faulty to tell,
/// and an error if the discount factor or the modulus is invalid.
pub(super) fn measure(line: &Line<'_>, formulas: &mut Formulas<'_>) -> Result<Option<Measure>, Box<Problem>> {
    let words: Vec<_> = line.with_role(Role::Measure).map(|word| word.text(line.text).to_ascii_lowercase()).collect();
    let (measure, token, rule): (fn(Rational) -> Measure, _, _) =
        match (words.join(" ").as_str(), line.with_role(Role::Number).next()) {
            ("sum", _) => return Ok(Some(Measure::Sum)),
            ("avg", _) => return Ok(Some(Measure::Avg)),
            ("ratio", _) => return Ok(Some(Measure::Ratio)),
            ("word", _) => return Ok(Some(Measure::Word)),
            ("word sum", _) => return Ok(Some(Measure::WordSum)),
            ("dsum", Some(token)) => (Measure::Dsum, token, "A discount factor lies strictly between 0 and 1"),
            ("mod", Some(token)) => (Measure::Mod, token, "A modulus is a positive integer"),
            _ => return Ok(None),
        };
    let measure = measure(formulas.number(line.text, token.span())?);
    if ModelBuilder::new(measure.clone()).is_err() {
        let message = format!("{rule}, so it cannot be {}.", cite(token.text(line.text)));
        return Err(Problem::error(Code::InvalidNumber, token.span(), message).into());
    }
    Ok(Some(measure))
}
