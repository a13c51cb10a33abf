"""The pieces that each kind of level may hold, and the limits of their settings."""
