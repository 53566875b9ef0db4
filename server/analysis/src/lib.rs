//! Files to cached verdicts to diagnostics, hovers and actions.
