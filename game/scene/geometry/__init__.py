"""Shapes, and the line along which they are bent."""
