//! Warnings about lines that are valid, but in which a name most likely does not stand for what its author thinks.

use wfa_automata::Measure;

use crate::language::constants::Constants;
use crate::language::family::rules::Rule;
use crate::language::formulas::Formulas;
use crate::language::parse::{Line, Section};
use crate::text::code::Code;
use crate::text::problem::{Problem, cite, closest};
use crate::text::span::Span;
use crate::text::token::Role;

/// The slips in `rule`, which is written on `line` and whose expressions are at `places`.
pub(super) fn in_rule(rule: &Rule, (line, places): (&str, &[Span]), constants: &Constants) -> Vec<Problem> {
    let mut warnings = Vec::new();
    // A misspelt constant in a source would become a variable, and match every state.
    for (argument, name) in rule.source.iter().flat_map(|it| &it.arguments).zip(&rule.variables) {
        let looks_constant = name.chars().count() > 1 && name.starts_with(char::is_uppercase);
        if let Some(constant) = looks_constant.then(|| closest(name, constants.names().take(1000))).flatten() {
            let message = format!("{} is no constant, so it is a variable here, and takes any argument.", cite(name));
            warnings.push(
                Problem::warning(Code::UnknownName, places[argument.place as usize], message)
                    .suggesting(Some(constant)),
            );
        }
    }
    let names = rule.target.iter().chain(rule.weight.iter().flat_map(|it| &it.outputs));
    for name in names.filter(|it| it.arguments.is_empty() && rule.variables.contains(&it.head)) {
        let span = places[name.place as usize];
        let message = format!(
            "{} stands for that very name here, and not for the variable's value. Make the value an argument, as in `x({})`, \
             or put the name in double quotes.",
            cite(&name.head),
            name.head
        );
        warnings.extend(
            (!line[span.range()].starts_with('"')).then(|| Problem::warning(Code::AmbiguousInput, span, message)),
        );
    }
    warnings
}

/// Warns of each line under `word` in which `if` or `for` is an output, although a constant follows.
pub(super) fn clauses_as_outputs(
    (section, text): (&Section, &str),
    measure: Option<&Measure>,
    formulas: &mut Formulas<'_>,
) -> Vec<Problem> {
    let has_keyword = measure == Some(&Measure::Word) && (text.contains(" if ") || text.contains(" for "));
    if !has_keyword || !formulas.has_constants() {
        return Vec::new();
    }
    let constants = &formulas.environment().constants;
    let warning = |line: Line<'_>| {
        let mut outputs = line.with_role(Role::Weight).skip_while(|it| !["if", "for"].contains(&it.text(line.text)));
        let (keyword, constant) = (outputs.next()?, outputs.find(|it| constants.get(it.text(line.text)).is_some())?);
        let (keyword_text, name) = (keyword.text(line.text), constant.text(line.text));
        let message = format!(
            "`{keyword_text}` and what follows are outputs here, since the line has no argument. For a clause, write `({name})`."
        );
        let problem = Problem::warning(Code::AmbiguousInput, line.place(keyword), message);
        Some(problem.with_fix("Make it a clause", line.place(constant), format!("({name})")))
    };
    section.lines(text, |it| it.has_edges()).filter(|line| !line.faulty).filter_map(warning).take(100).collect()
}
