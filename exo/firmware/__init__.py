"""The code that runs on the glove's board. Start reading at `device.py`, which holds the rules that stop the glove.

It is MicroPython, so it uses no other package of this project. CPython can import all of it except `board.py`.
"""
