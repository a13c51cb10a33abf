"""The controllers, measured against the simulated gloves."""
