"""The screens from which a session starts."""
