"""The stimulation bench, wired to the classifier, the 3D hand and a report. Play cannot reach it."""
