//! Edits that change or remove single edges, and keep the meaning of the other edges on the same line.

use wfa_automata::{EdgeId, Measure};

use super::Document;
use crate::language::automaton::Automaton;
use crate::language::parse::{Item, Line};
use crate::text::span::{Edit, Span};
use crate::text::token::extent;

impl Document {
    /// The edit that gives `weight` to the edge written at the span `edge`. Other edges that shared the old weight, as
    /// `a` and `b` do in `a, b | 1`, keep the old weight.
    pub fn reweigh(&self, edge: Span, weight: &str) -> Option<Edit> {
        if let Some(dialect) = self.dialect_at(edge.start) {
            return dialect.reweigh(&self.text, edge, weight);
        }
        let (line, items, index) = self.item(edge)?;
        let lends = index > 0 && items[index - 1].borrows;
        if !(items[index].weight.is_empty() || lends || items[index].borrows) {
            return Some(Edit::new(extent(items[index].weight).shifted(line.start), weight));
        }
        let neutral = match self.automaton_at(edge.start)?.measure.as_ref()? {
            Measure::Sum | Measure::Avg | Measure::Dsum(_) | Measure::Mod(_) => "0",
            Measure::Ratio => "(0, 0)",
            Measure::Word => "eps",
            Measure::WordSum => "(eps, 0)",
        };
        let mut entries: Vec<_> = items.iter().map(|item| entry(&line, item, neutral)).collect();
        entries[index].1 = weight;
        Some(Edit::new(list_span(&line, &items), list(&entries)))
    }

    /// The edits that remove from `automaton` each edge for which `doomed` is true. Comments are kept. There are no
    /// edits if `automaton` has no model.
    pub fn remove_edges(&self, automaton: &Automaton, doomed: impl Fn(EdgeId) -> bool) -> Vec<Edit> {
        let mut ids = 0..;
        let lines = self.lines(automaton.block).filter(|line| automaton.model.is_some() && line.statement.has_edges());
        let edits = lines.filter_map(|line| {
            let items: Vec<_> = line.items().collect();
            let kept = items.iter().zip(&mut ids).filter(|&(_, id)| !doomed(id));
            let kept: Vec<_> = kept.map(|(item, _)| entry(&line, item, "")).collect();
            match (kept.len(), line.comment) {
                (count, _) if count == items.len() => None,
                (0, None) => Some(Edit::new(Span::new(line.start, line.next), "")),
                (0, Some(comment)) => Some(Edit::new(Span::new(line.span().start, line.place(comment).start), "")),
                _ => Some(Edit::new(list_span(&line, &items), list(&kept))),
            }
        });
        edits.collect()
    }

    /// Finds the edge written at the span `edge`. Returns its line, all the items of that line, and the index of its
    /// item.
    fn item(&self, edge: Span) -> Option<(Line<'_>, Vec<Item<'_>>, usize)> {
        let line = self
            .line(edge.start)
            .filter(|line| line.statement.has_edges() && !line.faulty && self.reparsed(line).is_none())?;
        let items: Vec<_> = line.items().collect();
        let index = items.iter().position(|item| line.start + item.span().end == edge.end)?;
        Some((line, items, index))
    }
}

fn entry<'a>(line: &Line<'a>, item: &Item<'_>, otherwise: &'a str) -> (&'a str, &'a str) {
    let weight = if item.weight.is_empty() { otherwise } else { &line.text[extent(item.weight).range()] };
    (item.name.text(line.text), weight)
}

fn list_span(line: &Line<'_>, items: &[Item<'_>]) -> Span {
    Span::new(line.place(items[0].name).start, line.span().end)
}

fn list(entries: &[(&str, &str)]) -> String {
    let groups = entries.chunk_by(|left, right| left.1 == right.1).map(|group| {
        let names = group.iter().map(|entry| entry.0).collect::<Vec<_>>().join(", ");
        if group[0].1.is_empty() { names } else { format!("{names} | {}", group[0].1) }
    });
    groups.collect::<Vec<_>>().join(", ")
}
