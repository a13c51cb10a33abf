"""The deck, the sphere, and everything on the deck except obstacles. Start with `parts.ScenePart`."""
