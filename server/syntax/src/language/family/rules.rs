//! A family's lines with their names resolved: all that building it needs.

use wfa_automata::{Combine, Measure, Names, Phrase, Rational, Weight};

use super::line::{Applied, Item, WrittenLine, WrittenWeight};
use crate::language::expression::{
    Evaluator, Expression, Operation, Scanned, Scanner, Scope, Stop, Value, write_applied,
};
use crate::text::token::Statement;

/// An automaton whose lines have arguments, clauses or constants. It holds the constants' values and no spans, so two
/// families that are equal build the same model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    pub(crate) measure: Measure,
    pub(crate) combine: Combine,
    /// The names of the states, without their arguments.
    pub(crate) heads: Names,
    /// One for each edge of the automaton's [`SourceMap`](crate::SourceMap), in the order of the text.
    pub(crate) rules: Vec<Rule>,
    /// The letters that the lines declare, which the model has even if no transition reads them.
    pub(crate) declared: Vec<String>,
    /// The only letters allowed, as [`Declarations`](crate::Declarations) has them.
    pub(crate) alphabet: Vec<String>,
    /// The declarations such as `ask(…)`, which stand for a letter with any arguments.
    pub(crate) open: Vec<String>,
}

/// What one letter of a transition, or one state after `initial` or `final`, stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    /// `None` after `initial`. An argument that binds a variable, and `_`, are `Variable`s that no other has bound.
    pub(crate) source: Option<Applied>,
    /// The source's arguments that must equal an expression, each with its position.
    pub(crate) tests: Vec<(usize, Expression)>,
    /// Like `tests`, for the expressions that need the clauses' variables.
    pub(crate) late_tests: Vec<(usize, Expression)>,
    pub(crate) clauses: Vec<Expression>,
    /// `None` after `final`.
    pub(crate) target: Option<Applied>,
    pub(crate) letter: Option<Applied>,
    pub(crate) weight: Option<WrittenWeight>,
    /// The variables' names. The first ones are the source's arguments, of which those that bind nothing have no name.
    pub(crate) variables: Vec<String>,
}

impl Family {
    /// The measure of its weights.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// The names of its states, without their arguments. They are numbered as in the automaton's map.
    pub fn heads(&self) -> &Names {
        &self.heads
    }

    /// Whether a bare name in `alphabet`, `inputs` or `outputs` stands for `letter`, as `ask` does for `ask(1)`.
    pub fn covers(&self, letter: &str) -> bool {
        self.open.iter().any(|declared| super::letters::covers(declared, letter))
    }

    /// The number among the [`heads`](Self::heads) of the state that `rule` leaves. `None` after `initial`.
    pub fn source_of(&self, rule: wfa_automata::EdgeId) -> Option<wfa_automata::State> {
        self.heads.find(&self.rules[rule as usize].source.as_ref()?.head)
    }

    /// How many letters of transitions, and states after `initial` and `final`, its lines have.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }
}

impl Rule {
    /// The rule for one `item` of a `line`. Every name is resolved even after an error, and the first error is given.
    pub(crate) fn new(statement: Statement, line: &WrittenLine, item: &Item, scope: &mut Scope<'_>) -> Scanned<Self> {
        let name = item.name.clone().map(Applied::unquoted);
        let (mut source, mut target, mut letter) = match (&line.ends, statement) {
            (Some([source, target]), _) => (Some(source.clone().unquoted()), Some(target.clone().unquoted()), name),
            (None, Statement::Initial) => (None, name, None),
            (None, Statement::Final) => (name, None, None),
            (None, _) => (None, None, name),
        };
        let mut tests = Vec::new();
        for (position, argument) in source.iter_mut().flat_map(|it| &mut it.arguments).enumerate() {
            match argument.name() {
                Some(name) if name != "_" && !scope.knows(name) => scope.bind(argument),
                name => {
                    tests.extend((name != Some("_")).then(|| (position, argument.clone())));
                    scope.variables.push(Default::default());
                    *argument = Expression::new(Operation::Variable(position), Vec::new(), argument.place);
                }
            }
        }
        let bound_by_source = scope.variables.len();
        let is_ready = |(_, test): &(usize, Expression)| test.free_names().all(|name| scope.knows(name));
        let (mut tests, mut late_tests): (Vec<_>, Vec<_>) = tests.into_iter().partition(is_ready);
        let (mut clauses, mut weight) = (line.clauses.clone(), item.weight.clone());
        let mut results = vec![scope.resolve_all(tests.iter_mut().map(|(_, test)| test))];
        for clause in &mut clauses {
            let bound = clause.operands[0].name().and_then(|name| scope.variable(name));
            if clause.operation == Operation::For && bound.is_some_and(|index| index < bound_by_source) {
                *clause = clause.clone().into_membership_test();
            }
            results.push(scope.resolve(clause));
        }
        let (outputs, numbers) =
            weight.as_mut().map(|it| (&mut it.outputs[..], &mut it.numbers[..])).unwrap_or_default();
        let arguments = target.iter_mut().chain(&mut letter).chain(outputs).flat_map(|it| &mut it.arguments);
        results.push(scope.resolve_all(late_tests.iter_mut().map(|(_, test)| test).chain(arguments).chain(numbers)));
        results.into_iter().collect::<Scanned<()>>()?;
        let variables = scope.variables.iter().map(|(name, _)| name.clone()).collect();
        Ok(Self { source, tests, late_tests, clauses, target, letter, weight, variables })
    }

    /// Every expression of the rule, but for the source's arguments.
    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let names = self.target.iter().chain(&self.letter).chain(self.weight.iter().flat_map(|it| &it.outputs));
        let tests = self.tests.iter().chain(&self.late_tests).map(|(_, test)| test);
        tests
            .chain(&self.clauses)
            .chain(names.flat_map(|it| &it.arguments))
            .chain(self.weight.iter().flat_map(|it| &it.numbers))
    }

    /// Calls `visit` for each edge that the rule gives. The evaluator's variables must be the source's arguments.
    #[inline]
    pub(crate) fn for_each<E: From<Box<Stop>>>(
        &self,
        evaluator: &mut Evaluator<'_>,
        mut visit: impl FnMut(&mut Evaluator<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let passes = |tests: &[(usize, Expression)], evaluator: &mut Evaluator<'_>| {
            for (position, test) in tests {
                if evaluator.value(test)? != evaluator.variables[*position] {
                    return Ok(false);
                }
            }
            Ok::<_, Box<Stop>>(true)
        };
        if !passes(&self.tests, evaluator)? {
            return Ok(());
        }
        evaluator.for_each(&self.clauses, &mut |evaluator| {
            if passes(&self.late_tests, evaluator)? { visit(evaluator) } else { Ok(()) }
        })
    }
}

impl Applied {
    /// Takes a quoted name such as `"cache([2, 1])"` for its head and arguments, since it names the same state.
    fn unquoted(self) -> Self {
        let Some((head, values)) = self.arguments.is_empty().then(|| split_applied(&self.head)).flatten() else {
            return self;
        };
        let argument = |value| Expression::new(Operation::Value(value), Vec::new(), self.place);
        let mut spelt = String::new();
        write_applied(head, &values, &mut spelt);
        if spelt == self.head {
            Self { head: head.into(), arguments: values.into_iter().map(argument).collect(), ..self }
        } else {
            self
        }
    }

    /// Replaces `values` by the values of the arguments, and `name` by the whole name.
    #[inline]
    pub(crate) fn spell(
        &self,
        evaluator: &mut Evaluator<'_>,
        values: &mut Vec<Value>,
        name: &mut String,
    ) -> Result<(), Box<Stop>> {
        values.clear();
        for argument in &self.arguments {
            values.push(evaluator.value(argument)?);
        }
        name.clear();
        write_applied(&self.head, values, name);
        Ok(evaluator.budget.spend(1 + name.len() as u64 / 16)?)
    }

    pub(crate) fn name(&self, evaluator: &mut Evaluator<'_>) -> Result<String, Box<Stop>> {
        let mut name = String::new();
        self.spell(evaluator, &mut Vec::new(), &mut name).map(|()| name)
    }
}

/// The head and the arguments of a name such as `ask(1)`, whose arguments name no constants.
pub(crate) fn split_applied(name: &str) -> Option<(&str, Vec<Value>)> {
    let open = name.find('(').filter(|&open| open > 0 && name.ends_with(')'))?;
    let (mut scanner, budget) =
        (Scanner::new(name, open as u32), wfa_automata::Budget::unlimited().with_work_limit(100 * name.len() as u64));
    let arguments = scanner.arguments().ok().filter(|_| scanner.rest().is_empty())?;
    let values = arguments.iter().map(|argument| Evaluator::new(&budget).value(argument).ok());
    Some((&name[..open], values.collect::<Option<_>>()?))
}

impl WrittenWeight {
    /// The weight under `measure`, whose output symbols are added to `symbols`.
    #[inline]
    pub(crate) fn evaluate(
        &self,
        measure: &Measure,
        evaluator: &mut Evaluator<'_>,
        symbols: &mut Names,
    ) -> Result<Weight, Box<Stop>> {
        let mut output = || -> Result<Phrase, Box<Stop>> {
            self.outputs.iter().map(|it| Ok(symbols.intern(&it.name(evaluator)?))).collect()
        };
        let output = if self.outputs.is_empty() { Phrase::default() } else { output()? };
        let mut number = |index: usize| -> Result<Rational, Box<Stop>> { evaluator.number(&self.numbers[index]) };
        Ok(match measure {
            Measure::Word => Weight::Word(output),
            Measure::WordSum => Weight::WordSum(output, number(0)?),
            Measure::Ratio => Weight::Ratio(number(0)?, number(1)?),
            _ => Weight::Number(number(0)?),
        })
    }
}
