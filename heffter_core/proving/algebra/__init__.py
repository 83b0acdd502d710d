"""Integers that stand for all parameters at once, and identities between their sums.

`cases.py` says what a case is, `questions.py` splits one, and `series.py` decides identities.
"""
