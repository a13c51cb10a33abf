"""What the therapist prescribes."""
