use super::*;

/// Small, near the edge of a machine word, or far beyond it.
fn integer(random: &mut fastrand::Rng) -> BigInt {
    match random.u8(..5) {
        0 => random.i64(-6..7).into(),
        1 => BigInt::from(i64::MAX) + random.i64(-2..3),
        2 => BigInt::from(i64::MIN) + random.i64(-2..3),
        3 => random.i64(..).into(),
        _ => (0..random.u8(1..9)).map(|_| BigInt::from(random.i64(-1 << 40..1 << 40) / 6 * 6)).product(),
    }
}

fn number(random: &mut fastrand::Rng) -> BigRational {
    let denominator = if random.bool() { 1.into() } else { integer(random).abs().max(1.into()) };
    BigRational::new(integer(random), denominator)
}

fn ours(big: &BigRational) -> Rational {
    Rational::from_reduced(big.numer().clone(), big.denom().clone())
}

#[test]
fn arithmetic_agrees_with_big_rationals_across_the_overflow_edge() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..4000 {
        let (a, b) = (number(&mut random), number(&mut random));
        let (x, y) = (ours(&a), ours(&b));
        assert_eq!(&x + &y, ours(&(&a + &b)));
        assert_eq!(&x - &y, ours(&(&a - &b)));
        assert_eq!(&x * &y, ours(&(&a * &b)));
        assert_eq!(&x + &y - &y, x);
        assert_eq!(&x + -&x, Rational::ZERO);
        assert_eq!(x.cmp(&y), a.cmp(&b));
        assert_eq!((x.floor(), x.ceil()), (ours(&a.floor()), ours(&a.ceil())));
        assert_eq!(x.to_string().parse(), Ok(x.clone()));
        if !y.is_zero() {
            assert_eq!(&x / &y, ours(&(&a / &b)));
            assert_eq!(&x * &y / &y, x);
        }
    }
}

#[test]
fn reads_every_written_form() {
    for (text, value) in [
        ("+3", "3"),
        ("-6/4", "-3/2"),
        ("0.1", "1/10"),
        (".5", "1/2"),
        ("1.", "1"),
        ("-0", "0"),
        ("1e-3", "1/1000"),
        ("2.5E+20", "250000000000000000000"),
        ("0.0000000000000000000001", "1/10000000000000000000000"),
    ] {
        assert_eq!(text.parse::<Rational>().unwrap().to_string(), value);
    }
}

#[test]
fn names_the_cause_of_a_refusal() {
    for text in ["", "-", ".", "1e", "e5", "1..2", "1/", "1/-2", "--1", "1_000", "0x10", "1/2/3", "inf", "٣"] {
        assert_eq!(text.parse::<Rational>(), Err(NumberError::Malformed), "{text}");
    }
    assert_eq!("1/0.0".parse::<Rational>(), Err(NumberError::ZeroDenominator));
    assert_eq!("1e99999999999".parse::<Rational>(), Err(NumberError::ExponentTooLarge));
    assert_eq!("1".repeat(Rational::MAX_DIGITS + 1).parse::<Rational>(), Err(NumberError::TooManyDigits));
}

#[test]
fn writes_decimals_only_when_exact() {
    for text in ["0", "-0.125", "100", "3.0004", "0.00000000000000000000025", "-100000000000000000000.5"] {
        assert_eq!(text.parse::<Rational>().unwrap().to_decimal().as_deref(), Some(text));
    }
    assert_eq!(Rational::new(1, 3).to_decimal(), None);
    assert_eq!(Rational::new(-2, 3).to_rounded_decimal(3), "-0.667");
    assert_eq!(Rational::new(-1, 3000).to_rounded_decimal(2), "0");
    assert_eq!(Rational::new(199, 2).to_rounded_decimal(0), "100");
}

#[test]
fn a_number_takes_two_machine_words() {
    assert_eq!(size_of::<Rational>(), 16);
}
