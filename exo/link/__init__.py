"""The host's end of the cable."""
