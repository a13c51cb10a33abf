"""Draws a round in 3D. Start with `factory`. Each kind of level has a package, and they share the other parts.

Everything is built in code, with vertex colours and no shaders, so that any renderer can show it. Lengths are in
metres, and angles are in degrees unless a comment says otherwise.
"""
