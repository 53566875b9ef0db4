//! What each diagnostic's code means, from the manual's page.

const PAGE: &str = include_str!(concat!("../", env!("CARGO_PKG_README")));

/// One section of the page.
pub struct Explanation {
    pub code: &'static str,
    /// Its first sentence.
    pub summary: String,
    /// All of it, in Markdown.
    pub text: &'static str,
}

/// Every code, in the manual's order.
pub fn explanations() -> impl Iterator<Item = Explanation> {
    PAGE.split("\n### ").skip(1).filter_map(|section| {
        let (code, text) = section.split("\n## ").next()?.split_once('\n')?;
        let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let summary = format!("{}.", flowing.split(". ").next()?.trim_end_matches('.'));
        Some(Explanation { code: code.trim(), summary, text: text.trim() })
    })
}
