"""Container to regions: the live parts of a manuscript, a notebook, a workbook or a data file.

Formats with no notation to read, such as NPZ, give their tables at once. Start with `files`.
"""
