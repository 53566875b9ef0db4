//! An operand of an assertion: an automaton's name, an operator's expression such as `union(A, B)`, or a linear
//! expression such as `K * Best + 2`. An expression becomes a definition, made with `scale`, `add` and a shift.

use std::sync::Arc;

use wfa_automata::{Operator, Rational};

use super::Reader;
use crate::language::automaton::{Automaton, SourceMap};
use crate::language::constants::as_number;
use crate::language::definition::{Definition, Term, TermKind, operator_named};
use crate::language::expression::{Scanned, Scanner};
use crate::language::formulas::Formulas;
use crate::language::layout::spaced_definition;
use crate::language::lower::definition;
use crate::language::name::Name;
use crate::language::parse::Cursor;
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::{Problem, cite, closest};
use crate::text::span::Span;
use crate::text::token::{Role, name_of};

/// The signs of a linear expression. The lexer takes them for parts of names.
pub(super) const SIGNS: [char; 6] = ['+', '-', '*', '/', '−', '×'];

/// The sign that binds most loosely in an operand, outside all parentheses.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loosest {
    #[default]
    Factor,
    Product,
    Sum,
}

/// A sum of automata, each with a factor, and of a constant. The automata are indices of terms.
#[derive(Default)]
struct Linear {
    parts: Vec<(Rational, usize)>,
    constant: Rational,
}

impl Linear {
    fn times(mut self, factor: &Rational) -> Self {
        self.parts.iter_mut().map(|(own, _)| own).chain([&mut self.constant]).for_each(|it| *it = &*it * factor);
        self
    }
}

struct SideParser<'a, 'b> {
    scanner: Scanner<'a>,
    formulas: &'a mut Formulas<'b>,
    terms: Vec<Term>,
    depth: usize,
    loosest: Loosest,
}

impl Reader<'_, '_> {
    /// Reads an operand. With `may_take_word`, a parenthesis after a name starts a word unless the name is an operator's.
    pub(super) fn side(&mut self, may_take_word: bool) -> Name {
        let (start, written) = (self.at.next.span.start, self.at.text());
        self.loosest = Loosest::Factor;
        if self.is_plain_name(may_take_word) {
            if self.formulas.environment().constants.get(written).is_some() && !self.is_automaton() {
                let message = format!(
                    "{} is a constant, and an automaton is needed here. To see a constant's value, hover over it.",
                    cite(written)
                );
                self.at.fail(|at| Problem::error(Code::UnknownAutomaton, at.next.span, message));
            }
            self.at.name(Role::Automaton, "an automaton's name");
            return Name { text: name_of(written).into_owned(), span: self.at.last };
        }
        let mut parser = SideParser::new(Scanner::new(self.at.line, start), self.formulas);
        let linear = parser.sum();
        let SideParser { scanner, terms, loosest, .. } = parser;
        self.loosest = loosest;
        let span = Span::new(start, scanner.last.end.max(start));
        let name = Name { text: scanner.spaced.clone(), span };
        if !scanner.tokens.is_empty() {
            self.at.resume(scanner.last, scanner.tokens);
        }
        self.respelt.push((span, scanner.spaced));
        // Only the `/` of a quotient has followed a plain name.
        if let (Ok(_), [Term { kind: TermKind::Name(plain), .. }]) = (&linear, &terms[..])
            && plain.span == span
        {
            return plain.clone();
        }
        match linear.and_then(|linear| defined(linear, terms, span)) {
            Ok(definition) => self.expressions.push(anonymous(&name, definition)),
            Err(problem) => self.at.fail(|_| *problem),
        }
        name
    }

    fn is_plain_name(&mut self, may_take_word: bool) -> bool {
        let (is_automaton, at) = (self.is_automaton(), &self.at);
        let (word, follower) = (at.text(), &at.line[at.ahead(1).span.range()]);
        let is_comment = ["//", "/*", "--"].iter().any(|mark| follower.starts_with(mark));
        let is_operator = operator_named(word).is_some();
        match at.next.kind {
            Lex::Open => false,
            Lex::Word | Lex::Quoted if follower.starts_with(SIGNS) && !is_comment => false,
            // No word has a comma, and none is followed by `is`, `has`, `in` or a second word.
            Lex::Word if follower == "(" && is_operator && is_automaton && may_take_word => {
                let rest = Vec::from_iter(at.rest().skip(2));
                let after = rest.iter().skip_while(|it| it.kind != Lex::Close).nth(1);
                let goes_on = after.is_some_and(|it| {
                    it.kind == Lex::Open || ["is", "has", "in"].iter().any(|word| at.is_word(*it, word))
                });
                !(goes_on || rest.iter().take_while(|it| it.kind != Lex::Close).any(|it| it.kind == Lex::Comma))
            }
            Lex::Word if follower == "(" && (is_operator || !may_take_word) => false,
            Lex::Word => is_automaton || !(word.contains(['*', '+', '/', '×']) || word.starts_with(SIGNS)),
            _ => true,
        }
    }

    /// The span of the number that follows the next comparison, if a number follows and no automaton.
    pub(super) fn number_after_sign(&mut self) -> Option<Span> {
        let (at, mut trial) = (&self.at, Formulas::new(self.formulas.environment()));
        let (first, ends) = (at.ahead(1).span, at.ahead(2).kind == Lex::End || at.is_word(at.ahead(2), "within"));
        let word = &at.line[first.range()];
        if ends && crate::text::number::parse(word).is_ok() {
            return Some(first);
        }
        let is_named = ends && trial.environment().automata.contains(&*name_of(word));
        let mut parser = SideParser::new(Scanner::new(at.line, first.start), &mut trial);
        let is_number = parser.sum().is_ok_and(|it| it.parts.is_empty()) && parser.scanner.lexeme().kind == Lex::End;
        (is_number && !is_named).then(|| first.cover(parser.scanner.last))
    }
}

impl<'a, 'b> SideParser<'a, 'b> {
    fn new(scanner: Scanner<'a>, formulas: &'a mut Formulas<'b>) -> Self {
        Self { scanner, formulas, terms: Vec::new(), depth: 0, loosest: Loosest::Factor }
    }

    fn sum(&mut self) -> Scanned<Linear> {
        let mut sum = self.product()?;
        while let Some((_, sign)) = [("+", 1), ("-", -1)].into_iter().find(|(sign, _)| self.scanner.operator(sign)) {
            let Linear { parts, constant } = self.product()?.times(&sign.into());
            self.note(Loosest::Sum);
            sum.parts.extend(parts);
            sum.constant = sum.constant + constant;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Scanned<Linear> {
        let (start, mut product) = (self.scanner.start(), self.factor()?);
        loop {
            let (mark, known) = (self.scanner.mark(), self.terms.len());
            let Some(sign) = ["*", "/"].into_iter().find(|sign| self.scanner.operator(sign)) else {
                return Ok(product);
            };
            let factor = self.factor()?;
            let span = Span::new(start, self.scanner.last.end);
            product = match (sign, product.parts.is_empty(), factor.parts.is_empty()) {
                ("*", true, _) => factor.times(&product.constant),
                ("*", _, true) => product.times(&factor.constant),
                ("*", ..) => return Err(self.not_linear(&product, span)),
                (_, _, true) if factor.constant.is_zero() => {
                    return Err(Problem::error(Code::InvalidExpression, span, "This divides by zero.").into());
                }
                (_, _, true) => product.times(&(Rational::ONE / factor.constant)),
                // A quotient of automata is no linear expression, so it is left to the caller.
                _ => {
                    self.scanner.reset(mark);
                    self.terms.truncate(known);
                    return Ok(product);
                }
            };
            self.note(Loosest::Product);
        }
    }

    fn note(&mut self, sign: Loosest) {
        if self.depth == 0 {
            self.loosest = self.loosest.max(sign);
        }
    }

    fn not_linear(&mut self, left: &Linear, whole: Span) -> Box<Problem> {
        let environment = self.formulas.environment();
        let names = left.parts.iter().map(|&(_, term)| &self.terms[term]).chain(self.terms.last());
        let unknown = names
            .filter_map(|it| if let TermKind::Name(name) = &it.kind { Some(name) } else { None })
            .find(|name| !environment.automata.contains(&name.text));
        Box::new(match unknown {
            Some(Name { text, span }) => {
                Problem::error(Code::UnknownName, *span, format!("{} is not a constant.", cite(text)))
                    .suggesting(closest(text, environment.constants.names()))
            }
            None if self.scanner.line[whole.range()].contains('/') => Problem::error(
                Code::InvalidExpression,
                whole,
                "Two automata cannot be multiplied. To divide by a product, put it in parentheses, as in `A / (2 * B)`.",
            ),
            None => Problem::error(
                Code::InvalidExpression,
                whole,
                "Two automata cannot be multiplied. One factor must be a number.",
            ),
        })
    }

    fn factor(&mut self) -> Scanned<Linear> {
        const MOST_DEPTH: usize = 30;
        let (lexeme, environment) = (self.scanner.lexeme(), self.formulas.environment());
        let (whole, word) = (name_of(&self.scanner.line[lexeme.span.range()]), self.scanner.word());
        let is_called = self.scanner.rest()[word.len()..].trim_start().starts_with('(') && !word.is_empty();
        let is_numeral = crate::text::number::parse(&whole).is_ok();
        if lexeme.kind == Lex::Quoted || (environment.automata.contains(&*whole) && whole != word && !is_numeral) {
            return Ok(self.named(lexeme.span.len() as usize));
        }
        if let Some(constant) = self.number()? {
            return Ok(Linear { parts: Vec::new(), constant });
        }
        self.depth += 1;
        let factor = if self.depth > MOST_DEPTH {
            Err(self.scanner.too_deep())
        } else if self.scanner.sign("-") {
            self.scanner.glue();
            self.factor().map(|it| it.times(&(-1).into()))
        } else if self.scanner.punctuation("(") {
            self.sum().and_then(|sum| self.scanner.expect(")").map(|()| sum))
        } else if is_called && (operator_named(word).is_some() || !environment.automata.contains(word)) {
            self.operation()
        } else if !word.is_empty() {
            Ok(self.named(word.len()))
        } else {
            Err(self.scanner.expected("an automaton's name or a number"))
        };
        self.depth -= 1;
        factor
    }

    /// Reads a number, a constant or a parenthesis of those, if one is next.
    fn number(&mut self) -> Scanned<Option<Rational>> {
        let (mark, start, constants) =
            (self.scanner.mark(), self.scanner.start(), &self.formulas.environment().constants);

        match self.scanner.unary() {
            Ok(mut expression) if expression.free_names().all(|name| constants.get(name).is_some()) => {
                let value = self.formulas.value(&mut expression, &self.scanner.places)?;
                as_number(&value, Span::new(start, self.scanner.last.end)).map(Some)
            }
            Err(problem) if problem.code == Code::InvalidNumber => Err(problem),
            _ => {
                self.scanner.reset(mark);
                Ok(None)
            }
        }
    }

    fn named(&mut self, length: usize) -> Linear {
        let span = self.scanner.take_verbatim(length, Role::Automaton);
        let name = Name { text: name_of(&self.scanner.line[span.range()]).into_owned(), span };
        self.terms.push(Term { span, kind: TermKind::Name(name) });
        self.last_term()
    }

    fn operation(&mut self) -> Scanned<Linear> {
        let (line, start, mut tokens) = (self.scanner.line, self.scanner.start(), Vec::new());
        let mut cursor = Cursor::new(line, &mut tokens, true);
        cursor.resume(Span::at(start), []);
        cursor.operand();
        let Cursor { last, problem, .. } = cursor;
        self.scanner.take((last.end - start) as usize, None, &spaced_definition(line, &tokens));
        self.scanner.tokens.extend(&tokens);
        problem.map_or(Ok(()), Err)?;
        definition::lower_into(&mut self.terms, (line, &tokens), None, self.formulas)?;
        Ok(self.last_term())
    }

    fn last_term(&self) -> Linear {
        Linear { parts: vec![(Rational::ONE, self.terms.len() - 1)], constant: Rational::ZERO }
    }
}

/// The definition of `linear`, which is written at `span` and whose automata are among `terms`.
fn defined(linear: Linear, mut terms: Vec<Term>, span: Span) -> Scanned<Definition> {
    let mut apply = |operator, operands| {
        terms.push(Term { span, kind: TermKind::Operation(operator, operands) });
        terms.len() - 1
    };
    let scaled =
        |(factor, term)| if factor == Rational::ONE { term } else { apply(Operator::Scale(factor), vec![term]) };
    let whole = match Vec::from_iter(linear.parts.into_iter().map(scaled)) {
        none if none.is_empty() => {
            return Err(Problem::error(Code::Syntax, span, "An automaton is needed here, but this is a number.").into());
        }
        one if one.len() == 1 => one[0],
        several => apply(Operator::Add, several),
    };
    if !linear.constant.is_zero() {
        apply(Operator::Shift(linear.constant), vec![whole]);
    }
    Ok(Definition { terms })
}

fn anonymous(Name { text, span }: &Name, definition: Definition) -> Automaton {
    let mut map = SourceMap::default();
    map.definition = Some(Arc::new(definition));
    let (measure, model, declarations) = Default::default();
    Automaton { name: text.clone(), name_span: *span, header: *span, block: *span, measure, model, map, declarations }
}
