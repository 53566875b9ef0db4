//! Realizability, against plain enumeration of plays.

mod examples;
mod oracle;
mod properties;
mod referee;
mod values;

use std::sync::Arc;

use wfa_automata::{
    Budget, Combine, Comparison, Edge, Measure, Model, ModelBuilder, Rational, Spoiler, Strategy, Study, Verdict,
    Weight,
};

const COMPARISONS: [Comparison; 4] = [Comparison::Less, Comparison::AtMost, Comparison::AtLeast, Comparison::Greater];

#[derive(Clone, Debug)]
struct Game {
    model: Arc<Model>,
    inputs: Vec<String>,
    outputs: Vec<String>,
    comparison: Comparison,
    bound: Rational,
}

impl Game {
    /// Each line is `source letter target weight [cost]`. `-` stands for no state or no letter.
    fn new(measure: Measure, combine: Combine, inputs: &str, outputs: &str, lines: &str) -> Self {
        let mut builder = ModelBuilder::new(measure).unwrap();
        builder.combine = combine;
        for line in lines.split([';', '\n']).filter(|line| !line.trim().is_empty()) {
            let fields: Vec<&str> = line.split_whitespace().collect();
            let given = |index: usize| Some(fields[index]).filter(|&field| field != "-");
            let [source, target] = [0, 2].map(|index| given(index).map(|name| builder.states.intern(name)));
            let edge = match (source, target) {
                (Some(source), Some(target)) => {
                    Edge::transition(source, given(1).map(|name| builder.letters.intern(name)), target)
                }
                (Some(state), None) => Edge::accepting(state),
                (None, state) => Edge::initial(state.unwrap()),
            };
            let weight = match fields.get(4) {
                Some(cost) => Weight::Ratio(number(fields[3]), number(cost)),
                None => Weight::Number(number(fields[3])),
            };
            builder.add(edge, weight).unwrap();
        }
        let names = |list: &str| list.split_whitespace().map(String::from).collect();
        let (comparison, bound) = (Comparison::Greater, Rational::ZERO);
        Self { model: Arc::new(builder.finish()), inputs: names(inputs), outputs: names(outputs), comparison, bound }
    }

    fn asking(&self, comparison: Comparison, bound: &str) -> Self {
        Self { comparison, bound: number(bound), ..self.clone() }
    }

    fn solve_within(&self, budget: &Budget) -> Verdict<Strategy, Spoiler> {
        Study::new(self.model.clone()).realizable(&self.inputs, &self.outputs, self.comparison, &self.bound, budget)
    }

    fn solve(&self) -> Verdict<Strategy, Spoiler> {
        self.solve_within(&Budget::unlimited())
    }
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}
