"""The scripted player, who calibrates and plays through EMG alone."""
