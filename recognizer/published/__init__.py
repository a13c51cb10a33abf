"""The published models, to compare the product with and to play with."""
