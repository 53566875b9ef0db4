//! Writes a model for LaTeX.

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use wfa_automata::{Model, State};

use super::figure::{EdgeLabels, visible};

/// Writes a `tikzpicture`, with states in columns by their distance from the start.
pub fn write_tikz(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (labels, places) = (EdgeLabels::new(model), places(model));
    writeln!(out, "% Needs \\usepackage{{tikz}} and \\usetikzlibrary{{automata}}.")?;
    writeln!(out, "\\begin{{tikzpicture}}[->, >=stealth, auto, x=3.2cm, y=1.3cm, every node/.style={{align=center}}]")?;
    let (initial, taken) = (labels.arrows(None), FxHashSet::from_iter(&places));
    for (state, name) in (0..).zip(model.states().iter()) {
        let mut options = String::from("state");
        if let Some(lines) = initial.get(&Some(state)) {
            options += &format!(", initial, initial text={{{}}}", text(lines));
        }
        match labels.arrows(Some(state)).get(&None) {
            Some(lines) if lines != &[""] => {
                options += &format!(", accepting, accepting by arrow, accepting text={{{}}}", text(lines));
            }
            Some(_) => options += ", accepting",
            None => {}
        }
        let (column, row) = places[state as usize];
        writeln!(out, "  \\node[{options}] (s{state}) at ({column}, {row}) {{{}}};", text(&[name]))?;
    }
    for source in 0..model.states().len() as State {
        for (target, lines) in labels.arrows(Some(source)) {
            let Some(target) = target else { continue };
            let ((column, row), (next_column, _)) = (places[source as usize], places[target as usize]);
            let returns = || model.edges_from(target).iter().any(|&id| model.edge(id).target() == Some(source));
            let shape = match () {
                () if source == target => ["[loop above]", "[loop below]"][usize::from(row < 0)],
                () if next_column <= column || returns() => "[bend left=20]",
                () if next_column > column + 1 && taken.contains(&(column + 1, row)) => "[bend left=30]",
                () if row + places[target as usize].1 < 0 => "[swap]",
                () => "",
            };
            writeln!(out, "  \\path (s{source}) edge{shape} node {{{}}} (s{target});", text(&lines))?;
        }
    }
    writeln!(out, "\\end{{tikzpicture}}")
}

/// The column and the row of each state, with rows counted from the middle. Columns follow the distance from the
/// initial states. Unreachable states come after the reachable ones, and states with no outgoing transition come last.
fn places(model: &Model) -> Vec<(usize, isize)> {
    let all = 0..model.states().len() as State;
    let is_end = |&state: &State| model.edges_from(state).iter().all(|&id| model.edge(id).target().is_none());
    let (mut seen, mut columns) = (Vec::from_iter(all.clone().map(|state| is_end(&state))), Vec::new());
    let mut unseen = |states: &mut dyn Iterator<Item = State>| -> Vec<State> {
        states.filter(|&state| !std::mem::replace(&mut seen[state as usize], true)).collect()
    };
    let initial = model.initial_edges().iter().filter_map(|&id| model.edge(id).target()).collect();
    for roots in [initial].into_iter().chain(all.clone().map(|state| vec![state])) {
        let mut column = unseen(&mut Vec::into_iter(roots));
        while !column.is_empty() {
            let leaving = column.iter().flat_map(|&state| model.edges_from(state));
            let next = unseen(&mut leaving.filter_map(|&id| model.edge(id).target()));
            columns.push(std::mem::replace(&mut column, next));
        }
    }
    columns.push(all.filter(is_end).collect());
    let mut places = vec![(0, 0); model.states().len()];
    for (column, states) in columns.iter().enumerate() {
        for (index, &state) in states.iter().enumerate() {
            places[state as usize] = (column, states.len() as isize - 1 - 2 * index as isize);
        }
    }
    places
}

fn text(lines: &[impl AsRef<str>]) -> String {
    let escaped = |it: char| match it {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{it}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '"' => r"\texttt{\char34}".into(),
        '<' | '>' | '|' => format!("${it}$"),
        // Braces keep `[` and `*` from being read as arguments of a preceding `\\`, and keep a hyphen or a backtick
        // from forming a ligature.
        '[' | '*' | '-' | '`' => format!("{{{it}}}"),
        'ε' => r"$\varepsilon$".into(),
        '⊣' => r"$\dashv$".into(),
        '\u{FFFD}' => "?".into(),
        _ => it.into(),
    };
    lines.iter().map(|line| visible(line.as_ref()).map(escaped).collect::<String>()).collect::<Vec<_>>().join(r"\\")
}
