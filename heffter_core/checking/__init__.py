"""Is a plugin right on every small set? This is `heffter check`.

Start with `checker`. It takes the sets from `claims`, and sends them to workers as `trials`.
"""
