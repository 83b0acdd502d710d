"""What the arrays are for: cyclic cycle decompositions, and a surface with these as its faces.

Start with `finding`. It asks `obstacles` for a proof that there are none, and then runs the
searches: `simple` and `compatible` order the cells, while `changes` may alter an array that
heffter built, by `connecting`, `permuting` or `trading`. The result is a `certificate`, which
`validation` checks from the definitions, and `values`, `wording`, `formats` and `picture` present.
"""
