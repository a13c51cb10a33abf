"""The checks behind `myosphere doctor`. Start reading at `run_check`, which runs one check.

A check is a generator that yields facts as strings, and a `DoctorFault` for each thing that is wrong.
"""
