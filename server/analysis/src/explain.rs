//! The explanation of each diagnostic code, taken from the manual's page on diagnostics.

const PAGE: &str = include_str!(concat!("../", env!("CARGO_PKG_README")));

/// The manual's section on one diagnostic code.
pub struct Explanation {
    pub code: &'static str,
    /// The first sentence of `text`.
    pub summary: String,
    /// The whole section below its heading, in Markdown.
    pub text: &'static str,
}

/// Returns the explanation of every code, in the manual's order.
pub fn explanations() -> impl Iterator<Item = Explanation> {
    PAGE.split("\n### ").skip(1).filter_map(|section| {
        let (code, text) = section.split("\n## ").next()?.split_once('\n')?;
        let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let summary = format!("{}.", flowing.split(". ").next()?.trim_end_matches('.'));
        Some(Explanation { code: code.trim(), summary, text: text.trim() })
    })
}
