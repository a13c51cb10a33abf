"""A sitting of play without its screens: gestures in, rounds played and logged."""
