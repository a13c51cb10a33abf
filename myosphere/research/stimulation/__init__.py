"""The stimulation bench. It drives a simulated hand and a robot hand, never a person: see docs/stimulation.md."""
