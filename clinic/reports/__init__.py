"""Files made from the log for people to read: the HTML report (`report.py`) and the CSV export (`export.py`).

The therapist's pages share `wording.py` and the templates.
"""
