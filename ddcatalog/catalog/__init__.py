"""The catalogue: its schema, and building, querying and verifying it."""
