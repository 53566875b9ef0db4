"""Determinizes a binary file into another, and prints the seconds that took. Python's own start is not counted.

Usage: peer.py pynini|kaldifst INPUT OUTPUT"""
import sys
import time

peer, source, result = sys.argv[1:]
if peer == "pynini":
    import pywrapfst

    start = time.perf_counter()
    pywrapfst.determinize(pywrapfst.Fst.read(source)).write(result)
else:
    import kaldifst

    start = time.perf_counter()
    machine = kaldifst.StdVectorFst.read(source)
    kaldifst.determinize_star(machine)
    machine.write(result)
print(time.perf_counter() - start)
