"""What the game asks of the operating system: signals, noticing sleep, and staying awake."""
