"""From samples to commands: features, personal evidence, and the decision over time."""
