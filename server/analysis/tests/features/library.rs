//! From a file to its automata.

use wfa_analysis::{Automata, LoadError};
use wfa_automata::{Budget, Weight};

use crate::Fixture;

fn load(text: &str) -> Result<Automata, LoadError> {
    let mut fixture = Fixture::new(text);
    fixture.workspace.load(&fixture.path, &Budget::unlimited())
}

#[test]
fn imports_are_followed_parts_built_and_flags_expanded() {
    let flags = "0\t1\t@P.F.A@\t@P.F.A@; 1\t2\t@R.F.A@\t@R.F.A@; 1\t3\t@D.F@\t@D.F@; 2\t4\ta\tx; 3\t4\ta\ty; 4";
    let automata =
        load(&format!("import \"m.att\"; automaton A = scale(pattern a<2>, 3); //- m.att; {flags}")).unwrap();
    assert_eq!(Vec::from_iter(automata.iter().map(|(name, _)| name)), ["A", "m"]);
    let budget = Budget::unlimited();
    assert_eq!(automata["A"].evaluate(&[0], &budget).unwrap().values, [Weight::Number(6.into())]);
    assert_eq!(automata["m"].model().letters().len(), 1);
    assert_eq!(automata["m"].functional(&budget).holds(), Some(true));
    assert!(automata.get("B").is_none() && automata.warnings().is_empty() && automata.stand_ins("m").is_empty());
}

#[test]
fn errors_say_what_kind_they_are() {
    assert!(matches!(wfa_analysis::load("no such file.wfa"), Err(LoadError::Unreadable { .. })));
    assert!(matches!(load("; automaton A = union(B, C)"), Err(LoadError::Invalid { line: 2, column: 21, .. })));
    let drifting = load("automaton A = determinize(pattern a<1>* b | a<2>* c)").err().unwrap();
    assert!(matches!(&drifting, LoadError::Unbuilt { name, cause } if name == "A" && !cause.is_undecided()));
}
