"""The picture of a Drive round. Start with `scene.py`.

Shapes are made in the track's own coordinates (side, distance, height), and `TrackSpace` bends them into the world.
"""
