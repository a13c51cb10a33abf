"""Trains the two networks that are shipped: the live recognizer's (`live`) and the guest's (`nasri`).

Start reading at `live`. It cuts recordings into `hold_clips`, builds `episodes` from them, and has `fitting` train the
`network`.
"""
