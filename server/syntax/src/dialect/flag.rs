//! The symbols that foma and HFST give a meaning of their own: flags and wildcards.

use super::tool::FlagRules;

/// The wildcard that stands on both sides of an arc, and copies any letter outside the machine's alphabet.
pub(crate) const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
/// The wildcard for any letter outside the machine's alphabet. An arc with this wildcard on both sides reads one
/// unknown letter and writes a different unknown letter.
pub(crate) const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";

pub(crate) fn is_wildcard(symbol: &str) -> bool {
    symbol == IDENTITY || symbol == UNKNOWN
}

/// Whether foma or HFST would take `symbol` for a flag or a wildcard.
pub(crate) fn is_special(symbol: &str) -> bool {
    is_wildcard(symbol) || [FlagRules::Foma, FlagRules::Hfst].into_iter().any(|it| Flag::parse(symbol, it).is_some())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    /// `@P.F.V@` sets F to V.
    Positive,
    /// `@N.F.V@` sets F to "anything but V".
    Negative,
    /// `@R.F.V@` passes if F is V, and `@R.F@` if F is set.
    Require,
    /// `@D.F.V@` fails if F is V, and `@D.F@` if F is set.
    Disallow,
    /// `@C.F@` unsets F.
    Clear,
    /// `@U.F.V@` sets F to V, but fails if the current setting of F rules V out.
    Unify,
    /// `@E.F.G@` passes if the features F and G have the same setting. Only foma has this operator.
    Equal,
}

/// A flag diacritic, such as `@P.CASE.GEN@`.
pub(crate) struct Flag<'a> {
    pub(crate) operator: Operator,
    pub(crate) feature: &'a str,
    pub(crate) value: Option<&'a str>,
}

impl<'a> Flag<'a> {
    /// Parses `symbol` as a flag. Returns `None` if a tool with these `rules` takes `symbol` for an ordinary symbol.
    pub(crate) fn parse(symbol: &'a str, rules: FlagRules) -> Option<Self> {
        let (operator, operands) = symbol.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
        let operator = match operator {
            "P" => Operator::Positive,
            "N" => Operator::Negative,
            "R" => Operator::Require,
            "D" => Operator::Disallow,
            "C" => Operator::Clear,
            "U" => Operator::Unify,
            "E" if rules == FlagRules::Foma => Operator::Equal,
            _ => return None,
        };
        let (feature, value) = operands.split_once('.').map_or((operands, None), |(name, value)| (name, Some(value)));
        let value = value.filter(|value| !value.is_empty() || rules == FlagRules::Foma);
        let is_well_formed = match (value, rules) {
            (None, _) => matches!(operator, Operator::Require | Operator::Disallow | Operator::Clear),
            (Some(value), FlagRules::Foma) => operator != Operator::Clear && !value.is_empty() && !value.contains('.'),
            (Some(_), FlagRules::Hfst) => true,
        };
        (is_well_formed && !feature.is_empty()).then_some(Self { operator, feature, value })
    }
}
