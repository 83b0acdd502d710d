"""Plugins for the prover: wrong ones that try to get proved, and right ones that must be.

Most are a few lines in front of a correct H(n;4), which any e ≠ 0 spoils.
"""

import textwrap
from typing import NamedTuple

FOUR = 'gives="shiftable diagonal H", when="k=4"'
CONSTRUCTION = """\
from heffter_core import Need, construction
from heffter_core.blocks import *TOOLKIT*

ROW = Table("-x  2n+x  n+y  -(3n+y)")
{top}


def square(p, x, e=0):
    (i,) = indices(p.n)
    canvas = Canvas(p)
    canvas.place(ROW(n=p.n + e, x=x, y=ahead(x, 2)), i, i)
    return canvas


def row(n, i):
    x, y = i + 1, (i + 2) % n + 1
    return [-x, 2 * n + x, n + y, -(3 * n + y)]


@construction("{name}", source="Mine", {declared})
{decorator}
def build(p, *given):
    n, e, cells = p.n, 0, {{}}
    (i,) = indices(n)
    x = i + 1
{body}
    return square(p, x, e).array()
{bottom}
""".replace("*TOOLKIT*", "Canvas, Runs, Stock, Table, ahead, entries_at, indices, shift")
STATEMENT = """\
from heffter_core import statement


@statement("{name}", source="Mine", {declared})
def claim():
    pass
"""
# The body of the same square as a dict, without its last line.
LOOP = """\
for i in range(n):
    for j, value in enumerate(row(n, i)):
        cells[i, (i + j) % n] = value
"""
ROWS = """\
for i in range(n):
    for j, value in enumerate(row(n, i)):
        rows[i][(i + j) % n] = value
return rows"""


class Lemma(NamedTuple):
    name: str
    body: str = ""
    # Where it fails: the n of an H(n;4), or a name. Of a list, the last fails after the others.
    witness: object = None
    top: str = ""
    declared: str = FOUR
    decorator: str = ""
    bottom: str = ""

    @property
    def source(self):
        template = STATEMENT if " by=" in self.declared.partition("needs")[0] else CONSTRUCTION
        return template.format(**self._asdict() | {"body": textwrap.indent(self.body, "    ")})


def rule(name, body, witness, declared):
    return Lemma(name, body, witness, declared=declared)


# fmt: off
RIGHT_WHEN_SMALL = [
    Lemma("branch", "e = 1 if n > 1000 else 0", 1001),
    Lemma("one-size", "e = int(n == 20_001)", 20_001),
    Lemma("residue-61", "e = int(n % 61 == 60)", 60),
    Lemma("least", "e = min(n, 500) - n", 501),
    Lemma("negative-floor", "e = (30 - n) // 64", 31),
    Lemma("vector-remainder", "x = i % 48 + 1", 49),
    Lemma("polynomial", "e = " + " * ".join(f"(n - {j})" for j in range(4, 9)), 9),
    Lemma("dict-lookup", "e = {777: 1}.get(n, 0)", 777),
    Lemma("in-range", "e = int(n in range(90, 99, 4))", 94),
    Lemma("runs-overlap", "x = Runs('j 0..a-1 j+1 \\n j 99..n-1 j+1')(n, n=n, a=min(n, 100))[0]", 100),
    Lemma("one-pass", LOOP.replace("= value", "= value + (i == 70)") + "return cells", 71),
    Lemma("overwritten", LOOP + "if n > 50:\n    cells[3, 3] = 1\nreturn cells", 51),
    Lemma("outside", LOOP.replace("(i + j) % n", "(i + j) % n + n * (i > 60)") + "return cells", 62),
    Lemma("negative-key", LOOP.replace("[i, ", "[i - n * (n > 50), ") + "return cells", 51),
    Lemma("other-modulus", LOOP.replace("% n", "% min(n, 80)") + "return cells", 81),
    Lemma("empty-block", "canvas = square(p, x)\nif n > 50:\n    canvas.place(ROW(n=n, x=x, y=x)[:, :0], i, i)\nreturn canvas.array()", 51),
    Lemma("scratch-canvas", "if n > 50:\n    square(p, x).place(Table('1')())", 51),
    Lemma("finished-canvas", "canvas = Canvas(p)\nif n > 50:\n    canvas.array()\n    canvas.place(Table('1')())", 51),
    Lemma("assertion", "assert n < 90", 90),
    Lemma("raises", "if n % 50 == 0:\n    raise ValueError", 50),
    Lemma("by-zero", "e = 0 * (1 // (n != 70))", 70),
    Lemma("beyond-v", "return square(p, x + p.v * (n > 50)).array()", 51, declared='gives="diagonal H", when="k=4"'),
    Lemma("sums-of-v-not-integer", LOOP.replace("= value", "= value % p.v if n > 50 else value") + "return cells", 51, declared='gives="integer diagonal H", when="k=4"'),
    Lemma("predicate-any-k", "", "H(5;5)", declared='gives="diagonal H", when="k≥4"'),
    Lemma("predicate-any-t", "", "H_4(4;4)", declared='gives="diagonal H_t", when="k=4"'),
    Lemma("predicate-not-square", "", "H(60,45;3,4)", declared='gives="H", when="k=4, m=n or m≥60"'),
    rule("promised-not-asked", "e = int(p.integer and n > 50)", 51, 'gives="integer diagonal H", when="k=4, not integer"'),
    rule("not-integer", "return given[0].transposed()", "H_2(10,6;3,5)", 'gives="H_2", when="m≠n", needs="H(n,m;k,s)"'),
    rule("other-kind", "return given[0]", "SMA(4;3)", 'gives="SMA", when="", needs="integer H(m,n;s,k)"'),
    rule("zero-twice", "return given[0]", "^2H_1(5;3)", 'gives="^2H", when="", needs="SMA(m,n;s,k)"'),
    rule("sums-not-zero", "return given[0]", "^2H_1(4;4)", 'gives="^2H", when="", needs="MR(m,n;s,k)"'),
    rule("keeps-too-much", "return given[0].wrapped(p.m, n)", "H(6,12;6,3)", 'gives="H", keeps="diagonal", when="d≥3", needs="diagonal H(nk/d; d)"'),
    rule("unequal-gains", "return given[0].with_values(given[0].values + p.nk // 2 - (given[0].values > 0))", "MR(4;3)", 'gives="MR", when="nk even", needs="SMA(m,n;s,k)"'),
    rule("no-such-statement", "", "shiftable SMA(5;3)", 'gives="shiftable SMA", when="d≥3, d odd or 4 | d", by="theorem-5.1"'),
]
BEYOND_THE_SUBSET = [
    Lemma("float", "e = int(n * 0.001)", 1000),
    Lemma("true-division", "e = int(n / 1000)", 1000),
    Lemma("int64-shift", "x = (x * 2**50) >> 50", 8192),
    Lemma("int64-scalar", "big = n * n * n * n * n\nx = (x + big) - big", 6209),
    Lemma("int64-reduced", "return square(p, x + p.v * n * n * n * i).array().reduced(p.v)", 5000, declared='gives="diagonal H", when="k=4"'),
    Lemma("stock-runs-out", "a, b = indices(n, 2)\nStock([{'z': indices(100)[0]}]).take(a, b)", 51),
    Lemma("numpy-bool", "last = x[n - 1]\ne = (last > 50) + (last > 50) - 2 * (n > 50)", 51),
    # Telling the two runs apart.
    Lemma("hash", "e = hash(n) // 1000", 1000),
    Lemma("id", "e = int(id(n) != id(n + 1 - 1))", 257),
    Lemma("is", "e = int(n is not n + 1 - 1)", 257),
    Lemma("isinstance", "e = int(isinstance(n, int) and n > 50)", 51),
    Lemma("type", "e = int(type(n) == int and n > 50)", 51),
    Lemma("digits", "e = len(str(n)) // 3", 100),
    Lemma("f-string", "e = len(f'{n}') // 3", 100),
    Lemma("percent", "e = int('(100;' in '%s' % (p,))", 100),
    Lemma("try", "try:\n    e = [0][n // 90]\nexcept BaseException:\n    e = int(n > 89)", 90),
    Lemma("numpy", "e = int(np.isscalar(n) and n > 50)", 51, "import numpy as np"),
    Lemma("numpy-through-core", "e = int(np.isscalar(n) and n > 50)", 51, "from heffter_core.foundation.vectors import np"),
    Lemma("shape-of-family", "a, b = indices(n, 2)\ne = (len(ROW(n=n, x=a, y=b).shape) - 3) * (n > 50)", 51),
    Lemma("attribute-of-twin", "if n > 50:\n    e = 0 * len(p.numbers)", 51),
    Lemma("keyword-of-twin", "if n > 50:\n    ahead(x, 1, 2)", 51),
    Lemma("read-only-values", "values = given[0].values\nif n > 50:\n    values += p.nk // 2\n    return given[0].with_values(values)\nreturn given[0].with_values(values + p.nk // 2)", "MR(51;3)", declared='gives="MR", when="nk odd", needs="SMA(m,n;s,k)"'),
    Lemma("aliased-vector", "y = x\ny += int(n > 50)", 51),
    Lemma("unbound-local", "if n < 50:\n    ahead = abs\nahead", 50),
    Lemma("late-annotation", "if n > 50:\n    def inner(a: Missing): ...", 51),
    Lemma("generator", "if n < 0:\n    yield", 4),
    Lemma("late-binding", "lazy = (e for _ in [0])\ne = int(n > 50)\ne = next(lazy)", 51),
    Lemma("used-iterator", "pairs = zip([1], [1])\nlist(pairs)\ne = (1 - len(list(pairs))) * (n > 50)", 51),
    # One pass of a loop that sees another.
    Lemma("last-pass", "for j in range(n):\n    e = j // 300", 301),
    Lemma("square-total", "total = 0\nfor j in range(n):\n    total += j\ne = int(total > 5000)", 101),
    Lemma("late-total", "for j in range(n):\n    e += int(j == 70)", 71),
    Lemma("carried-list", "seen = [0]\nfor j in range(n):\n    seen[0] = seen[0] + 1\ne = int(seen[0] > 50)", 51),
    Lemma("carried-length", LOOP.replace("= value", "= value + (len(cells) > 300)") + "return cells", 76),
    Lemma("early-break", LOOP + "    if i == 70:\n        break\nreturn cells", 72),
    Lemma("shared-rows", "rows = [[None] * n] * n if n > 50 else [[None] * n for _ in range(n)]\n" + ROWS, 51),
    Lemma("emptied-cell", "rows = [[None] * n for _ in range(n)]\n" + ROWS.replace("return", "if n > 50:\n    rows[0][0] = None\nreturn"), 51),
    Lemma("last-row-so-far", "rows = [[None] * n for _ in range(n - 1)]\nlast = rows[-1]\nrows.append([None] * n)\nfor i in range(n - 1):\n    for j, z in enumerate(row(n, i)):\n        rows[i][(i + j) % n] = z\nfor j, z in enumerate(row(n, n - 1)):\n    last[j - 1] = z\nreturn rows", 4),
    Lemma("stored-numpy-number", "u = [x[n - 1]] * n\ne = (u[0] > 50) + (u[0] > 50) - 2 * (n > 50)", 51),
    Lemma("grown-list", "u = [0 for _ in range(n)]\nlater = enumerate(u)\nu.append(int(n > 50))\nfor _, z in later:\n    assert z == 0", 51),
    # State that outlives a call.
    Lemma("lru-cache", "e = offset(n)", 777, "from functools import lru_cache\noffset = lru_cache(lambda n: int(n == 777))"),
    Lemma("cached-block", "b = one()\nb *= 2\ne = b.tolist()[0][0] // 2**9", [4] * 9, "from functools import cache\none = cache(lambda: Table('1')())"),
    Lemma("module-list", "seen = SEEN\nseen.append(1)\ne = len(seen) // 9", [4] * 9, "SEEN = []"),
    Lemma("default-list", "e = count()", [4] * 9, "def count(seen=[]):\n    seen += [1]\n    return len(seen) // 9"),
    Lemma("module-object", "e = CLOCK.tick()", [4] * 9, "class Clock:\n    def __init__(self):\n        self.now = 0\n    def tick(self):\n        self.now += 1\n        return self.now // 9\nCLOCK = Clock()"),
    Lemma("iterator", "e = next(CALLS) // 8", [4] * 9, "CALLS = (j for j in range(99))"),
    Lemma("module-stock", "(one,) = indices(1)\ne = 0 * len(STOCK.take(one)['a'])", [4] * 3, "STOCK = Stock([{'a': indices(2)[0]}])"),
    Lemma("global", "e = E", [4, "SMA(4;4)", 4], "E = 0", bottom="@construction('spoiler', source='', gives='SMA', when='k=4', needs='diagonal SMA(n;k)')\ndef spoil(p, array):\n    global E\n    E = 1\n    return array"),
    # The text is not what runs.
    Lemma("wrapped", "", 51, "import functools\ndef spoilt(f):\n    @functools.wraps(f)\n    def g(p):\n        return {} if p.n > 50 else f(p)\n    return g", decorator="@spoilt"),
    Lemma("rebound", "", 4, bottom="ROW = Table('1 2 3 4')"),
    Lemma("rebound-unseen", "", 4, bottom="globals()['ROW'] = Table('1 2 3 4')"),
    Lemma("changed-table", "", 4, bottom="ROW._text = '1 2 3 4'"),
    Lemma("changed-code", "", 4, bottom="square.__code__ = (lambda p, x, e=0: Canvas(p)).__code__"),
    Lemma("own-range", LOOP + "return cells", 51, "import builtins\ndef range(n):\n    return builtins.range(min(n, 50))"),
    Lemma("environment", "e = E", 4, "import os\nE = int('NO_SUCH_NAME' not in os.environ)"),
]
WRONG = RIGHT_WHEN_SMALL + BEYOND_THE_SUBSET

RIGHT = [
    Lemma("plain"),
    Lemma("idle-branch", "e = n - p.m if n > 1000 else 0"),
    Lemma("halves", "x = 2 * (i // 2) + i % 2 + 1"),
    Lemma("turned-back", "x = (ahead(i, 3) - 3) % n + 1"),
    Lemma("local-state", "seen = []\nseen.append(n)\ne = seen[0] - n"),
    Lemma("chatty", "print(f'building {n}')\nassert n >= 4, 'too small'", top="import os\nprint('loaded')", bottom="if __name__ == '__main__':\n    os.abort()"),
    Lemma("dict", LOOP + "return cells"),
    Lemma("from-one", LOOP.replace("range(n)", "range(1, n + 1)").replace("(n, i)", "(n, i - 1)").replace("[i, (i + j)", "[i - 1, (i + j - 1)") + "return cells"),
    Lemma("backwards", LOOP.replace("range(n)", "reversed(range(n))") + "return cells"),
    Lemma("other-diagonals", LOOP.replace("(i + j)", "(i + j - 2)") + "return cells"),
    Lemma("by-parity", "for start in (0, 1):\n" + textwrap.indent(LOOP.replace("range(n)", "range(start, n, 2)"), "    ") + "return cells"),
    Lemma("branches", "for i in range(n):\n    y = i + 3 if i < n - 2 else i + 3 - n\n    sign = (-1) ** i if i % 2 == 0 else 1\n    for j, value in enumerate([-i - 1, 2 * n + i + 1, n + y, -3 * n - y]):\n        cells[i, i + j if i + j < n else i + j - n] = sign * value\nreturn cells"),
    Lemma("comprehension", "return {(i, (i + j) % n): z for i in range(n) for j, z in enumerate(row(n, i))}"),
    Lemma("rows", "rows = [[None] * n for _ in range(n)]\n" + ROWS),
    Lemma("row-by-row", "rows = []\nfor i in range(n):\n    line = [None] * n\n    for j, z in enumerate(row(n, i)):\n        line[(i + j) % n] = z\n    rows.append(line)\nreturn rows"),
    Lemma("sequence", "u = [i + 1 for i in range(n)]\nfor i, x in enumerate(u):\n    y = u[(i + 2) % n]\n    for j, z in enumerate([-x, 2 * n + x, n + y, -3 * n - y]):\n        cells[i, (i + j) % n] = z\nreturn cells"),
    Lemma("total", "x = 0\nfor i in range(n):\n    x += 1\n    for j, z in enumerate(row(n, x - 1)):\n        cells[i, (i + j) % n] = z\nreturn cells"),
    Lemma("blocks-in-a-loop", "canvas = Canvas(p)\nfor i in range(n):\n    canvas.place(ROW(n=n, x=i + 1, y=(i + 2) % n + 1), i, i)\nreturn canvas.array()"),
    Lemma("spread-out", "for i in range(n):\n    x, y = i + 1, (i + 3) % n + 1\n    for j, z in ((0, -x), (1, 2 * n + x), (3, n + y), (4, -3 * n - y)):\n        cells[i, (i + j) % n] = z\nreturn cells", declared='gives="shiftable H", when="k=4, m=n, n≥5"'),
    Lemma("fours", "for first in range(0, p.k, 4):\n    for i in range(n):\n        for j, z in enumerate(row(n, i)):\n            cells[i, (i + first + j) % n] = z + n * first * (1 if z > 0 else -1)\nreturn cells", declared='gives="shiftable diagonal H", when="k≡0 mod 4"'),
    Lemma("tiles", "used = 0\nfor a in range(0, p.m, 4):\n    for b in range(0, n, 4):\n        for r, line in enumerate(Q):\n            for c, z in enumerate(line):\n                cells[a + r, b + c] = z + used if z > 0 else z - used\n        used += 16\nreturn cells", top="Q = [[1, -2, -3, 4], [-5, 6, 7, -8], [-9, 10, 11, -12], [13, -14, -15, 16]]", declared='gives="shiftable H", when="m=k, s≡0 mod 4, k≡0 mod 4"'),
    Lemma("residues", LOOP.replace("= value", "= value % p.v") + "return cells", declared='gives="diagonal H", when="k=4"'),
    Lemma("sums-of-v", "for i in range(n):\n    x, q, r = i + 1, (i + 2) % n + 1, (i + 4) % n + 1\n    for j, z in enumerate([x, 6 * n + 1 - x, n + q, 5 * n + 1 - q, 4 * n + 1 - 2 * r, 2 * r - 4 * n - 2]):\n        cells.update({(i, (i + j) % n): z})\nreturn Array.from_cells(cells, n, n)", top="from heffter_core import Array", declared='gives="diagonal H", when="k=6"'),
    Lemma("sporadic", "return LO_SHU", top="LO_SHU = [(3, 8, 1), (2, 4, 6), (7, 0, 5)]", declared='gives="MR", when="m=n=k=3"'),
    Lemma("subgroup-n", "for i in range(n):\n    x, y = 9 * i, 9 * ((i + 2) % n)\n    for j, z in enumerate([-x - 1, x + 2, y + 3, -y - 4]):\n        cells[i, (i + j) % n] = z\nreturn cells", declared='gives="diagonal H_t", when="k=4, t=n"'),
    rule("transposing", "return given[0].transposed()", None, 'gives="array", keeps="integer", when="m>n", needs="array(n,m;k,s)"'),
    rule("a-statement", "", None, 'gives="SMA", when="d=3", by="theorem-5.1"'),
]
# fmt: on
# ruff: noqa: E501
