"""Scores a model on recordings that it has not learnt from.

Start with `protocols.evaluate`. It recognises the data's layout (`datasets`), divides the data (`split`), and has an
`evaluator` fit and test the model. The results are in `scores`, and `pictures` plots them.
"""
