"""What the log says about a patient: the measures, the dose against the plan, and who needs attention.

Start with `status.py` for the present and `history.py` for the weeks. Both apply `measures.py` to the sums from
`totals.py`.
"""
