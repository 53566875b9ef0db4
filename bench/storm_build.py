"""Builds a PRISM model with Storm, and prints the seconds that took, the states and the transitions.

Usage: storm_build.py FILE exact|floats"""

import sys
import time

import stormpy  # type: ignore[import-not-found,import-untyped,unused-ignore]

path, numbers = sys.argv[1:]
start = time.perf_counter()
program = stormpy.parse_prism_program(path)
model = stormpy.build_model[stormpy.Rational if numbers == "exact" else float](program)
print(time.perf_counter() - start, model.nr_states, model.nr_transitions)
