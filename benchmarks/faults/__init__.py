"""Benchmarks of faults: a killed process (`kills.py`), a faulty armband (`armband.py`), and damaged or huge files."""
