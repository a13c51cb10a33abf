"""What all packages share: errors, files, settings, locks, resources, gestures, actions and the glove's types."""
