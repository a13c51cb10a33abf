"""The deck and what stands on it, obstacles apart."""
