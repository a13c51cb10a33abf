"""Scores a model on recordings that it has not learnt from. The protocols are in `protocols`."""
