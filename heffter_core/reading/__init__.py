"""Documents in: from a file to a verdict on each table in it, with no table unaccounted for.

`containers` cuts a file into regions, `notations` reads a region's tables, and `judging` gives
each table its verdict. What passes between them is in `regions` and `sheets`.

Start with `inspection`.
"""
