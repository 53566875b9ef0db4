//! What a library user sees of a verdict: its witness with the model's names, and its method.

use wfa_automata::*;

use crate::support::*;

/// After `day`, each `hour` costs 1 or 2. `last` is the letter with which the dearer run ends.
fn tariff(last: &str) -> Study {
    let mut builder = ModelBuilder::new(Measure::Sum).unwrap();
    let [day, hour, pay, last] = ["day", "hour", "pay up", last].map(|name| builder.letters.intern(name));
    let [gate, cheap, dear, out] = ["gate", "cheap", "dear", "out\x1b"].map(|name| builder.states.intern(name));
    let free =
        [Edge::initial(gate), on(gate, day, cheap), on(gate, day, dear), on(cheap, pay, out), on(dear, last, out)];
    let loops = [(on(cheap, hour, cheap), 1), (on(dear, hour, dear), 2), (Edge::accepting(out), 0)];
    for (edge, fare) in free.map(|edge| (edge, 0)).into_iter().chain(loops) {
        builder.add(edge, Weight::Number(fare.into())).unwrap();
    }
    Study::new(builder.finish().into())
}

#[test]
fn witnesses_are_printed_with_their_names() {
    let (study, budget) = (tariff("pay up"), &budget());
    let model = study.model();
    assert_eq!(
        model.display(&study.functional(budget).no().unwrap()).to_string(),
        r#"`day hour "pay up"` is worth 1 by gate → cheap → cheap → "out\u{1b}", and 2 by gate → dear → dear → "out\u{1b}""#
    );
    assert_eq!(
        model.display(&study.twinned(budget).no().unwrap()).to_string(),
        "`day` reaches cheap and dear, where each round of `hour` changes the delay: 0, then 1, then 2"
    );
    let example = study.exists(Comparison::AtLeast, &100.into(), budget).yes().unwrap();
    assert!(model.display(&example).to_string().starts_with("`day hour^"));
    assert_eq!([&[][..], &[0, 9]].map(|word: &[Letter]| model.display(word).to_string()), ["ε", "day ?9"]);
    let difference = tariff("leave").equivalent_to(&study, budget).no().unwrap();
    assert_eq!(difference.to_string(), "`day leave` is 0 on the left, and undefined on the right");
}

#[test]
fn each_verdict_names_its_method_whatever_was_asked_before() {
    let (properties, budget) = ([Property::Functional, Property::Twinned, Property::Determinizable], &budget());
    for builds_first in [false, true] {
        let study = tariff("leave");
        assert_eq!(study.method(Property::Functional), None);
        if builds_first {
            _ = (study.determinize(budget), study.unambiguous(budget));
        }
        _ = (study.functional(budget), study.twinned(budget), study.determinizable(budget));
        assert_eq!(properties.map(|it| study.method(it).unwrap().name()), ["square", "square", "twinning"]);
    }
    let (study, zero) = (tariff("pay up"), &Rational::ZERO);
    assert_eq!(study.settle_threshold(Comparison::Less, zero, budget).unwrap().method, Method::BestRun);
    assert_eq!(study.settle_inclusion(&tariff("leave"), budget).unwrap().method, Method::Product);
    assert_eq!(study.settle_equivalence(&tariff("pay up"), None, budget).unwrap().method, Method::Bisimulation);
}
