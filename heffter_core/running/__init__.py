"""Plugins' code in other processes, so that a hang, an exit or a crash costs one set.

Start with `runner`, which `check`, `prove` and `audit --build` all use. Behind it stands a `pool`
of local `processes`, each running `worker`, or a `cluster` whose workers hold such pools.
"""
