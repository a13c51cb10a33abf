"""Drive: the patient's hand moves and steers the sphere, with real physics. Start with `round.py`.

A place on the track is (side, distance, height) in metres: to the right of the centre line, along it, and above the
deck. `hand.py` gives each gesture its control, `motion.py` turns a control into movement, and `obstacles/` says what
wins each star.
"""
