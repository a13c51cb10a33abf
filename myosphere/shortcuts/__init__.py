"""Icons on the desktop and in the system's menu, so that nobody needs a terminal."""
