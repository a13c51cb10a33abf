"""The therapist's pages: a web app that only this computer can reach.

Start with `views`, which has a module for each topic. `app.py` puts them together, and `server.py` serves them.
"""
