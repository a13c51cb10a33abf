"""Measures the controllers on simulated gloves, for `myosphere glove bench`. Each kind of glove has its module."""
