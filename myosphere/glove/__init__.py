"""Connects the glove to the game, the plan and the terminal."""
