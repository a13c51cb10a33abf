"""Measurements of accuracy, speed and memory. Start at docs/benchmarks.md, which has each command and its figures."""
