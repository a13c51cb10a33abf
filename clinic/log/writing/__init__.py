"""Logging play so that neither a kill, a busy log nor a full disk loses it."""
