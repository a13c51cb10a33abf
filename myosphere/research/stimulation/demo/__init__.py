"""`myosphere stim demo`. `chain.py` runs the bench from EMG to the stimulated hand, and `report.py` writes it up."""
