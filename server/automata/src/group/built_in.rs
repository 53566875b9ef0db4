//! The groups behind the measures.

use std::cmp::Ordering;

use super::{Group, GroupKind};
use crate::{Combine, Phrase, Rational, Weight};

/// A group whose elements can be written as a model's weights.
pub(crate) trait Weighs: Group<Element: Send + Sync> + Send + Sync + 'static {
    fn weight(&self, element: &Self::Element) -> Weight;
}

/// Rationals under addition, perhaps discounted.
#[derive(Clone)]
pub(crate) struct Numbers {
    /// What the model's weights were multiplied by, to make them whole.
    pub(crate) scale: Rational,
    /// 1/λ.
    pub(crate) growth: Option<Rational>,
    /// Which number determinization puts out.
    pub(crate) common: Combine,
    /// Which of two runs to keep, if they can be combined.
    pub(crate) combine: Option<Combine>,
}

impl Group for Numbers {
    type Element = Rational;

    fn identity(&self) -> Rational {
        Rational::ZERO
    }

    #[inline]
    fn multiply(&self, left: &Rational, right: &Rational) -> Rational {
        left + right
    }

    fn inverse(&self, element: &Rational) -> Rational {
        -element
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    #[inline]
    fn divide(&self, left: &Rational, right: &Rational) -> Rational {
        right - left
    }

    #[inline]
    fn extend(&self, owed: &Rational, weight: &Rational) -> Rational {
        match &self.growth {
            Some(growth) if !owed.is_zero() => owed * growth + weight,
            _ => owed + weight,
        }
    }

    #[inline]
    fn common_part(&self, left: &Rational, right: &Rational) -> Rational {
        if self.common.rank(left, right).is_ge() { left } else { right }.clone()
    }

    #[inline]
    fn prefer(&self, left: &Rational, right: &Rational) -> Option<Ordering> {
        self.combine.map(|combine| combine.rank(left, right))
    }

    /// A discounted loop fixes exactly one delay, so two different ones show every drift.
    fn enough_delays(&self) -> Option<usize> {
        Some(if self.growth.is_some() { 2 } else { 1 })
    }

    #[inline]
    fn extra_work(&self, element: &Rational) -> u64 {
        element.extra_work()
    }
}

impl Weighs for Numbers {
    #[inline]
    fn weight(&self, element: &Rational) -> Weight {
        Weight::Number(element / &self.scale)
    }
}

/// Integers modulo this number.
pub(crate) struct Residues(pub(crate) Rational);

impl Group for Residues {
    type Element = Rational;

    fn identity(&self) -> Rational {
        Rational::ZERO
    }

    fn multiply(&self, left: &Rational, right: &Rational) -> Rational {
        (left + right).modulo(&self.0)
    }

    fn inverse(&self, element: &Rational) -> Rational {
        (-element).modulo(&self.0)
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Finite
    }

    fn enough_delays(&self) -> Option<usize> {
        Some(1)
    }

    fn extra_work(&self, element: &Rational) -> u64 {
        element.extra_work()
    }
}

impl Weighs for Residues {
    fn weight(&self, element: &Rational) -> Weight {
        Weight::Number(element.clone())
    }
}

/// The free group over output symbols.
#[derive(Clone, Copy)]
pub(crate) struct Outputs;

impl Group for Outputs {
    type Element = Phrase;

    fn identity(&self) -> Phrase {
        Phrase::default()
    }

    #[inline]
    fn multiply(&self, left: &Phrase, right: &Phrase) -> Phrase {
        let mut product = left.clone();
        product.append(right);
        product
    }

    fn inverse(&self, element: &Phrase) -> Phrase {
        element.inverse()
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    /// The longest common prefix, so that no inverse is ever written.
    fn common_part(&self, left: &Phrase, right: &Phrase) -> Phrase {
        left.common_prefix(right)
    }

    /// A loop that fixes d₀ and d₁ commutes with d₀⁻¹d₁, and in a free group commuting is transitive.
    fn is_implied(&self, kept: &[&Phrase], delay: &Phrase) -> bool {
        let [first, second, ..] = kept else { return kept.contains(&delay) };
        let (known, new) = (self.divide(first, second), self.divide(first, delay));
        self.multiply(&known, &new) == self.multiply(&new, &known)
    }

    fn enough_delays(&self) -> Option<usize> {
        Some(3)
    }

    fn extra_work(&self, element: &Phrase) -> u64 {
        element.len() as u64 / 4
    }
}

impl Weighs for Outputs {
    fn weight(&self, element: &Phrase) -> Weight {
        Weight::Word(element.clone())
    }
}

/// Another group beside the numbers: outputs for `(word, sum)`, costs for `ratio`.
pub(crate) struct Product<G>(pub(crate) G, pub(crate) Numbers);

impl<G: Group> Group for Product<G> {
    type Element = (G::Element, Rational);

    fn identity(&self) -> Self::Element {
        (self.0.identity(), Rational::ZERO)
    }

    #[inline]
    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        (self.0.multiply(&left.0, &right.0), &left.1 + &right.1)
    }

    fn inverse(&self, element: &Self::Element) -> Self::Element {
        (self.0.inverse(&element.0), -&element.1)
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    #[inline]
    fn divide(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        (self.0.divide(&left.0, &right.0), &right.1 - &left.1)
    }

    fn common_part(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        (self.0.common_part(&left.0, &right.0), self.1.common_part(&left.1, &right.1))
    }

    fn prefer(&self, left: &Self::Element, right: &Self::Element) -> Option<Ordering> {
        self.1.prefer(&left.1, &right.1).filter(|_| left.0 == right.0)
    }

    /// The numbers commute, so one delay tells all about them.
    fn is_implied(&self, kept: &[&Self::Element], delay: &Self::Element) -> bool {
        self.0.is_implied(&kept.iter().map(|kept| &kept.0).collect::<smallvec::SmallVec<[_; 4]>>(), &delay.0)
    }

    fn enough_delays(&self) -> Option<usize> {
        self.0.enough_delays()
    }

    fn extra_work(&self, element: &Self::Element) -> u64 {
        self.0.extra_work(&element.0) + element.1.extra_work()
    }
}

impl Weighs for Product<Outputs> {
    fn weight(&self, (output, number): &Self::Element) -> Weight {
        Weight::WordSum(output.clone(), number / &self.1.scale)
    }
}

impl Weighs for Product<Numbers> {
    fn weight(&self, (cost, reward): &Self::Element) -> Weight {
        Weight::Ratio(reward / &self.1.scale, cost / &self.0.scale)
    }
}
