"""The computer's end of the cable. `link.py` speaks the protocol, and `transport.py` carries its bytes."""
