"""Asks Storm for a PRISM model's greatest long-run average reward, and prints the seconds that took and the value.

Building the model is not timed. Usage: storm_average.py FILE"""

import sys
import time

import stormpy  # type: ignore[import-not-found,import-untyped,unused-ignore]

program = stormpy.parse_prism_program(sys.argv[1])
properties = stormpy.parse_properties("Rmax=? [LRA]", program)
model = stormpy.build_model(program, properties)
start = time.perf_counter()
result = stormpy.model_checking(model, properties[0], only_initial_states=True)
print(time.perf_counter() - start, result.get_value(model.initial_states[0]))
