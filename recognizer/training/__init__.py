"""Training the networks that are shipped: the live recognizer's, and the guest."""
