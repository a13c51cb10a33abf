"""How well and how fast signals are recognized."""
