"""The checks behind `myosphere doctor`."""
