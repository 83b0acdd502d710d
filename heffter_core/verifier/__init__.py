"""Is this an array? The verifier knows the definitions, and no construction.

Start with `acceptance`.
"""
