"""Stand-ins for a person at the screen, one for each kind of level."""
