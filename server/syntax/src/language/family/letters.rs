//! How a declaration stands for a letter with all its arguments.

/// Follows a letter's name in a declaration that covers all its arguments.
pub(crate) const ANY_ARGUMENTS: &str = "(…)";

/// Whether the `declared` entry, such as `ask(1)` or `ask(…)`, stands for the letter `name`.
pub(crate) fn covers(declared: &str, name: &str) -> bool {
    let arguments = declared.strip_suffix(ANY_ARGUMENTS).and_then(|head| name.strip_prefix(head));
    declared == name || arguments.is_some_and(|it| it.starts_with('(') && it.ends_with(')'))
}
