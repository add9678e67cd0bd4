"""The formats of a catalogue's file, as Alembic migrations. Installed as ddcatalog.migrations."""
