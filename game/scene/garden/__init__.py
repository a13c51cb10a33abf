"""The patient's garden, which gains a thing with each full day. Start with `scene.py`; `things.py` lists what grows."""
