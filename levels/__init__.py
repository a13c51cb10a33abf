"""The shipped levels: YAML, one level a file."""
