"""Is a plugin right on every small set? This is `heffter check`.

Start with `checker`.
"""
