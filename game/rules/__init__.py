"""The rules and physics of a round. They need no window, and the same commands always give the same round."""
