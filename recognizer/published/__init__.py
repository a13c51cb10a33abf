"""Gesture models from published papers. They can be scored against Myosphere's own recognizer, and played with.

Start with `catalogue`, which finds a model by its name. `table` pairs the papers' `features` with their `classifiers`,
`nasri` is the one deep network, and `streaming` runs any of them on live samples.
"""
