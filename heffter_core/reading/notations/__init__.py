"""Region to tables: each reader takes what is in its notation, and `leftovers` lists the rest.

Start with `readers`.
"""
