"""The things that heffter talks about: a `Spec`, an `Array`, a `Chain`, and the kinds of array.

Start with `spec`, then `kinds`.
"""
