"""The linear glove's control, after Bonilla et al. (2023)."""
