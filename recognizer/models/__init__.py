"""The steps from samples to commands.

Every 20 ms, `features` measures the newest samples, `evidence` compares them with the person's calibration (using
`discriminant`), `runtime` runs the network on that evidence, and `latch` turns its probabilities into a command. Start
reading at `evidence`. // Fitting uses `alignment` to find the holds, `examples` to label them and `pooling` to add
earlier days. `contact` tells muscle from a loose sensor.
"""
