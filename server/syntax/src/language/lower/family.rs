//! Turns a block whose lines have arguments, clauses or constants into a `Family`. No state is built here.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_automata::{Combine, Measure, Names};

use super::block::{declared_epsilon, forbidden_epsilon, missing_weight, read_combine};
use super::slips;
use crate::language::automaton::{Automaton, Declarations, FamilyPlaces, SourceMap};
use crate::language::constants::problem_of;
use crate::language::expression::{Evaluator, Scanned, Stop};
use crate::language::family::Family;
use crate::language::family::letters::ANY_ARGUMENTS;
use crate::language::family::line::{Applied, Item, LineParser, WrittenLine};
use crate::language::family::rules::Rule;
use crate::language::formulas::Formulas;
use crate::language::layout::Reparsed;
use crate::language::parse::{Line, Section, is_left_open};
use crate::text::code::Code;
use crate::text::lexer::{Lex, lexeme_after};
use crate::text::problem::{Problem, cite, closest};
use crate::text::report::Report;
use crate::text::span::Span;
use crate::text::token::Statement;

fn has_items(statement: Statement) -> bool {
    statement.belongs_in_block() && statement != Statement::Combine
}

/// Whether a block that has the `errors` as a plain block is meant as a family: some line with an error has arguments,
/// a clause, or an expression as its weight.
pub(super) fn is_meant(
    (section, text): (&Section, &str),
    errors: &[Problem],
    measure: Option<&Measure>,
    formulas: &mut Formulas<'_>,
) -> bool {
    let lines =
        errors.iter().filter(|it| it.is_error()).map(|it| section.line(section.line_index(it.span.start), text, 0));
    lines.filter(|line| has_items(line.statement)).any(|line| {
        let mut parser = LineParser::of_line(line.text, line.faulty, measure);
        let Ok(written) = parser.line(line.statement) else { return parser.has_parameters && line.faulty };
        let mut numbers = written.items.iter().flat_map(|item| &item.weight).flat_map(|weight| &weight.numbers);
        parser.has_parameters
            || (parser.has_formula && (formulas.has_constants() || numbers.all(|it| it.free_names().next().is_none())))
    })
}

struct Lowering<'a, 'b> {
    family: Family,
    has_measure: bool,
    formulas: &'a mut Formulas<'b>,
    edges: Vec<Span>,
    states: Vec<Span>,
    /// The spans of the current line's expressions count from its start, and the earlier ones from the section's.
    places: FamilyPlaces,
    /// For the name of each state (`true`) and each letter, its number of arguments and the place of its first use.
    arities: FxHashMap<(bool, String), (usize, Span)>,
    /// The letters that `alphabet`, `inputs` and `outputs` declare.
    declared: [Vec<String>; 3],
    warnings: Vec<Problem>,
}

/// Gives `automaton` its family, unless the block has errors. Returns the lines as they were parsed here.
/// `plain_errors` are the block's errors as a plain block, which explain a line that has nothing of a family better.
pub(super) fn lower(
    (section, text): (&Section, &str),
    automaton: &mut Automaton,
    plain_errors: &[Problem],
    formulas: &mut Formulas<'_>,
    report: &mut Report,
) -> BTreeMap<u32, Reparsed> {
    let (heads, rules, declared, alphabet, open) = Default::default();
    let family = Family {
        measure: automaton.measure.clone().unwrap_or(Measure::Sum),
        combine: Combine::Max,
        heads,
        rules,
        declared,
        alphabet,
        open,
    };
    let (edges, states, places, arities, declared, warnings) = Default::default();
    let mut lowering = Lowering {
        family,
        has_measure: automaton.measure.is_some(),
        formulas,
        edges,
        states,
        places,
        arities,
        declared,
        warnings,
    };
    let (mut reparsed, mut combine) = (BTreeMap::new(), None);
    for line in section.lines(text, |it| !matches!(it, Statement::Header | Statement::Assert | Statement::Import)) {
        if !has_items(line.statement) {
            if line.faulty {
                report.syntax_error(&line);
            } else if line.statement == Statement::Combine {
                read_combine(&line, &mut combine, report);
            }
            continue;
        }
        let (mut parser, earlier) = (
            LineParser::of_line(line.text, line.faulty, automaton.measure.as_ref()),
            lowering.places.expressions.len(),
        );
        parser.scanner.places = std::mem::take(&mut lowering.places.expressions);
        let written = parser.line(line.statement).map_err(|mut problem| {
            if is_left_open(line.text) && parser.scanner.lexeme().kind == Lex::End {
                problem.message += " A statement in an automaton stays on one line.";
            }
            problem
        });
        lowering.places.expressions = std::mem::take(&mut parser.scanner.places);
        let (is_plain, is_faulty) = (!parser.is_extended(), written.is_err());
        match plain_errors.iter().find(|it| (line.start..line.next).contains(&it.span.start)) {
            Some(error)
                if is_plain && (error.code == Code::DecimalComma || (is_faulty && !line.text.contains('('))) =>
            {
                report.push_error(error.clone())
            }
            _ => {
                if let Err(problem) =
                    written.map_err(|it| it.shifted(line.start).into()).and_then(|it| lowering.line(&line, &it))
                {
                    report.push_error(*problem);
                }
                let (cuts, clauses) = (parser.cuts, parser.clauses_cut);
                reparsed.insert(line.start, Reparsed { cuts, clauses, ..Reparsed::of(parser.scanner, is_faulty) });
            }
        }
        lowering.places.expressions[earlier..].iter_mut().for_each(|span| *span = span.shifted(line.start));
    }
    report.problems.append(&mut lowering.warnings);
    automaton.declarations = Arc::new(Declarations { combine: combine.is_some(), ..lowering.declarations(report) });
    let Lowering { mut family, edges, states, places, .. } = lowering;
    if report.errors == 0 {
        family.combine = combine.map_or(Combine::Max, |(_, combine)| combine);
        automaton.map = SourceMap::new(edges, states);
        automaton.map.family = Some((Arc::new(family), Arc::new(places)));
    }
    reparsed
}

impl Lowering<'_, '_> {
    /// Adds the rules of a line. The spans of an error count from the start of the section.
    fn line(&mut self, line: &Line<'_>, written: &WrittenLine) -> Scanned<()> {
        let (constants, mut is_weighted) = (&self.formulas.environment().constants, false);
        let shifted = |problem: Box<Problem>| Box::new(problem.shifted(line.start));
        self.formulas.line_start = line.start;
        for item in &written.items {
            let mut mentions = Vec::new();
            let rule = Rule::new(
                line.statement,
                written,
                item,
                &mut constants.scope(&self.places.expressions, &self.formulas.budget, &mut mentions),
            );
            self.formulas.note(mentions);
            let rule = rule.map_err(shifted)?;
            if !line.statement.has_edges() {
                self.declare(line.statement, &rule, item.span).map_err(shifted)?;
                if let Some(letter) = rule.letter.as_ref().filter(|it| !it.arguments.is_empty()) {
                    self.check_arity(line, false, letter)?;
                }
                continue;
            }
            self.refusal(line, item, is_weighted).map_or(Ok(()), |problem| Err(shifted(problem.into())))?;
            is_weighted |= item.weight.is_some();
            for state in rule.source.iter().chain(&rule.target) {
                if self.family.heads.intern(&state.head) as usize == self.states.len() {
                    self.states.push(self.place(line, state));
                }
                self.check_arity(line, true, state)?;
            }
            rule.letter.iter().try_for_each(|letter| self.check_arity(line, false, letter))?;
            self.edges.push(if written.items.len() == 1 { line.span() } else { item.span.shifted(line.start) });
            self.places.numerals.push(self.numeral(line, written, item));
            for warning in slips::in_rule(&rule, (line.text, &self.places.expressions), constants) {
                let warning = warning.shifted(line.start);
                self.warnings
                    .extend((!self.warnings.iter().rev().take(10).any(|it| *it == warning)).then_some(warning));
            }
            self.family.rules.push(rule);
        }
        Ok(())
    }

    fn refusal(&self, line: &Line<'_>, item: &Item, follows_weight: bool) -> Option<Problem> {
        let measure = Some(&self.family.measure).filter(|_| self.has_measure)?;
        match (&item.name, &item.weight) {
            (None, _) if !measure.allows_epsilon() => Some(forbidden_epsilon(
                line,
                Span::new(item.span.start, lexeme_after(line.text, item.span.start).span.end),
                measure,
            )),
            (_, None) => missing_weight(line, item.span, measure, follows_weight),
            _ => None,
        }
    }

    /// Where the weight of `item` is written, if it is a numeral and no other item shares it.
    fn numeral(&self, line: &Line<'_>, written: &WrittenLine, item: &Item) -> Option<Span> {
        let place = item.weight.as_ref().filter(|it| it.outputs.is_empty() && it.numbers.len() == 1)?.place;
        let is_alone = written.items.iter().flat_map(|it| &it.weight).filter(|it| it.place == place).count() == 1;
        let span = self.places.expressions[place as usize];
        (is_alone && crate::text::number::parse(&line.text[span.range()]).is_ok()).then(|| span.shifted(line.start))
    }

    fn place(&self, line: &Line<'_>, applied: &Applied) -> Span {
        self.places.expressions[applied.place as usize].shifted(line.start)
    }

    fn check_arity(&mut self, line: &Line<'_>, is_state: bool, applied: &Applied) -> Scanned<()> {
        let (count, span) = (applied.arguments.len(), self.place(line, applied));
        let (usual, first) = *self.arities.entry((is_state, applied.head.clone())).or_insert((count, span));
        if count == usual {
            return Ok(());
        }
        let [here, there] = [count, usual].map(|count| match count {
            0 => "no arguments".into(),
            1 => "1 argument".into(),
            _ => format!("{count} arguments"),
        });
        let hint = if count == 0 && line.statement == Statement::Final { " `_` takes any argument." } else { "" };
        let message = format!("{} has {here} here, but {there} where it is first used.{hint}", cite(&applied.head));
        Err(Problem::error(Code::WrongArguments, span, message).with_related(first, "Its first use").into())
    }

    /// Adds the letters that `rule` stands for to those of the `alphabet`, `inputs` or `outputs` statement.
    fn declare(&mut self, statement: Statement, rule: &Rule, span: Span) -> Scanned<()> {
        let letter = rule.letter.as_ref().ok_or_else(|| declared_epsilon(span))?;
        let kind = [Statement::Alphabet, Statement::Inputs].iter().position(|it| *it == statement).unwrap_or(2);
        let declared = rule.for_each::<Box<Stop>>(&mut Evaluator::new(&self.formulas.budget), |evaluator| {
            letter.name(evaluator).map(|name| self.declared[kind].push(name))
        });
        declared.map_err(|stop| problem_of(*stop, &self.places.expressions, span))
    }

    /// The declarations, in which a bare name covers all arguments if the transitions give it any. Also reports the
    /// letters without arguments that the alphabet lacks. Those with arguments are checked when the family is built.
    fn declarations(&mut self, report: &mut Report) -> Declarations {
        let has_arguments =
            |name: &String| self.arities.get(&(false, name.clone())).is_some_and(|&(count, _)| count > 0);
        let [alphabet, inputs, outputs] = std::mem::take(&mut self.declared).map(|names| {
            let mut seen = FxHashSet::default();
            let distinct = names.into_iter().filter(|name| seen.insert(name.clone()));
            Vec::from_iter(distinct.map(|name| if has_arguments(&name) { name + ANY_ARGUMENTS } else { name }))
        });
        let mut named = Names::new();
        alphabet.iter().for_each(|name| _ = named.intern(name));
        let letters = self.family.rules.iter().filter_map(|rule| rule.letter.as_ref());
        for letter in
            letters.filter(|it| it.arguments.is_empty() && !alphabet.is_empty() && named.find(&it.head).is_none())
        {
            let (span, message) = (
                self.places.expressions[letter.place as usize],
                format!("{} is not in the alphabet.", cite(&letter.head)),
            );
            report.error_at(span, || {
                Problem::error(Code::UnknownLetter, span, message).suggesting(closest(&letter.head, named.iter()))
            });
        }
        // With an alphabet, a letter that only a player declares is still refused where a transition reads it.
        let players = inputs.iter().chain(&outputs).filter(|name| alphabet.is_empty() || !name.ends_with(')'));
        self.family.declared =
            alphabet.iter().chain(players).filter(|name| !name.ends_with(ANY_ARGUMENTS)).cloned().collect();
        self.family.alphabet.clone_from(&alphabet);
        self.family.open = alphabet
            .iter()
            .chain(&inputs)
            .chain(&outputs)
            .filter(|name| name.ends_with(ANY_ARGUMENTS))
            .cloned()
            .collect();
        Declarations { combine: false, alphabet, inputs, outputs }
    }
}
