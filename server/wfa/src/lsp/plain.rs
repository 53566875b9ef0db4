//! Converts the Markdown of hovers to plain text, for clients that prefer plain text.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Converts `markdown` to plain text. Code keeps its backticks, as in diagnostics, and a table's columns are lined up.
pub(super) fn text(markdown: &str) -> String {
    let (mut text, mut cell_start) = (String::new(), 0);
    let mut rows = Vec::<Vec<String>>::new();
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Text(words) | Event::InlineHtml(words) | Event::Html(words) => text += &words,
            Event::Code(code) => text += &format!("`{code}`"),
            Event::SoftBreak => text += " ",
            Event::Start(Tag::Item) => text += "- ",
            Event::HardBreak | Event::End(TagEnd::Item | TagEnd::List(_) | TagEnd::CodeBlock) => text += "\n",
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_)) => text += "\n\n",
            Event::Start(Tag::TableHead | Tag::TableRow) => rows.push(Vec::new()),
            Event::Start(Tag::TableCell) => cell_start = text.len(),
            Event::End(TagEnd::TableCell) => {
                if let Some(row) = rows.last_mut() {
                    row.push(text.split_off(cell_start).trim().into());
                }
            }
            Event::End(TagEnd::Table) => text += &table(&std::mem::take(&mut rows)),
            _ => {}
        }
    }
    text.trim_end().into()
}

fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|it| it.chars().count()).max();
    let widths = Vec::from_iter((0..).map_while(width));
    let line = |row: &Vec<String>| {
        let padded = |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count());
        format!("{}\n", row.iter().zip(&widths).map(padded).collect::<String>().trim_end())
    };
    rows.iter().map(line).collect::<String>() + "\n"
}
