"""Rolling copies of the data folder, and the way back to one."""
