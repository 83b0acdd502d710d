"""The absolute values in a λ-fold array relative to the subgroup of order t.

With q = v/t they are the x ≤ v/2 that q does not divide, each λ times, but v/2 only λ/2 times.
"""

# Their total, as a predicate writes it.
TOTAL = "λ(floor(vv/4) - (v/t)floor(tt/4))/2"
