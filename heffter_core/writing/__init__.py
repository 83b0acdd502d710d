"""Files out: an array in each format, and the LaTeX that reports are set with.

Start with `writers`.
"""
