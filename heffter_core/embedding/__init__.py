"""What the arrays are for: cyclic cycle decompositions, and a surface with these as its faces.

Start with `finding`. It asks `obstacles` for a proof that there are none, and then runs the
searches: `simple` and `compatible` order the cells, while `connecting`, `permuting` and `trading`
change an array that heffter built. The result is a `certificate`, which `validation` checks
from the definitions, and which `values`, `wording`, `formats` and `picture` present.
"""
