"""Measurements of accuracy, speed and memory. The figures are in docs/benchmarks.md."""
