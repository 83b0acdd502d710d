"""Regions of parameters: what is settled, by which result, and what is left.

Start with `coverage`. `classes` is why it is fast.
"""
