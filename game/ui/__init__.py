"""The window, and the parts that screens are built from.

Start with `screen.Screen`, the base class of all screens, and `window.Window`, which shows one at a time. `theme`
explains the coordinates.
"""
