"""One file a screen. Screens know nothing of each other: `game.navigation` joins them."""
