"""Small tools for the code that trains and scores models. Each module can be read on its own.

`archives` stores weights, `libraries` loads TensorFlow and LiteRT, `pictures` saves plots, and `progress` reports on
long work.
"""
