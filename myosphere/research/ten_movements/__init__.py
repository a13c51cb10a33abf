"""Tells ten finger movements apart, a whole trial at a time, for the stimulation bench."""
