//! The labels of an automaton that is built from other tools' machines, so that it is written with their numbers.

use wfa_automata::{Measure, Operator};

use super::{Dialect, Kind, Tape};

impl Dialect {
    /// For the result of `operator`, given each operand's dialect and measure. `None` if its labels are our own.
    pub fn derived(operator: &Operator, operands: &[(Option<&Self>, &Measure)]) -> Option<Self> {
        let givers = if matches!(operator, Operator::Restrict | Operator::Add) { &operands[..1] } else { operands };
        let tapes = |&(dialect, measure): &(Option<&Self>, &Measure)| {
            dialect.map(|it| [it.tapes[0].clone(), it.tapes[usize::from(measure.has_outputs())].clone()])
        };
        let (first, all) = (operands.first()?.0?, givers.iter().map(tapes).collect::<Option<Vec<_>>>()?);
        // Scores become costs on the way out, which is right only if they are all that there is.
        let has_scores = first.tool.has_scores();
        let is_alike = |(dialect, _): &(Option<&Self>, _)| dialect.is_some_and(|it| it.tool.has_scores()) == has_scores;
        if !operands.iter().all(is_alike) || (has_scores && matches!(operator, Operator::Scale(_) | Operator::Min)) {
            return None;
        }
        let tapes = match (operator, &all[..]) {
            (Operator::Compose, [[inputs, _], [_, outputs]]) | (Operator::Invert, [[outputs, inputs]]) => {
                [inputs.clone(), outputs.clone()]
            }
            (_, [only]) => only.clone(),
            _ => [0, 1].map(|side| first.merged(Vec::from_iter(all.iter().map(|tapes| &tapes[side])))),
        };
        Some(Self::new(first.tool, Kind::Transducer, tapes))
    }

    /// Bare numbers stay. Otherwise labels go by name, and the first tape's table takes in those that it lacks.
    fn merged(&self, tapes: Vec<&Tape>) -> Tape {
        let are_bare = tapes.iter().all(|tape| tape.is_numeric && tape.table.is_none());
        let is_windows_1252 = tapes.iter().any(|tape| tape.is_windows_1252);
        Tape { is_windows_1252, ..Tape::new(self.tool, are_bare, tapes[0].table.clone()) }
    }
}
