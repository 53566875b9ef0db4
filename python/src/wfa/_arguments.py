"""Checks the keyword arguments, and turns them into flags. The command's own refusals would speak of flags."""

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import get_args

from ._grammar import Grammar, Labels, has_objects

MOST_WITNESSES = 2**32 - 1


def common_flags(
    grammars: Sequence[Grammar], witnesses: int, labels: Labels | None, timeout: float | None
) -> list[str]:
    """The flags that every question takes."""
    if isinstance(witnesses, bool) or not isinstance(witnesses, int) or not 1 <= witnesses <= MOST_WITNESSES:
        raise ValueError(f"witnesses must be an int from 1 to {MOST_WITNESSES}, and not {witnesses!r}")
    if labels is not None and labels not in get_args(Labels):
        raise ValueError(f"labels must be {', '.join(map(repr, get_args(Labels)))} or None, and not {labels!r}")
    flags = [f"--witnesses={witnesses}"]
    if any(map(has_objects, grammars)):
        # pynini's default labels are bytes, and its acceptors are transducers that copy their input.
        flags += ["--transducer", f"--labels={labels or 'bytes'}"]
    elif labels:
        flags.append(f"--labels={labels}")
    if timeout is not None:
        if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not 0 <= timeout <= sys.float_info.max:
            raise ValueError(f"timeout must be a finite number of seconds from 0 up, or None, and not {timeout!r}")
        # The command cannot represent every float as a duration, and no run lasts thirty years.
        flags.append(f"--timeout={min(timeout, 10**9)}")
    return flags


def comparison_flags(best: bool, within: float | Fraction | str | None) -> list[str]:
    """The flags that say which differences count."""
    if not isinstance(best, bool):
        raise ValueError(f"best must be True or False, and not {best!r}")
    flags = ["--best"] if best else []
    if within is None:
        return flags
    try:
        # By way of its text, the float 0.1 is one tenth.
        margin = Fraction(str(within))
    except (ValueError, ZeroDivisionError):
        margin = None
    if margin is None or margin < 0:
        raise ValueError(f"within must be a number from 0 up, such as 0.001 or '1/3', or None, and not {within!r}")
    return [*flags, f"--within={within if isinstance(within, float) and margin else margin}"]


def name_flags(name: str | None) -> list[str]:
    """The flag that picks one machine."""
    if name is not None and (not isinstance(name, str) or not name or "\0" in name):
        raise ValueError(f"name must be the key of a machine, or None, and not {name!r}")
    return [] if name is None else [f"--name={name}"]
