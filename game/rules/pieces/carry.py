"""The pieces of a Carry level."""

from game.rules.pieces.guided import Piece


class CarryPiece(Piece):
    """One sphere to pick up, carry and drop."""
