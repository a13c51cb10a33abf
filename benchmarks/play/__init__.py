"""The game, played by a script."""
