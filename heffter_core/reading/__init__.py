"""Documents in: from a file to a verdict on each table in it.

Start with `inspection`.
"""
