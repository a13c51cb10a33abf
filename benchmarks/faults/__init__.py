"""Kills, a faulty armband, and damaged or oversized files."""
