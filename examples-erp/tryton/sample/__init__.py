"""A small, made-up pump maker in a Tryton database of its own. A real installation needs none of this."""
