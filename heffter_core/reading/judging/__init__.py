"""Table to verdict: valid, invalid, one of a set, no array, or not to be judged as it was read.

Start with `sorting`.
"""
