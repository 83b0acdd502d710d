"""Is a plugin right for all parameters? `docs/proofs.md` gives the method and its assumptions.

Start with `constructions.py`, which runs a hook on symbolic integers, case by case.

A `proved` rests on that file, on `derivations.py`, and on four folders, each of which uses
only those before it: `algebra/`, `twin/`, `claims/` and `language/`. The other files hand out
the work, look for counterexamples, write the grades, and put a case's formulas into words.
"""
