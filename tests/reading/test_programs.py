"""What other programs print and save, and the limits of reading."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
from helpers import figure
from notations import aligned, floats, grid, listed, prefixed, r_matrix, tex
from openpyxl.styles import PatternFill

from heffter_core import Array, BadInput, build, read, write
from heffter_core.reading import limits
from heffter_core.reading.inspection import inspect_bytes

SPARSE, FULL = figure("figure2"), build(3, 4, 4, 3).to_lists()
MAGIC = build(3, 5, 5, 3, kind="mr").to_lists()
DENSE = Array.from_lists(SPARSE).to_masked().filled(0)


def arrays(content):
    inspection = inspect_bytes(content.encode() if isinstance(content, str) else content)
    assert inspection.status == 0
    return [finding.verdict.array.to_lists() for finding in inspection.findings]


def saved(save, *what, **named):
    save(stream := io.BytesIO(), *what, **named)
    return stream.getvalue()


def frame(rows, name, label, empty="NaN", after="", width=5):
    """As R and pandas wrap a table with named rows and columns."""
    bands = []
    for first in range(0, len(rows[0]), width):
        names = [name(j) for j in range(len(rows[0]))[first : first + width]]
        lines = ["    " + "".join(text.rjust(6) for text in names)]
        for i, row in enumerate(rows):
            cells = (empty if x is None else str(x) for x in row[first : first + width])
            lines.append((label(i).ljust(4) + "".join(cell.rjust(6) for cell in cells)).rstrip())
        bands.append("\n".join(lines) + "\n")
    return after.join(bands)


def with_sums(rows):
    rows = [[*row, sum(filter(None, row))] for row in rows]
    return [*rows, [sum(filter(None, column)) for column in zip(*rows, strict=True)]]


def octave(rows, first=1):
    bands = (
        f" Columns {j + first} through {j + 6}:\n\n{aligned([row[j : j + 6] for row in rows])}\n"
        for j in (0, 6)
    )
    return "A =\n\n" + "".join(bands).replace("    .", "    0")


DISPLAYS = {
    "r matrix": r_matrix(SPARSE),
    "r data frame": frame(SPARSE, lambda j: f"V{j + 1}", lambda i: str(i + 1), "NA"),
    "r table": frame(SPARSE, "ABCDEFGHIJKL".__getitem__, "abcdef".__getitem__, ""),
    "r sparse": frame(SPARSE, lambda j: "", lambda i: f"[{i + 1},]", "."),
    "pandas": frame(SPARSE, str, str, after="\n"),
    "pandas with names": frame(SPARSE, "c{}".format, "r{}".format, "<NA>", "\n"),
    "knitr": prefixed(frame(SPARSE, lambda j: f"X{j + 1}", lambda i: str(i + 1), "NA"), "## "),
    "octave": octave(SPARSE),
    "scipy": str(scipy.sparse.coo_array(DENSE)) + "\n",
    "matlab sparse": listed(SPARSE, "   ({},{})      {}"),
    "rows with dtype": str(list(DENSE.astype("int32"))) + "\n",
    "wrapped rows": "".join(np.array2string(row, 30) + "\n" for row in DENSE),
    "numbered rows": grid(SPARSE, ", ", "None", line="Row {1}: [{0}]"),
    "two headings": "# H 6 12 6 3\n# 1 2 3 4\n" + aligned(SPARSE),
    "pasted as a comment": prefixed(aligned(SPARSE), "# "),
    "csv with a heading": "# 6,12,6,3\n" + grid(SPARSE, ",", ""),
    "sizes first": "6 12\n" + grid(SPARSE, empty="0"),
    "stars": f"********\n{aligned(SPARSE)}********\n",
    "sympy in ascii": "".join(
        [
            *(f"{line[:33]} >\n" for line in aligned(DENSE, "[{}]").splitlines()),
            "\n",
            *(f"> {line[33:]}\n" for line in aligned(DENSE, "[{}]").splitlines()),
        ]
    ),
    "sums": aligned(with_sums(SPARSE)),
    "sums in lists": grid(SPARSE, ", ", "None", line="[{}] -> 0"),
    "a commented-out version": prefixed(grid(FULL, ", ", line="[{}],"), "# ") + f"{SPARSE}\n",
}


@pytest.mark.parametrize("name", DISPLAYS)
def test_a_display_is_read_alone_and_twice(name):
    assert arrays(DISPLAYS[name]) == [SPARSE]
    assert arrays(f"{DISPLAYS[name]}\nAnd again\n{DISPLAYS[name]}") == [SPARSE, SPARSE]


@pytest.mark.parametrize("between", [",", " ", " | ", " & "])
@pytest.mark.parametrize("labels", [False, True])
def test_sums_in_the_margin_are_no_entries(between, labels):
    rows = with_sums(MAGIC)
    if labels:
        body = ([i + 1 if i < 3 else None, *row] for i, row in enumerate(rows))
        rows = [[None, 1, 2, 3, 4, 5, None], *body]
    line = "{} \\\\" if "&" in between else "{}"
    assert arrays(grid(rows, between, line=line)) == [MAGIC]


@pytest.mark.parametrize("rule", ["----------", "=====", "------------------------------"])
@pytest.mark.parametrize("between", [",", " ", " | "])
def test_a_rule_parts_solutions_but_not_one_array(rule, between):
    assert arrays(f"{grid(FULL, between)}{rule}\n" * 3) == [FULL] * 3
    assert arrays(f"{grid(SPARSE[:3], between)}{rule}\n{grid(SPARSE[3:], between)}") == [SPARSE]


CUT = [[*row[:4], "...", *row[-4:]] for row in SPARSE]
TALL = build(12, 4, 4, 12).to_lists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (grid(CUT), "abbreviated"),
        (grid([row[:9] for row in SPARSE], line="{} ..."), "abbreviated"),
        (grid([*TALL[:5], ["..."] * 4, *TALL[-4:]]), "abbreviated"),
        (tex(CUT).replace("...", "\\cdots"), "abbreviated"),
        (r_matrix(TALL[:4], 4) + ' [ reached getOption("max.print") -- omitted 8 rows ]', "abbrev"),
        ("20 x 20 dense matrix over Integer Ring (use the '.str()' method)", "abbreviated"),
        (str(scipy.sparse.coo_array(np.arange(400).reshape(20, 20))), "abbreviated"),
        (r_matrix(SPARSE).replace("[,4]", "[,5]"), "missing"),
        (octave(SPARSE, first=2), "missing"),
        ("   1.0e+03 *\n\n   0.0010   0.0020\n   1.0030   0.0040\n", "scaled"),
        ("1.5,2.25,3\n4.5,5,6.5\n", "'1.5' are not whole numbers"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_not_all_there_is_not_judged(text, cause):
    with pytest.raises(BadInput, match=cause):
        inspect_bytes(text.encode())
    if "whole" not in cause:
        assert inspect_bytes(f"{FULL}\nand\n{text}".encode()).status == 3


@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
def test_scipys_sparse_files_are_read(layout):
    matrix = scipy.sparse.coo_array(DENSE).asformat(layout)
    assert arrays(saved(scipy.sparse.save_npz, matrix)) == [SPARSE]
    assert arrays(saved(scipy.sparse.save_npz, matrix.astype(float))) == [SPARSE]


def test_numpys_files_are_read_and_never_unpickled():
    assert arrays(saved(np.save, floats(SPARSE))) == [SPARSE]
    assert arrays(saved(np.save, np.array([FULL, FULL], ">i2", order="F"))) == [FULL, FULL]
    assert arrays(saved(np.savez_compressed, a=DENSE, sizes=[6, 12], b=MAGIC)) == [SPARSE, MAGIC]
    with pytest.raises(BadInput, match="Python objects"):
        inspect_bytes(saved(np.save, np.array(SPARSE, object)))
    with pytest.raises(BadInput, match="tocsr"):
        inspect_bytes(saved(scipy.sparse.save_npz, scipy.sparse.dia_array(DENSE)))


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("sign", [1, -1])
def test_matrix_market_triangles_are_mirrored(form, sign):
    lower = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [-6, 4, 0, 0], [5, -3, -2, 0]])
    matrix = lower + sign * lower.T + (sign > 0) * np.diag([7, 8, 9, 10])
    data = saved(scipy.io.mmwrite, form(matrix))
    assert b"symmetric" in data
    (finding,) = inspect_bytes(data).findings
    assert (finding.verdict.array.to_masked().filled(0) == matrix).all()


@pytest.mark.parametrize("name", ["json", "mtx"])
def test_a_file_of_many_pieces_is_read_exactly(tmp_path, name):
    array, path = build(6000, 6000, 4, 4), tmp_path / f"a.{name}"
    write(array, path)
    text = path.read_text()
    for version in (text, text.replace("\n", "\r\n"), "\ufeff" + text):
        path.write_bytes(version.encode())
        assert read(path) == [array]
    for typed in ("23999.5", "2399x", "9" * 30):
        damaged = text.replace("23999", json.dumps(typed) if name == "json" else typed)
        (finding,) = inspect_bytes(damaged.encode()).findings
        assert abs(finding.verdict.repair.value) == 23999
    with pytest.raises(BadInput):
        inspect_bytes(text.replace("23999", "23 999").encode())


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    return book


def test_formulas_count_only_once_they_are_calculated():
    formulas = [[*row[:3], f"=-SUM(A{i}:C{i})"] for i, row in enumerate(FULL, 1)]
    data = saved(workbook(FULL, formulas).save)
    inspection = inspect_bytes(data)
    assert inspection.status == 3 and "never calculated" in inspection.unread[0].cause
    margin = [[*row, f"=SUM(A{i}:D{i})"] for i, row in enumerate(FULL, 1)]
    assert arrays(saved(workbook(margin).save)) == [FULL]

    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for member in old.namelist():
            content = old.read(member).replace(b"<v></v>", b"<v/>").replace(b"<v />", b"<v/>")
            for row in FULL:
                content = content.replace(b"<v/>", b"<v>%d</v>" % row[3], 1)
            new.writestr(member, content)
    assert arrays(out.getvalue()) == [FULL, FULL]


def test_coloured_cells_far_away_are_no_cells(monkeypatch):
    book = workbook(FULL)
    for row in range(1, 101):
        book.active[f"XFD{row}"].fill = PatternFill("solid", "FFFF00")
    monkeypatch.setattr(limits, "MAX_CELLS", 10_000)
    assert arrays(saved(book.save)) == [FULL]


@pytest.mark.parametrize(
    "name", ["csv", "tsv", "text", "markdown", "latex", "gap", "json", "mtx", "npz"]
)
def test_the_limit_on_cells_is_that_of_build(monkeypatch, tmp_path, name):
    """With a small limit in place of 10^8: an array at the limit opens, and no larger one."""
    monkeypatch.setattr(limits, "MAX_CELLS", 8_000)
    for m, n in ((2000, 4), (4, 2000)):
        write(build(m, n, n, m), tmp_path / "a", format=name)
        assert len(read(tmp_path / "a")[0]) == 8_000
    write(build(100, 100, 100, 100), tmp_path / "a", format=name)
    with pytest.raises(BadInput, match="8,000 cells, the limit"):
        read(tmp_path / "a")


def test_only_data_may_be_larger_than_a_document(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "MAX_DOCUMENT_BYTES", 10_000)
    array = build(60, 60, 60, 60)
    for name in ("csv", "txt", "md", "tex", "g", "json", "mtx", "npz"):
        write(array, tmp_path / f"a.{name}")
        assert read(tmp_path / f"a.{name}") == [array]
    (tmp_path / "b").write_text("Dear colleague, " * 1000)
    with pytest.raises(BadInput, match="larger than the limit"):
        read(tmp_path / "b")
