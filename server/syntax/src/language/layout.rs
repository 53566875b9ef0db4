//! The layout that the printer and the formatter share.

use unicode_width::UnicodeWidthStr;

pub(crate) const INDENT: &str = "  ";

/// One line of transitions, split into the cells that are aligned in columns.
pub(crate) struct Row<'a> {
    pub(crate) source: &'a str,
    pub(crate) target: &'a str,
    /// The letters before the first bar.
    pub(crate) letters: &'a str,
    /// The text after the first bar, which is empty if the line has no bar.
    pub(crate) rest: &'a str,
}

/// The widths of the `source`, `target` and `letters` columns in a group of consecutive transition lines.
#[derive(Default)]
pub(crate) struct Columns([usize; 3]);

impl Columns {
    /// A cell wider than this does not widen its column, so that one long name does not push every other line to the
    /// right.
    const WIDEST: usize = 24;

    pub(crate) fn fit(&mut self, row: &Row<'_>) {
        let letters = if row.rest.is_empty() { "" } else { row.letters };
        for (column, cell) in self.0.iter_mut().zip([row.source, row.target, letters]) {
            *column = Some(width(cell)).filter(|&width| width <= Self::WIDEST).unwrap_or(0).max(*column);
        }
    }

    pub(crate) fn write(&self, row: &Row<'_>, line: &mut String) {
        pad(line, row.source, self.0[0]);
        line.push_str(" -> ");
        pad(line, row.target, self.0[1]);
        line.push_str(" : ");
        if row.rest.is_empty() {
            line.push_str(row.letters);
        } else {
            pad(line, row.letters, self.0[2]);
            line.extend([" | ", row.rest]);
        }
    }
}

/// The width of `text` in terminal cells.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// Appends `cell` to `line`, padded with spaces to the width `column`.
pub(crate) fn pad(line: &mut String, cell: &str, column: usize) {
    line.push_str(cell);
    line.extend(std::iter::repeat_n(' ', column.saturating_sub(width(cell))));
}
