"""The Conv-GRU network of Nasri, Orts-Escolano and Cazorla (2020), which classifies raw EMG.

Start with `network` for its layers, or `runtime` for running a trained file. `examples` cuts the training windows, and
`training` makes the file. Only training needs TensorFlow.
"""

MODEL_NAME = "nasri"
"""The name by which `--model` asks for the shipped network."""
WINDOW = 188
"""The number of samples in one window, which is 940 ms."""
OFFSET = 20
"""The number of samples from one window to the next, in training and in play."""
