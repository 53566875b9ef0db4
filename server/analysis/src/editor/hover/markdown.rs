//! Turns prose into Markdown, in which the user's names are never taken for markup, whatever they contain.

/// Converts `text` to Markdown. Text in backticks becomes code, and everything else is escaped.
pub(super) fn prose(text: &str) -> String {
    // A name that contains a backtick upsets the pairing of backticks. Then none can be trusted, so all are escaped.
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
    // Markdown turns text with `://` or `www.` into a link, even without brackets.
    marked.collect::<String>().replace("://", "\\://").replace("www.", "www\\.")
}

pub(super) fn list(items: &[String]) -> String {
    Vec::from_iter(items.iter().map(|item| format!("- {}", prose(item)))).join("\n")
}

/// A Markdown table, whose heading is the first of `rows`.
pub(super) fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = String::new();
    for (number, cells) in rows.into_iter().enumerate() {
        // Editors give a table's columns no padding, so each cell but the last ends in an em space.
        let cells = Vec::from_iter(cells.iter().map(|cell| prose(&cell.replace('\n', " "))));
        text += &format!("| {} |\n", cells.join("&emsp; | "));
        if number == 0 {
            text += &format!("{}|\n", "|:--".repeat(cells.len()));
        }
    }
    text
}
