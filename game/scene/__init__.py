"""Draws a round in 3D. Everything is made in code, with vertex colours and no shaders, so any renderer can show it."""
