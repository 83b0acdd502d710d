"""Files out: an array in each format, and a plan as a LaTeX proof.

Start with `writers`.
"""
