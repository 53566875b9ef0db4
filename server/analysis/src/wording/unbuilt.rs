//! Explains why an operator cannot build an automaton with the values that the operator promises.

use wfa_automata::{Combine, Inapplicable, Measure, Misfit, Operator};
use wfa_syntax::{Notation, Style, notation};

use super::obstacle::obstacle;
use super::strategy::dead_end;
use super::witness::word;
use crate::verdicts::{Hindrance, Misapplied, PartName, Unbuilt};

/// The message for an automaton that could not be built. Any witness in the message is written in `style`.
pub(crate) fn unbuilt(failure: &Unbuilt, style: Style) -> String {
    match failure {
        Unbuilt::Operation(failure) => misapplied(failure, style),
        Unbuilt::Family(fault) => super::family::fault(fault),
    }
}

fn misapplied(failure: &Misapplied, style: Style) -> String {
    let (keyword, name) = (failure.operator.keyword(), |place: usize| cited(&failure.parts[place].0));
    let notation = |place: usize| Notation::new(failure.meanings[place].model(), style);
    let keeps = |place: usize| match failure.meanings[place].model().combine() {
        Combine::Max => ["greatest", "least"],
        Combine::Min => ["least", "greatest"],
    };
    match &failure.hindrance {
        Hindrance::Inapplicable(Inapplicable::Misfit(why)) => misfit(failure, *why),
        &Hindrance::Inapplicable(Inapplicable::NoValues(place)) => {
            format!(
                "In {}, an ε-cycle improves the value without bound, so there are no values to build on.",
                name(place)
            )
        }
        Hindrance::Inapplicable(Inapplicable::Overruled(place, runs)) => {
            let (notation, [own, other]) = (notation(*place), keeps(*place));
            let [first, second] = runs.values.each_ref().map(|value| notation.value(value));
            format!(
                "`{keyword}` would keep the {other} of a word's runs, but {} keeps the {own}: {} has runs worth {first} and \
                 {second} there.\nA deterministic form has no runs to choose among, so `determinize(…)` around it may help.",
                name(*place),
                word(notation, &runs.word),
            )
        }
        &Hindrance::Inapplicable(Inapplicable::Opposed([one, other])) => format!(
            "`{keyword}` needs one `combine`, but {} keeps the {} of a word's runs, and {} the {}.",
            name(one),
            keeps(one)[0],
            name(other),
            keeps(other)[0]
        ),
        Hindrance::Inapplicable(Inapplicable::WeightedEmptyRun) => format!(
            "`star` would repeat for ever the weight that {} has on the empty word, which `{}` cannot hold.",
            name(0),
            failure.parts[0].1
        ),
        Hindrance::Inapplicable(Inapplicable::NoForm(why)) => {
            let kind = if matches!(failure.operator, Operator::Determinize | Operator::Minimize) {
                "deterministic"
            } else {
                "unambiguous"
            };
            format!("There is no {kind} form of {}. {}", name(0), obstacle(notation(0), why))
        }
        Hindrance::Inapplicable(Inapplicable::NoStrategy(spoiler)) => format!(
            "The controller has no strategy in {}: the environment can force a play that no accepted word goes on from.{}",
            name(0),
            dead_end(notation(0), spoiler)
        ),
        Hindrance::Inapplicable(_) => format!("`{keyword}` does not apply here."),
        &Hindrance::AddsRuns(place) => format!(
            "The runs of {} add up in the log semiring, and wfa does not add runs.\nTo keep the least of them instead, use \
             `fstmap --map_type=to_std`.",
            name(place)
        ),
        Hindrance::BareNumbers(places) => {
            let [bare, named] = places.map(name);
            numbers_against_names([&bare, &named])
        }
        Hindrance::Wildcards if failure.operator == Operator::Input => format!(
            "The result of `input` would need wildcards, which only foma's and HFST's text can hold.\nAfter `in`, write {} \
             itself: only the words that it reads count there.",
            name(0)
        ),
        Hindrance::Wildcards => format!(
            "The result of `{keyword}` would need wildcards, which only foma's and HFST's text can hold.\nCompose a machine \
             without wildcards with the rule, or restrict the rule to the words of one."
        ),
    }
}

/// The message for two automata whose labels never match, because `bare` has only numbers for labels, while `named` has
/// names from a symbol table.
pub(crate) fn numbers_against_names([bare, named]: [&str; 2]) -> String {
    format!(
        "The labels of {bare} are numbers, and those of {named} have names, so they never match.\nTo name the numbers, use \
         `--isymbols` and `--osymbols`, or in an import `with isymbols \"FILE\", osymbols \"FILE\"`."
    )
}

pub(super) fn cited(name: &PartName) -> String {
    match name {
        PartName::Named(name) => notation::name(name).into(),
        PartName::Operation(keyword) => format!("`{keyword}(…)`"),
        PartName::Pattern => "the pattern".into(),
    }
}

fn misfit(Misapplied { operator, parts, .. }: &Misapplied, why: Misfit) -> String {
    let (keyword, measure) = (operator.keyword(), &parts[0].1);
    let has = |place: usize| format!("{} has `{}`", cited(&parts[place].0), parts[place].1);
    match why {
        Misfit::Differs(other) => {
            let has_pattern = [0, other].iter().any(|&place| matches!(parts[place].0, PartName::Pattern));
            let hint = if has_pattern {
                "\nA pattern takes its measure from the header, as in `automaton A: avg = …`."
            } else {
                ""
            };
            format!("`{keyword}` needs one measure, but {} and {}.{hint}", has(0), has(other))
        }
        Misfit::Unordered => {
            format!(
                "Values under `{measure}` have no order, so there is no `{keyword}` of them. `union` keeps all runs."
            )
        }
        Misfit::NoSums if *measure == Measure::Ratio => {
            "The sum of two ratios is no ratio of totals, so `add` does not work under `ratio`.".into()
        }
        Misfit::NoSums => format!("`add` is for numbers, and under `{measure}` a word has an output."),
        Misfit::SimultaneousOutputs => format!(
            "`sync` is for numbers. Under `{measure}`, nothing says in which order parts that move together write their outputs."
        ),
        Misfit::NoNumbers if matches!(operator, Operator::Shift(_)) => {
            format!("Under `{measure}` there is no number to add to.")
        }
        Misfit::Fraction if matches!(operator, Operator::Shift(_)) => {
            format!("Under `{measure}` only an integer can be added.")
        }
        Misfit::NoNumbers => format!("Under `{measure}` there is no number to scale."),
        Misfit::Fraction => format!("Under `{measure}` a factor must be an integer."),
        Misfit::NoLongRun => format!("`{keyword}` is for the long run, which needs `avg` or `ratio`, but {}.", has(0)),
        Misfit::Discounted => {
            format!(
                "`reverse` does not work under `{measure}`: each weight's discount would depend on the letters after it."
            )
        }
        Misfit::NoTransducer(0) => {
            format!("`{keyword}` needs a transducer, under `word` or `(word, sum)`, but {}.", has(0))
        }
        Misfit::NoTransducer(place) => {
            format!("`{keyword}` needs a transducer or a `sum` acceptor in second place, but {}.", has(place))
        }
        _ => format!("`{keyword}` does not take these operands."),
    }
}
