"""The screens of the wizard and the warm-up."""
