"""What surrounds the track in each world.

Start with `scatter.Landscape`, which places the scenery. `meadow`, `canyon` and `night` each build the scenery of one
world on top of `builder`.
"""
