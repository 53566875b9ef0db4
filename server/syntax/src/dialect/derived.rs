//! The dialect of an automaton that an operator builds from other tools' machines. The result inherits its operands'
//! symbol tables, so that its labels are written with the numbers that the operands gave them.

use wfa_automata::{Measure, Operator};

use super::{Dialect, Kind, Tape};

impl Dialect {
    /// The dialect for the result of `operator`, given each operand's dialect and measure.
    ///
    /// Returns `None` if the result inherits no dialect, and is written like an automaton of a `.wfa` file. That
    /// happens when an operand that supplies labels has no dialect, or when the result's weights are not purely scores
    /// or purely costs.
    pub fn derived(operator: &Operator, operands: &[(Option<&Self>, &Measure)]) -> Option<Self> {
        let givers = if matches!(operator, Operator::Restrict | Operator::Except | Operator::Add) {
            &operands[..1]
        } else {
            operands
        };
        let tapes = |&(dialect, measure): &(Option<&Self>, &Measure)| {
            dialect.map(|it| [it.tapes[0].clone(), it.tapes[usize::from(measure.has_outputs())].clone()])
        };
        let (first, all) = (operands.first()?.0?, givers.iter().map(tapes).collect::<Option<Vec<_>>>()?);
        // A writer turns scores into costs by negating every weight. That is right only if all operands have scores and
        // the greatest value still counts, which `Min` and `Scale` do not guarantee.
        let has_scores = first.tool.has_scores();
        let is_alike = |(dialect, _): &(Option<&Self>, _)| dialect.is_some_and(|it| it.tool.has_scores()) == has_scores;
        if !operands.iter().all(is_alike) || (has_scores && matches!(operator, Operator::Scale(_) | Operator::Min)) {
            return None;
        }
        let tapes = match (operator, &all[..]) {
            (Operator::Compose, [[inputs, _], [_, outputs]]) | (Operator::Invert, [[outputs, inputs]]) => {
                [inputs.clone(), outputs.clone()]
            }
            (Operator::Input, [[tape, _]]) | (Operator::Output, [[_, tape]]) => [tape.clone(), tape.clone()],
            (_, [only]) => only.clone(),
            _ => [0, 1].map(|side| first.merged(Vec::from_iter(all.iter().map(|tapes| &tapes[side])))),
        };
        Some(Self::new(first.tool, Kind::Transducer, tapes))
    }

    /// Merges the operands' `tapes` for one side of the result. If all of them have bare numbers as labels, so does the
    /// result. Otherwise labels are matched by name and the result takes the first tape's table, to which a writer adds
    /// the names that the table lacks.
    fn merged(&self, tapes: Vec<&Tape>) -> Tape {
        let are_bare = tapes.iter().all(|tape| tape.is_numeric && tape.table.is_none());
        let is_windows_1252 = tapes.iter().any(|tape| tape.is_windows_1252);
        Tape { is_windows_1252, ..Tape::new(self.tool, are_bare, tapes[0].table.clone()) }
    }
}
