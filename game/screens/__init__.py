"""One file a screen. Screens know nothing of each other: `game.flows` joins them."""
