"""Draws a round in 3D. Start with `round_scene.RoundScene`, which puts all the other parts together.

Everything is built in code, with vertex colours and no shaders, so that any renderer can show it. Lengths are in
metres, and angles are in degrees unless a comment says otherwise.
"""
