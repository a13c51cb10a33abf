"""Shapes, and the line along which they are bent. Start with `mesh`, from which the whole scene is built."""
