//! A file's structure: its symbols, and what can be folded.

use rustc_hash::FxHashSet;
use wfa_syntax::{Automaton, Role, Span, line_at, lines, notation};

use crate::analysis::Analysis;

/// The most states that are listed under one automaton.
const MOST_STATES: usize = 500;

pub struct Symbol {
    /// The name that the outline shows, which is never blank.
    pub name: String,
    pub detail: String,
    pub kind: SymbolKind,
    pub span: Span,
    /// The span of the name, which lies within `span`.
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Automaton,
    State,
    Assertion,
    Import,
}

/// The kind of lines that a folding range holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Block,
    Comments,
    Imports,
    Assertions,
}

impl Symbol {
    fn new(kind: SymbolKind, name: impl Into<String>, span: Span) -> Self {
        Self { name: name.into(), detail: String::new(), kind, span, name_span: span, children: Vec::new() }
    }
}

impl Analysis {
    /// The file's automata, assertions and imports, in the order of the text. An automaton's states are its children.
    pub fn symbols(&self) -> Vec<Symbol> {
        let document = self.document();
        let written = |kind, span: Span| Symbol::new(kind, &document.text()[span.range()], span);
        let mut symbols: Vec<_> =
            (0..document.automata().len()).map(|index| self.automaton_symbol(self.file.automaton(index))).collect();
        symbols.extend(document.asserts().iter().map(|it| written(SymbolKind::Assertion, it.body)));
        symbols.extend(document.imports().iter().map(|it| written(SymbolKind::Import, it.span)));
        // A constant counts as a state, which an editor shows as a variable.
        symbols.extend(document.constants().iter().map(|it| Symbol {
            detail: "constant".into(),
            name_span: it.name.span,
            ..Symbol::new(SymbolKind::State, &it.name.text, it.span)
        }));
        symbols.sort_by_key(|symbol| symbol.span);
        symbols
    }

    fn automaton_symbol(&self, automaton: &Automaton) -> Symbol {
        let (document, mut seen) = (self.document(), FxHashSet::default());
        let states =
            document.tokens(automaton.block).filter(|it| it.role == Role::State && seen.insert(document.name(*it)));
        let state = |token| Symbol::new(SymbolKind::State, notation::name(&document.name(token)), token.span);
        Symbol {
            detail: automaton.measure.as_ref().map(ToString::to_string).unwrap_or_default(),
            name_span: automaton.name_span,
            children: states.take(MOST_STATES).map(state).collect(),
            ..Symbol::new(
                SymbolKind::Automaton,
                notation::name(&automaton.name),
                automaton.block.cover(automaton.header),
            )
        }
    }

    /// The ranges that can be folded. Each span starts within its first line and ends within its last. A block's range
    /// ends before the line of its closing brace, so that the brace stays in view.
    pub fn folds(&self) -> Vec<(Fold, Span)> {
        let (document, text) = (self.document(), self.document().text());
        let block = |Automaton { block, .. }: &Automaton| {
            let is_closed = document.is_wfa() && text[block.range()].ends_with('}');
            let end = if is_closed { line_at(text, block.end).start.saturating_sub(1) } else { block.end };
            (Fold::Block, Span::new(block.start, line_at(text, end).end.max(block.start)))
        };
        let kind = |line: Span| match document.tokens(line).next()? {
            first if first.role == Role::Comment => Some(Fold::Comments),
            first if first.role != Role::Keyword => None,
            first if text[first.span.range()].eq_ignore_ascii_case("import") => Some(Fold::Imports),
            first => text[first.span.range()].eq_ignore_ascii_case("assert").then_some(Fold::Assertions),
        };
        let kinds: Vec<_> = lines(text).take_while(|_| document.is_wfa()).map(|line| (kind(line), line)).collect();
        let runs =
            kinds.chunk_by(|a, b| a.0 == b.0).filter_map(|run| Some((run[0].0?, run[0].1.cover(run[run.len() - 1].1))));
        let mut folds: Vec<_> = document.automata().iter().map(block).chain(runs).collect();
        folds.retain(|(_, span)| line_at(text, span.start).end < span.end);
        folds.sort_by_key(|&(_, span)| span);
        folds
    }
}
