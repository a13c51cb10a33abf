"""What the packages that train and score models share: progress, archives, optional libraries and pictures."""
