"""From a spec to a chain of results, and from a chain to a verified array.

Start with `planner`, then `routes` and `builder`.
"""
