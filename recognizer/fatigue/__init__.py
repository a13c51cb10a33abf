"""How tired the forearm is, compared with its own fresh state. Trained on the simulator only."""
