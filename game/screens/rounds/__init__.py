"""The screens of a round, and between rounds."""
