//! Updates an automaton after an edit to the weight of one arc, without reading the other lines again.
//!
//! How AT&T text is read depends on the whole text, so this shortcut is taken only where no weight can affect that
//! decision. After any other edit, the whole text is read again.

use std::sync::Arc;

use wfa_automata::{Measure, Rational};

use super::tool::Evidence;
use crate::dialect::fields::Fields;
use crate::dialect::{Dialect, Kind, Leeway, Tool};
use crate::language::automaton::{Automaton, SourceMap};
use crate::text::limits::MAX_LINE_BYTES;
use crate::text::span::{Span, common_prefix, first_line, line_at};

impl Evidence<'_> {
    /// Decides which edits of weights are certain to leave the tool, the kind and the labels unchanged, and to cause no
    /// new warning.
    ///
    /// An edit of a weight can change the survey in only two ways. First, it can turn an arc of four columns into an
    /// arc of five. That is one more sign of a transducer and one less of foma, and it causes a warning about arcs
    /// whose output looks like a weight. Second, it can change how many weights have six decimals. Both changes matter
    /// if every line has a weight, which is a sign of HFST.
    pub(super) fn leeway(&self, tool: Tool, kind: Kind) -> Leeway {
        let survey = self.survey;
        let is_plain = (tool, kind) == (Tool::OpenFst, Kind::Transducer)
            && survey.lattice_weights.count == 0
            && survey.minus_one_targets.is_empty()
            && survey.arcs[2].count + survey.last.symbols.count > 0
            && (self.has_tables[1] || survey.last.fractions.count == 0);
        match is_plain {
            true if survey.weighted_finals < survey.finals.len() => Leeway::NewWeights,
            true if self.is_evidently_openfst() => Leeway::ChangedWeights,
            _ => Leeway::None,
        }
    }
}

/// Returns the automaton that reading `new` would give, if `new` differs from `old` only in an arc's weight that the
/// dialect's [`Leeway`] covers. Otherwise returns `None`. `automaton` must be the only automaton of `old`, and must
/// have been read without a problem.
pub(crate) fn reweighed(automaton: &Automaton, old: &str, new: &str) -> Option<Automaton> {
    let dialect = automaton.dialect().filter(|dialect| dialect.leeway != Leeway::None)?;
    let model = automaton.model.as_ref().filter(|model| *model.measure() == Measure::WordSum)?;
    let [old_line, new_line] = changed_line(old, new)?;
    let [before, after] = [regular_fields(old, old_line)?, regular_fields(new, new_line)?];
    let head = Span::new(old_line.start, before.all()[3].end).range();
    let is_weight_edit = after.all().len() == 5
        && (before.all().len() == 5 || dialect.leeway == Leeway::NewWeights)
        && before.all()[..4] == after.all()[..4]
        && old[head.clone()] == new[head]
        && (before.tabs == 0) == (after.tabs == 0);
    let written = &new[after.all().get(4).filter(|_| is_weight_edit)?.range()];
    // Exponents count towards a limit for the whole automaton, so a weight with an exponent needs a full reading.
    let number: Rational = written.parse().ok().filter(|_| !written.contains(['e', 'E']))?;

    let map = &automaton.map;
    let id = map.edges_in(old_line).find(|&id| map.edge(id) == before.extent())?;
    let is_same = model.number(id) == Some(&number);
    let model = if is_same { model.clone() } else { Arc::new(model.with_number(id, number)?) };
    let moved = |at: u32| if at >= old_line.end { at - old_line.end + new_line.end } else { at };
    let shifted =
        |span: Span| if span.start >= old_line.end { Span::new(moved(span.start), moved(span.end)) } else { span };
    let mut edges = Vec::from_iter((0..model.edges().len() as u32).map(|id| shifted(map.edge(id))));
    edges[id as usize] = after.extent();
    let mut map =
        SourceMap::new(edges, (0..model.states().len() as u32).map(|state| shifted(map.state(state))).collect());
    map.dialect = Some(if dialect.may_be_foma {
        Arc::new(Dialect { may_be_foma: false, ..(**dialect).clone() })
    } else {
        dialect.clone()
    });
    let block = Span::new(automaton.block.start, moved(automaton.block.end));
    let header = first_line(new, block);
    Some(Automaton { name_span: header, header, block, model: Some(model), map, ..automaton.clone() })
}

/// The line of `old` and the line of `new` in which the texts differ, or `None` if the difference goes beyond one line.
fn changed_line(old: &str, new: &str) -> Option<[Span; 2]> {
    let prefix = common_prefix(old.as_bytes(), new.as_bytes());
    let [old_line, new_line] = [old, new].map(|text| line_at(text, prefix as u32));
    let is_all = old_line.start == new_line.start && old[old_line.end as usize..] == new[new_line.end as usize..];
    is_all.then_some([old_line, new_line])
}

/// The fields of `line`, if it has four or five and they are separated either by spaces only or by single tabs only.
fn regular_fields(text: &str, line: Span) -> Option<Fields> {
    let fields = Fields::by_blanks(text, line);
    let count = fields.all().len();
    let is_regular = fields.tabs == 0 || (!fields.has_space && fields.tabs + 1 == count);
    (is_regular && matches!(count, 4 | 5) && line.len() as usize <= MAX_LINE_BYTES).then_some(fields)
}
