from tests.game.screens.conftest import ann, desk, game

__all__ = ["ann", "desk", "game"]
