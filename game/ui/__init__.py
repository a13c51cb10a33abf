"""The window, and the parts that screens are built from."""
