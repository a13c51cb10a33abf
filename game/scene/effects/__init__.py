"""Particles, signs and fades. Start with `event_effects`, which shows every event that has a sound."""
