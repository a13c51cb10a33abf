"""Benchmarks of how well and how fast signals are recognized. Start reading at `table.py`, which runs most of them."""
