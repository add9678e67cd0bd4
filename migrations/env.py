"""Alembic runs this, within the transaction that ddcatalog.catalog.migrate has begun."""

import duckdb_sqlalchemy.alembic_impl  # noqa: F401 (it registers itself with Alembic)
from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
with context.begin_transaction():
    context.run_migrations()
