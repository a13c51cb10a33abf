"""The SQLite log: its tables, and how it is opened, written and read."""
