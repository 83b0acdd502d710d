"""What every room stands on: the errors that users meet, safe files, and the lazy numpy.

Start with `errors`.
"""
