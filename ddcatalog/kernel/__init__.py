"""The compiled engine, one module for each stage."""
