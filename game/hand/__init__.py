"""The articulated 3D hand that shows which gesture to make.

Start with `view.HandView`, which screens use, and `pose.HandPose`, which holds the joint angles. `skeleton` turns a
pose into bones, `body` builds the skin around them, and `drawing` gives the result to Panda3D.
"""
