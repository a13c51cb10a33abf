"""The Conv-GRU on raw signal of Nasri, Orts-Escolano and Cazorla (2020). Only `network` needs TensorFlow."""

WINDOW = 188
"""Samples per decision: 940 ms."""
OFFSET = 20
"""Samples between training windows."""
