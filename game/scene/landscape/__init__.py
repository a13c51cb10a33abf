"""What surrounds the track in each world."""
