"""Sound cues and quiet music, all synthesised."""
