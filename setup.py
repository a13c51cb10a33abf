"""Lists the packages of the wheel. Everything else is in pyproject.toml, which cannot both find and rename packages."""

from setuptools import find_namespace_packages, setup

# These folders are data. Inside our own package, they take no import name from the user.
DATA = {"myosphere_core.assets": "assets", "myosphere_core.levels": "levels"}
CODE = find_namespace_packages(include=["recognizer*", "game*", "exo*", "clinic*", "myosphere*"])

setup(packages=[*CODE, *DATA], package_dir=DATA)
