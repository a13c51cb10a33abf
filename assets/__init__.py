"""Shipped sounds, pictures and weights."""
