"""What no patient runs: finger angles, the ten movements, the stimulation bench and the glove's bench."""
