"""Commands that neither patient nor therapist needs."""
