//! Writes a model for Graphviz.

use std::io::{self, Write};

use wfa_automata::Model;

use super::figure::{EdgeLabels, visible};

/// Writes a directed graph in the DOT language.
pub fn write_dot(name: &str, model: &Model, out: &mut impl Write) -> io::Result<()> {
    let labels = EdgeLabels::new(model);
    writeln!(out, "digraph {} {{\n  rankdir=LR\n  node [shape=box, style=rounded, width=0.5]", quoted(&[name]))?;
    for (state, name) in (0..).zip(model.states().iter()) {
        let rings = if labels.arrows(Some(state)).contains_key(&None) { ", peripheries=2" } else { "" };
        writeln!(out, "  {state} [label={}{rings}]", quoted(&[name]))?;
    }
    let outside = "[shape=point, style=invis, width=0]";
    for source in std::iter::once(None).chain((0..model.states().len() as u32).map(Some)) {
        for (target, lines) in labels.arrows(source) {
            let arrow = match (source, target) {
                (Some(source), Some(target)) => format!("{source} -> {target}"),
                (None, Some(state)) => format!("to{state} {outside}\n  to{state} -> {state}"),
                (Some(state), None) if lines != [""] => format!("from{state} {outside}\n  {state} -> from{state}"),
                _ => continue,
            };
            writeln!(out, "  {arrow} [label={}]", quoted(&lines))?;
        }
    }
    writeln!(out, "}}")
}

/// Joins `lines` into a quoted DOT string. Backslashes and `&` are escaped, because Graphviz interprets escapes and
/// entities in a label. A long string is cut into pieces joined by `+`, because Graphviz would refuse it whole.
fn quoted(lines: &[impl AsRef<str>]) -> String {
    const PIECE: usize = 2000;
    let mut text = String::from('"');
    let characters = lines.iter().flat_map(|line| std::iter::once('\n').chain(visible(line.as_ref()))).skip(1);
    for (count, character) in (1..).zip(characters) {
        match character {
            '\n' => text.push_str("\\n"),
            '"' | '\\' => text.extend(['\\', character]),
            '&' => text.push_str("&amp;"),
            _ => text.push(character),
        }
        text.push_str(if count % PIECE == 0 { "\" + \"" } else { "" });
    }
    text + "\""
}
