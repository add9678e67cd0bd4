"""The commands: a thin skin on the Python API."""
