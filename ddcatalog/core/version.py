"""The version that a catalogue records beside each order."""

VERSION = "1.0.0"
