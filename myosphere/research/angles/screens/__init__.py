"""The screens of finger-angle regression."""
