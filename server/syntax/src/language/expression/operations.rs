//! What each operator and function does to values. Where Python has the same one, the result is Python's, but exact.
//!
//! An error is a sentence for the user.

use std::sync::LazyLock;

use wfa_automata::Rational;

use super::tree::{Binary, Comparison, Function};
use super::value::Value;

/// A list or a set may hold so many values, counting those in its own lists and sets.
pub(super) const MOST_ITEMS: usize = 1_000_000;
const MOST_DEPTH: usize = 32;
/// Arithmetic may give a number of so many digits. Squaring in a loop would otherwise soon take hours for one step.
const MOST_DIGITS: u32 = 1000;
/// The work that is charged for a number whose numerator or denominator is beyond 64 bits.
const LARGE_NUMBER_WORK: u64 = 50;

type Computed<T> = Result<T, String>;

pub(super) fn too_many_items() -> String {
    format!("This would hold more than {MOST_ITEMS} values.")
}

/// A list or a set, unless it is past the limits on its size.
pub(super) fn limited(value: Value) -> Computed<Value> {
    match () {
        () if value.size() > MOST_ITEMS => Err(too_many_items()),
        () if value.depth() > MOST_DEPTH => {
            Err(format!("Lists and sets are nested more than {MOST_DEPTH} deep here. Is a guard missing?"))
        }
        () => Ok(value),
    }
}

fn is_large(number: &Rational) -> bool {
    number.floor().to_i64().is_none() || number.denominator().to_i64().is_none()
}

/// The work that reading or making `value` takes.
pub(super) fn work(value: &Value) -> u64 {
    if matches!(value, Value::Rational(number) if is_large(number)) { LARGE_NUMBER_WORK } else { value.size() as u64 }
}

#[inline]
pub(super) fn binary(operator: Binary, left: &Value, right: &Value) -> Computed<Value> {
    let quick = match (operator, left, right) {
        (Binary::Add, Value::Integer(left), Value::Integer(right)) => left.checked_add(*right),
        (Binary::Subtract, Value::Integer(left), Value::Integer(right)) => left.checked_sub(*right),
        (Binary::Multiply, Value::Integer(left), Value::Integer(right)) => left.checked_mul(*right),
        (Binary::FloorDivide, Value::Integer(left), Value::Integer(right @ 1..)) => Some(left.div_euclid(*right)),
        (Binary::Remainder, Value::Integer(left), Value::Integer(right @ 1..)) => Some(left.rem_euclid(*right)),
        _ => None,
    };
    quick.map_or_else(|| general(operator, left, right), |integer| Ok(Value::Integer(integer)))
}

fn general(operator: Binary, left: &Value, right: &Value) -> Computed<Value> {
    let filtered = |keeps_shared: bool| {
        let (own, other) = (left.items().unwrap_or_default(), right.items().unwrap_or_default());
        Value::set(own.iter().filter(|item| other.binary_search(item).is_ok() == keeps_shared).cloned().collect())
    };
    match (operator, left, right) {
        (Binary::Range, Value::Integer(first), Value::Integer(last)) => {
            match last.saturating_sub(*first) < MOST_ITEMS as i64 {
                true => Ok(Value::list((*first..=*last).map(Value::Integer).collect())),
                false => Err(too_many_items()),
            }
        }
        (Binary::Add, Value::List(left), Value::List(right)) => {
            limited(Value::list([&left.values[..], &right.values].concat()))
        }
        (Binary::Multiply, Value::List(list), Value::Integer(times))
        | (Binary::Multiply, Value::Integer(times), Value::List(list)) => {
            let length =
                usize::try_from(*times).unwrap_or(0).checked_mul(list.values.len()).filter(|&it| it <= MOST_ITEMS);
            limited(Value::list(list.values.iter().cycle().take(length.ok_or_else(too_many_items)?).cloned().collect()))
        }
        (Binary::Union, Value::Set(left), Value::Set(right)) => {
            limited(Value::set([&left.values[..], &right.values].concat()))
        }
        (Binary::Intersection, Value::Set(_), Value::Set(_)) => Ok(filtered(true)),
        (Binary::Subtract, Value::Set(_), Value::Set(_)) => Ok(filtered(false)),
        _ => arithmetic(operator, left, right),
    }
}

fn arithmetic(operator: Binary, left: &Value, right: &Value) -> Computed<Value> {
    static TOO_LARGE: LazyLock<Rational> = LazyLock::new(|| Rational::from(10).pow(MOST_DIGITS));
    let result = match (operator, left.number().zip(right.number())) {
        (Binary::Divide | Binary::FloorDivide | Binary::Remainder, Some((_, divisor))) if divisor.is_zero() => {
            return Err("This divides by zero.".into());
        }
        (Binary::Add, Some((left, right))) => left + right,
        (Binary::Subtract, Some((left, right))) => left - right,
        (Binary::Multiply, Some((left, right))) => left * right,
        (Binary::Divide, Some((left, right))) => left / right,
        (Binary::FloorDivide, Some((left, right))) => (left / right).floor(),
        (Binary::Remainder, Some((left, right))) => &left - (&left / &right).floor() * right,
        _ => {
            let takes = match operator {
                Binary::Range => "two whole numbers",
                Binary::Union => "two sets (`or` joins conditions)",
                Binary::Intersection => "two sets (`and` joins conditions)",
                Binary::Add => "two numbers or two lists",
                Binary::Subtract => "two numbers or two sets",
                Binary::Multiply => "two numbers, or a list and a whole number",
                _ => "two numbers",
            };
            return Err(format!(
                "`{}` takes {takes}, but got {} and {}.",
                operator.sign(),
                left.described(),
                right.described()
            ));
        }
    };
    if is_large(&result) && (result.abs() >= *TOO_LARGE || result.denominator() >= *TOO_LARGE) {
        return Err(format!("This number would have more than {MOST_DIGITS} digits. Is a guard missing?"));
    }
    Ok(result.into())
}

#[inline]
pub(super) fn compare(comparison: Comparison, left: &Value, right: &Value) -> Computed<bool> {
    let (lesser, greater, is_strict) = match comparison {
        Comparison::Equal | Comparison::Unequal
            if matches!((left, right), (Value::List(_), Value::Set(_)) | (Value::Set(_), Value::List(_))) =>
        {
            return Err(format!(
                "A list never equals a set, and this compares {} with {}.",
                left.described(),
                right.described()
            ));
        }
        Comparison::Equal | Comparison::Unequal => return Ok((left == right) == (comparison == Comparison::Equal)),
        Comparison::In | Comparison::NotIn => {
            return Ok(items("in", right)?.contains(left) == (comparison == Comparison::In));
        }
        Comparison::AtMost | Comparison::Less => (left, right, comparison == Comparison::Less),
        Comparison::AtLeast | Comparison::Greater => (right, left, comparison == Comparison::Greater),
    };
    let is_at_most = match (lesser, greater) {
        (Value::Set(part), Value::Set(whole)) => {
            part.values.iter().all(|item| whole.values.binary_search(item).is_ok())
        }
        _ => require_order(left, right).map(|()| lesser <= greater)?,
    };
    Ok(is_at_most && !(is_strict && left == right))
}

#[inline]
fn require_order(left: &Value, right: &Value) -> Computed<()> {
    match (left, right) {
        (Value::Integer(_) | Value::Rational(_), Value::Integer(_) | Value::Rational(_))
        | (Value::List(_), Value::List(_)) => Ok(()),
        _ => Err(format!("There is no order between {} and {}.", left.described(), right.described())),
    }
}

fn items<'a>(name: &str, value: &'a Value) -> Computed<&'a [Value]> {
    value.items().ok_or_else(|| format!("`{name}` takes a list or a set, but got {}.", value.described()))
}

fn list(value: &Value) -> Computed<&[Value]> {
    match value {
        Value::List(list) => Ok(&list.values),
        Value::Set(_) => Err("A set's items have no places. `sorted(…)` makes a list of them.".into()),
        _ => Err(format!("Only a list can be indexed, but this is {}.", value.described())),
    }
}

fn position(value: &Value) -> Computed<i64> {
    if let Value::Integer(index) = value {
        Ok(*index)
    } else {
        Err(format!("An index is a whole number, but this is {}.", value.described()))
    }
}

/// A negative index counts from the end.
pub(super) fn index(value: &Value, index: &Value) -> Computed<Value> {
    let (items, index) = (list(value)?, position(index)?);
    let item =
        usize::try_from(if index < 0 { index + items.len() as i64 } else { index }).ok().and_then(|at| items.get(at));
    item.cloned().ok_or_else(|| format!("The index {index} is out of range for {}.", value.described()))
}

/// `parts` are the start, the end and the step. Ends beyond the list are moved to its edge.
pub(super) fn slice(value: &Value, parts: [Option<Value>; 3]) -> Computed<Value> {
    let [start, end, step] = parts.map(|part| part.as_ref().map(position).transpose());
    let (items, step) =
        (list(value)?, Some(step?.unwrap_or(1)).filter(|&step| step != 0).ok_or("A slice's step cannot be 0.")?);
    let length = items.len() as i64;
    let (low, high) = if step > 0 { (0, length) } else { (-1, length - 1) };
    let place = |at: i64| (if at < 0 { at + length } else { at }).clamp(low, high);
    let (first, last) = if step > 0 { (low, high) } else { (high, low) };
    let (start, end) = (start?.map_or(first, place), end?.map_or(last, place));
    let places = std::iter::successors(Some(start), |at| at.checked_add(step))
        .take_while(|&at| if step > 0 { at < end } else { at > end });
    Ok(Value::list(places.map(|at| items[at as usize].clone()).collect()))
}

/// The lesser of two values for `min`, and the greater for `max`.
#[inline]
pub(super) fn extreme(function: Function, left: Value, right: Value) -> Computed<Value> {
    require_order(&left, &right).map(|()| if function == Function::Min { left.min(right) } else { left.max(right) })
}

pub(super) fn call(function: Function, argument: &Value) -> Computed<Value> {
    let name = function.name();
    if function == Function::Abs {
        let number =
            argument.number().ok_or_else(|| format!("`abs` takes a number, but got {}.", argument.described()))?;
        return Ok(number.abs().into());
    }
    let items = items(name, argument)?;
    match function {
        Function::Len => Ok(Value::Integer(items.len() as i64)),
        Function::Sum => items.iter().try_fold(Value::Integer(0), |total, item| match item {
            Value::Truth(truth) => binary(Binary::Add, &total, &Value::Integer((*truth).into())),
            _ => binary(Binary::Add, &total, item),
        }),
        Function::Sorted => {
            let mut sorted = items.to_vec();
            sorted.sort_unstable();
            Ok(Value::list(sorted))
        }
        Function::Any | Function::All => match items.iter().find(|item| !matches!(item, Value::Truth(_))) {
            Some(item) => Err(format!("`{name}` takes conditions, but got {}.", item.described())),
            None => Ok(Value::Truth(
                items.contains(&Value::Truth(function == Function::Any)) == (function == Function::Any),
            )),
        },
        _ => {
            let (first, rest) =
                items.split_first().ok_or_else(|| format!("There is no `{name}` of {}.", argument.described()))?;
            rest.iter().try_fold(first.clone(), |best, item| extreme(function, best, item.clone()))
        }
    }
}
