"""What runs on the glove's board. It is MicroPython that CPython can import too, so it uses no other package."""
