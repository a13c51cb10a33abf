"""The therapist's pages: a web app that only this computer can reach."""
