"""The game: rules and physics that need no window, and the screens that draw them."""

__all__: list[str] = []
