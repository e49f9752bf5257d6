"""A small wholesaler in a Tryton database of its own. A real installation needs none of this."""
