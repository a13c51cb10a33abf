"""The 3D view of a Carry round: an island seen from the side, with a hand that hangs from a balloon.

Start with `scene.CarryScene`. X runs along the way from the stand, Y away from the camera, and Z up from the grass.
"""
