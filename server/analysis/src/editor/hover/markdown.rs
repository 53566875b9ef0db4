//! Prose as Markdown, in which names stay text whatever they contain.

/// What stands in backticks becomes code, and everything else is escaped.
pub(super) fn prose(text: &str) -> String {
    // A name with a backtick of its own leaves them unpaired, and then none can be trusted.
    let is_paired = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
    let part = |(index, part): (usize, &str)| match index % 2 {
        1 if !part.contains(['|', '\n']) => format!("`{part}`"),
        1 => escaped(&format!("`{part}`")),
        _ => escaped(part),
    };
    let marked = if is_paired { text.split('`').enumerate().map(part).collect() } else { escaped(text) };
    marked.replace('\n', "\n\n")
}

fn escaped(text: &str) -> String {
    let marked = text.chars().flat_map(|it| "\\`*_[]<>|&~$#!@".contains(it).then_some('\\').into_iter().chain([it]));
    // Markdown makes links of these without any brackets.
    marked.collect::<String>().replace("://", "\\://").replace("www.", "www\\.")
}

pub(super) fn list(items: &[String]) -> String {
    Vec::from_iter(items.iter().map(|item| format!("- {}", prose(item)))).join("\n")
}

/// The first row is the heading.
pub(super) fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = String::new();
    for (number, cells) in rows.into_iter().enumerate() {
        // Editors give a table's columns no padding, so each cell but the last brings its own.
        let cells = Vec::from_iter(cells.iter().map(|cell| prose(&cell.replace('\n', " "))));
        text += &format!("| {} |\n", cells.join("&emsp; | "));
        if number == 0 {
            text += &format!("{}|\n", "|:--".repeat(cells.len()));
        }
    }
    text
}
