//! The `const` lines of a file, and the constants that reach it from outside.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_automata::{Budget, Rational};

use super::expression::{Evaluator, Expression, Known, Mention, MentionKind, Scanned, Scanner, Scope, Stop, Value};
use super::name::Name;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::span::Span;
use crate::text::token::Role;

/// Constants and bounds are computed while the text is read, where no clock runs. So the constants of one file, or the
/// other expressions of one section, get this much work: a few hundredths of a second.
const READING_WORK: u64 = 5_000_000;

/// A set of constants with their values. It is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Constants(Arc<FxHashMap<String, Known>>);

/// A `const` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constant {
    /// The constant's name.
    pub name: Name,
    /// The statement, without its comment.
    pub span: Span,
    /// The expression after `=`.
    pub expression: Span,
}

/// Why the text after `--const` is no assignment.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct AssignmentError(String);

impl Constants {
    /// Adds the constant of an assignment such as `K=4` or `PAGES=1..5`, whose expression can name no other.
    pub fn assign(&mut self, assignment: &str) -> Result<(), AssignmentError> {
        let (mut scanner, budget) = (Scanner::new(assignment, 0), reading_budget());
        let assigned = parse_assignment(&mut scanner).and_then(|(name, mut expression)| {
            Ok((name, Self::default().evaluate(&mut expression, &scanner.places, &budget, &mut Vec::new())?))
        });
        let (name, value) = assigned.map_err(|problem| AssignmentError(problem.message))?;
        Arc::make_mut(&mut self.0).insert(name.text, Known::Value(value));
        Ok(())
    }

    /// Adds the constants of one more import. A name to which two imports give different values cannot be used.
    pub fn import(&mut self, other: &Self) {
        for (name, known) in other.0.iter() {
            let own = Arc::make_mut(&mut self.0).entry(name.clone()).or_insert_with(|| known.clone());
            if own != known {
                *own = Known::Ambiguous;
            }
        }
    }

    /// The names, in no certain order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The value of the constant `name` as it would be written, if it has one.
    pub fn value(&self, name: &str) -> Option<String> {
        if let Known::Value(value) = self.get(name)? { Some(value.to_string()) } else { None }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Known> {
        self.0.get(name)
    }

    pub(crate) fn scope<'a>(
        &'a self,
        places: &'a [Span],
        budget: &'a Budget,
        mentions: &'a mut Vec<Mention>,
    ) -> Scope<'a> {
        Scope::new(&self.0, places, budget, mentions)
    }

    /// The value of an expression that can name only constants.
    pub(crate) fn evaluate(
        &self,
        expression: &mut Expression,
        places: &[Span],
        budget: &Budget,
        mentions: &mut Vec<Mention>,
    ) -> Scanned<Value> {
        self.scope(places, budget, mentions).resolve(expression)?;
        Evaluator::new(budget)
            .value(expression)
            .map_err(|stop| problem_of(*stop, places, places[expression.place as usize]))
    }
}

pub(crate) fn reading_budget() -> Budget {
    Budget::unlimited().with_work_limit(READING_WORK)
}

/// The error for an expression at `whole` that could not be computed while the text was read.
pub(crate) fn problem_of(stop: Stop, places: &[Span], whole: Span) -> Box<Problem> {
    Box::new(match stop {
        Stop::Fault(place, message) => Problem::error(Code::InvalidExpression, places[place as usize], message),
        Stop::Budget(_) => {
            Problem::error(Code::Limit, whole, "This takes too much work for a value that is computed as you type.")
        }
    })
}

/// The number that `value` must be, since it is written at `span` where a number belongs.
pub(crate) fn as_number(value: &Value, span: Span) -> Scanned<Rational> {
    let message = || format!("A number is needed here, but this is {}.", value.described());
    value.number().ok_or_else(|| Problem::error(Code::InvalidExpression, span, message()).into())
}

fn parse_assignment(scanner: &mut Scanner<'_>) -> Scanned<(Name, Expression)> {
    let name = scanner.name("a name for the constant")?.name().unwrap_or_default().into();
    let name = Name { text: name, span: scanner.last };
    if scanner.at("==").is_some() || !scanner.sign("=") {
        let mut problem = scanner.expected("`=` and the constant's value");
        problem.message += if ["int", "double", "bool"].contains(&name.text.as_str()) {
            " A constant is written without a type."
        } else {
            ""
        };
        return Err(problem);
    }
    let expression = scanner.expression()?;
    scanner.expect_end().map(|()| (name, expression))
}

/// Parses a whole `const` line.
pub(crate) fn parse_line<'a>(line: &'a str) -> (Scanner<'a>, Scanned<(Name, Expression)>) {
    let mut scanner = Scanner::new(line, 0);
    scanner.take(scanner.lexeme().span.len() as usize, Some(Role::Keyword), "const");
    let parsed = parse_assignment(&mut scanner);
    (scanner, parsed)
}

/// What a file's `const` lines come to. All spans count from the start of the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declared {
    /// The file's own constants, and the imported ones that those do not hide.
    pub(crate) visible: Constants,
    pub(crate) lines: Vec<Constant>,
    pub(crate) mentions: Vec<Mention>,
    pub(crate) problems: Vec<Problem>,
}

/// A `const` line that waits for the constants which it names.
struct Pending {
    name: String,
    start: u32,
    expression: Expression,
    places: Vec<Span>,
}

impl Declared {
    /// Computes the `lines`, each given with its start, which may come in any order. `overrides` win over them.
    pub(crate) fn of<'a>(
        lines: impl Iterator<Item = (u32, &'a str)>,
        imported: &Constants,
        overrides: &Constants,
    ) -> Self {
        let mut declared = Self { visible: imported.clone(), ..Self::default() };
        let (mut pending, mut by_name) = (Vec::new(), FxHashMap::default());
        for (start, line) in lines {
            let (scanner, parsed) = parse_line(line);
            let Some(span) = scanner.places.first().map(|name| name.shifted(start)) else {
                declared.problems.extend(parsed.err().map(|problem| problem.shifted(start)));
                continue;
            };
            let name = crate::text::token::composed(&line[scanner.places[0].range()]).into_owned();
            declared.mentions.push(Mention { span, kind: MentionKind::Constant });
            if let Some(&(first, _)) = by_name.get(&name) {
                let message = format!("There is already a constant named {}. Rename one of them.", cite(&name));
                declared.problems.push(
                    Problem::error(Code::DuplicateName, span, message)
                        .with_related(first, "The first one with this name"),
                );
                continue;
            }
            by_name.insert(name.clone(), (span, parsed.is_ok().then_some(pending.len())));
            declared.set(&name, Known::Faulty);
            let whole = Span::new(scanner.tokens[0].span().start, scanner.last.end).shifted(start);
            let written =
                Span::new(scanner.tokens.get(3).map_or(whole.end, |token| start + token.span().start), whole.end);
            declared.lines.push(Constant { name: Name { text: name.clone(), span }, span: whole, expression: written });
            match parsed {
                Ok((_, expression)) => pending.push(Pending { name, start, expression, places: scanner.places }),
                Err(problem) => declared.problems.push(problem.shifted(start)),
            }
        }
        let named =
            |line: &Pending| Vec::from_iter(line.expression.free_names().filter_map(|name| by_name.get(name)?.1));
        let (order, budget) = (dependencies_first(pending.iter().map(named).collect()), reading_budget());
        let mut is_computed = vec![false; pending.len()];
        for index in order {
            let Pending { name, start, expression, places } = &pending[index];
            let mut mentions = Vec::new();
            let value = declared.visible.evaluate(&mut expression.clone(), places, &budget, &mut mentions);
            declared.mentions.extend(mentions.into_iter().map(|mention| mention.shifted(*start)));
            match (value, overrides.get(name)) {
                (Ok(_), Some(given)) => declared.set(name, given.clone()),
                (Ok(value), None) => declared.set(name, Known::Value(value)),
                (Err(_), _) if named(&pending[index]).into_iter().any(|other| !is_computed[other]) => {
                    let message = format!("{} is defined in terms of itself.", cite(name));
                    declared.problems.push(Problem::error(Code::DefinitionCycle, by_name[name].0, message));
                }
                // The line of the constant that it names has the error.
                (Err(_), _)
                    if named(&pending[index])
                        .into_iter()
                        .any(|other| declared.visible.get(&pending[other].name) == Some(&Known::Faulty)) => {}
                (Err(problem), _) => declared.problems.push(problem.shifted(*start)),
            }
            is_computed[index] = true;
        }
        declared
    }

    fn set(&mut self, name: &str, known: Known) {
        Arc::make_mut(&mut self.visible.0).insert(name.into(), known);
    }
}

/// The indices of `needs`, each after those that it needs, as far as circles allow.
fn dependencies_first(mut needs: Vec<Vec<usize>>) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; needs.len()]);
    for root in 0..needs.len() {
        let mut chain = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&last) = chain.last() {
            match needs[last].pop() {
                Some(next) => chain.extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next)),
                None => order.extend(chain.pop()),
            }
        }
    }
    order
}
