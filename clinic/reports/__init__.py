"""Files made from the log, for people to read."""
