//! The readers, against the writers and the formatter.

use std::collections::BTreeSet;
use std::sync::Arc;

use wfa_automata::{Budget, Edge, Measure, Model, Study, Verdict};
use wfa_syntax::{
    AttWriter, Automaton, Document, Edit, Format, FstWriter, Kind, Printer, Reading, SymbolTable, Tool, lines,
    notation, write_dot, write_tikz,
};

/// Formatting keeps meanings and comments and is idempotent, and parsing after an edit is parsing afresh.
pub fn wfa(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let document = Document::parse(&*text);
    check(&document);
    let formatted = document.update(Edit::apply(&document.format(), &text));
    assert_eq!(formatted.format(), [], "formatting twice");
    let models = |document: &Document| {
        Vec::from_iter(document.automata().iter().map(|it| (it.model.clone(), it.family().cloned())))
    };
    assert_eq!(formatted.visible_constants(), document.visible_constants());
    assert_eq!(models(&formatted), models(&document), "formatting changes a meaning");
    assert_eq!(formatted.asserts().len(), document.asserts().len());
    assert_eq!(formatted.text().matches('#').count(), text.matches('#').count());
    let fresh = Document::parse(formatted.text().clone());
    assert_eq!((fresh.automata(), fresh.problems()), (formatted.automata(), formatted.problems()));
}

/// The first byte picks the flags. A table may follow the text, after a NUL.
pub fn att(input: &[u8]) {
    let Some((flags, rest)) = input.split_first() else { return };
    let all = String::from_utf8_lossy(rest);
    let (text, table) = all.split_once('\0').map_or((&*all, None), |(text, table)| (text, Some(table)));
    let table = table.map(|table| SymbolTable::parse("t.syms", table).map(Arc::new));
    let reading = Reading {
        format: Format::Att,
        kind: [None, None, Some(Kind::Acceptor), Some(Kind::Transducer)][usize::from(flags & 3)],
        measure: (flags & 4 != 0).then_some(Measure::Avg),
        tables: [table.clone(), table.filter(|_| flags & 8 != 0)],
        ..Reading::default()
    };
    Format::of(text);
    let document =
        Document::default().update_for(text, reading, Tool::all().nth(usize::from(flags >> 4).wrapping_sub(4)));
    check(&document);
    for automaton in document.automata() {
        compiles_back(automaton);
        if let Some(Ok(expansion)) = automaton.unexpanded().map(|it| it.expand(&["a"], &small_budget())) {
            reads_back("A", expansion.model());
        }
    }
}

/// What is read can be written, and that reads as the same.
pub fn fst(input: &[u8]) {
    let Ok(document) = Document::of_binary(input, Reading::default()) else { return };
    check(&document);
    for automaton in document.automata() {
        lines(document.text()).take(50).for_each(|line| _ = document.arc_at(line));
        let Some((model, dialect)) = automaton.model.as_ref().zip(automaton.dialect()) else { continue };
        let mut bytes = Vec::new();
        FstWriter::new(model, Some(dialect)).unwrap().write(&mut bytes).unwrap();
        let kind = (*model.measure() != Measure::Sum).then_some(Kind::Transducer);
        let again = Document::of_binary(&bytes, Reading { kind, ..Reading::default() }).unwrap();
        assert_no_difference(model, &again);
    }
}

pub fn daut(input: &[u8]) {
    read(&String::from_utf8_lossy(input), Reading { format: Format::Daut, ..Reading::default() });
}

pub fn quak(input: &[u8]) {
    read(&String::from_utf8_lossy(input), Reading { format: Format::Quak, ..Reading::default() });
}

fn read(text: &str, reading: Reading) -> Document {
    Format::of(text);
    let document = Document::default().update_as(text, reading);
    check(&document);
    document
}

/// Every span can be cut from the text, and every model can be printed and read back.
fn check(document: &Document) {
    let problems = document.problems().iter().flat_map(|it| it.fixes.iter().map(|fix| fix.edit.span).chain([it.span]));
    for span in problems.chain(document.tokens(document.span()).map(|token| token.span)) {
        assert!(document.text().get(span.range()).is_some(), "{span:?}");
    }
    for model in document.automata().iter().filter_map(|automaton| automaton.model.as_ref()) {
        if model.edges().len() > 2000 {
            continue;
        }
        reads_back("A", model);
        write_dot("A", model, &mut Vec::new()).and(write_tikz(model, &mut Vec::new())).unwrap();
    }
}

/// What the printer writes, the parser reads, unless spelling out a number takes it past a limit.
pub fn reads_back(name: &str, model: &Model) {
    let mut bytes = Vec::new();
    Printer { name, model, declarations: None, comments: None, line_ending: "\n" }.write(&mut bytes).unwrap();
    let printed = Document::parse(String::from_utf8(bytes).unwrap());
    if printed.problems().iter().all(|problem| problem.code != "limit") {
        let [automaton] = printed.automata() else { panic!("{}", printed.text()) };
        assert_eq!(
            (&*automaton.name, automaton.model.as_deref().map(meaning)),
            (name, Some(meaning(model))),
            "{}",
            printed.text()
        );
    }
}

/// Each edge by its names, since reading back may number things differently.
fn meaning(model: &Model) -> BTreeSet<([Option<&str>; 3], String)> {
    let state = |state: Option<u32>| state.map(|state| model.states().name(state));
    let named = |it: &Edge| [state(it.source()), it.letter().map(|it| model.letters().name(it)), state(it.target())];
    (0..).zip(model.edges()).map(|(id, edge)| (named(edge), notation::weight(model, &model.weight(id)))).collect()
}

/// What is written for `fstcompile`, with its tables, gives every word the value that it had.
fn compiles_back(automaton: &Automaton) {
    let Some((model, dialect)) = automaton.model.as_ref().zip(automaton.dialect()) else { return };
    for tool in Tool::all() {
        _ = AttWriter::for_tool(model, tool, Some(dialect)).map(|writer| writer.write(&mut Vec::new()).unwrap());
    }
    let (Ok(writer), mut bytes) = (AttWriter::for_openfst(model, None), Vec::new()) else { return };
    AttWriter::in_dialect(model, dialect, "\n").write(&mut Vec::new()).unwrap();
    if writer.write(&mut bytes).unwrap() > 0 || dialect.tool().has_scores() || bytes.len() > 10_000 {
        return;
    }
    let tables = writer.tables().map(|table| Some(SymbolTable::parse("t.syms", table?).map(Arc::new)));
    let kind = Some(if writer.is_acceptor() { Kind::Acceptor } else { Kind::Transducer });
    let reading = Reading { format: Format::Att, kind, tables, ..Reading::default() };
    let again = Document::default().update_for(String::from_utf8(bytes).unwrap(), reading, Some(Tool::OpenFst));
    assert_no_difference(model, &again);
}

fn small_budget() -> Budget {
    Budget::unlimited().with_patience(500).with_work_limit(20_000)
}

fn assert_no_difference(model: &Arc<Model>, again: &Document) {
    let other = again.automata()[0].model.clone().unwrap_or_else(|| panic!("{}{:?}", again.text(), again.problems()));
    let verdict = Study::new(model.clone()).equivalent_to(&Study::new(other), &small_budget());
    assert!(!matches!(verdict, Verdict::No(_)), "{}", again.text());
}
