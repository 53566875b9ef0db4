"""Regression tests for weighted transducers, over all their inputs.

A grammar is a path, an object such as pynini's `Fst`, or a dictionary of named rules that stands for their union.
"""

from ._command import WfaError, find_command
from ._grammar import Fst, Grammar, Labels
from ._questions import Undecided, assert_no_ties, assert_same, check, compare
from ._results import Change, Comparison, Diagnostic, Output, Report, Tie

__all__ = [
    "Change",
    "Comparison",
    "Diagnostic",
    "Fst",
    "Grammar",
    "Labels",
    "Output",
    "Report",
    "Tie",
    "Undecided",
    "WfaError",
    "assert_no_ties",
    "assert_same",
    "check",
    "compare",
    "find_command",
]
