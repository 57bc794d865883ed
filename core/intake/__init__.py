"""Any file → a typed table with its problems, and the way from an upload into the database."""
