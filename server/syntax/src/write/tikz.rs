//! Writes a model for LaTeX.

use std::io::{self, Write};

use wfa_automata::{Model, State};

use super::figure::{EdgeLabels, visible};

/// Writes a `tikzpicture`, with states in columns by their distance from the start.
pub fn write_tikz(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (labels, places) = (EdgeLabels::new(model), places(model));
    writeln!(out, "% Needs \\usepackage{{tikz}} and \\usetikzlibrary{{automata}}.")?;
    writeln!(out, "\\begin{{tikzpicture}}[->, >=stealth, auto, x=3.2cm, y=1.3cm, every node/.style={{align=center}}]")?;
    let initial = labels.arrows(None);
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
                () if next_column != column + 1 || returns() => "[bend left=20]",
                () if row + places[target as usize].1 < 0 => "[swap]",
                () => "",
            };
            writeln!(out, "  \\path (s{source}) edge{shape} node {{{}}} (s{target});", text(&lines))?;
        }
    }
    writeln!(out, "\\end{{tikzpicture}}")
}

/// Each state's column, and its row counted from the middle. Unreachable states start columns of their own.
fn places(model: &Model) -> Vec<(usize, isize)> {
    let count = model.states().len();
    let (mut places, mut seen) = (vec![(0, 0); count], vec![false; count]);
    let mut targets = |edges: &mut dyn Iterator<Item = State>| -> Vec<State> {
        edges.filter(|&state| !std::mem::replace(&mut seen[state as usize], true)).collect()
    };
    let mut layer = targets(&mut model.initial_edges().iter().filter_map(|&id| model.edge(id).target()));
    let (mut column, mut others) = (0, 0..count as State);
    while !layer.is_empty() || !others.is_empty() {
        for (index, &state) in layer.iter().enumerate() {
            places[state as usize] = (column, layer.len() as isize - 1 - 2 * index as isize);
        }
        column += usize::from(!layer.is_empty());
        let leaving = layer.iter().flat_map(|&state| model.edges_from(state));
        layer = targets(&mut leaving.filter_map(|&id| model.edge(id).target()));
        if layer.is_empty() {
            layer = targets(&mut others.next().into_iter());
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
        // After `\\`, a bracket or a star would be an argument. A hyphen or a backtick could form a ligature.
        '[' | '*' | '-' | '`' => format!("{{{it}}}"),
        'ε' => r"$\varepsilon$".into(),
        '⊣' => r"$\dashv$".into(),
        '\u{FFFD}' => "?".into(),
        _ => it.into(),
    };
    lines.iter().map(|line| visible(line.as_ref()).map(escaped).collect::<String>()).collect::<Vec<_>>().join(r"\\")
}
