"""Delaney-Dress symbols: from graphs to tilings."""
