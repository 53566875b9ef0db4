//! A program that uses one text on its own. It needs nothing newer than the first release, and must keep compiling.

use std::sync::Arc;
use std::time::Duration;

use wfa_analysis::{Action, Analysis, Change, Form, Limits, Rewrite};
use wfa_automata::{Budget, Study};
use wfa_syntax::{Automaton, Document, Edit, Printer, Problem, Role, Span, Statement, Work};

const FORKED: &str = "automaton A: sum {\ninitial s\nfinal f\ns -> p : a | 1\ns -> q : a | 2\np -> f : b\nq -> f : c\n}\nassert exists A > 1\n";
const LIMITS: Limits = Limits { timeout: Duration::from_secs(60), max_memory_mib: 64 };

fn run_jobs(analysis: &Analysis) -> usize {
    analysis.jobs(&(Arc::new(|| {}) as _)).into_iter().map(|job| job()).count()
}

#[test]
fn an_update_reruns_only_what_changed_and_leaves_the_earlier_version_alone() {
    let first = Analysis::new(FORKED, LIMITS);
    let reweighed = first.update(FORKED.replace("| 2", "| 1"));
    assert_eq!([run_jobs(&first), run_jobs(&reweighed)], [2, 2]);
    assert!(!first.has_undecided_assertion() && !first.diagnostics().iter().any(Problem::is_error));
    assert!(reweighed.diagnostics().iter().any(|problem| problem.code == "assertion-failed"));
    assert_eq!(run_jobs(&first.update(FORKED.replace("| 1", "|  1 # note"))), 0);
    assert!(Analysis::new("import \"other.wfa\"", LIMITS).diagnostics()[0].is_error());
}

#[test]
fn actions_become_edits() {
    let (analysis, budget) = (Analysis::new(FORKED, LIMITS), &Budget::unlimited());
    run_jobs(&analysis);
    let Action { title, preferred, rewrite } = analysis.actions(Span::at(0)).remove(0);
    assert!(preferred && title == "Determinize A (3 states)");
    match rewrite.as_ref().unwrap() {
        Rewrite::Construct { offset, form, copy } => assert!(*offset == 0 && *form == Form::Minimal && !copy),
        Rewrite::Ready(_) => panic!("it takes work"),
    }
    let edit: Edit = match analysis.edit(rewrite.unwrap(), true, budget).unwrap() {
        Change::Edit(edit) => edit,
        Change::NewFile(text) => panic!("{text}"),
    };
    let automaton = &analysis.document().automata()[0];
    let model = automaton.model.as_ref().unwrap();
    let form = Form::Minimal.of(&Study::new(model.clone()), budget).yes().unwrap();
    assert!(edit.text.contains("p owing"));
    assert_eq!(analysis.print("A", automaton, model, &form).trim_end(), edit.text);
}

#[test]
fn documents_are_taken_apart_and_printed() {
    let document = Document::parse("automaton T: word {\ninitial p\np -> p : a | eps, b | x\n}\n");
    assert_eq!(document.work(), Work { lines_parsed: 4, blocks_lowered: 1 });
    let Automaton { name, name_span, header: _, block, measure: _, model, map: _, declarations: _ } =
        &document.automata()[0];
    let printed = Printer::new(name, model.as_ref().unwrap()).to_text();
    assert_eq!(Document::parse(printed).automata()[0].model, *model);
    let is_weight = |role| match role {
        Role::Weight => true,
        Role::Keyword
        | Role::Measure
        | Role::Property
        | Role::Definition
        | Role::Automaton
        | Role::State
        | Role::Letter
        | Role::Epsilon
        | Role::Number
        | Role::Path
        | Role::Operator
        | Role::Punctuation
        | Role::Comment
        | Role::Unknown => false,
    };
    assert_eq!(document.tokens(*block).filter(|token| is_weight(token.role)).count(), 2);
    assert!(Statement::Transition.belongs_in_block() && !Statement::Assert.belongs_in_block());
    let problem =
        Problem::error("syntax", *block, "No.").with_fix("Mend", *name_span, "U").with_related(*name_span, "Here");
    assert_eq!((problem.fixes.len(), problem.related.len()), (1, 1));
}
