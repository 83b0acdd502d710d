import shutil
import sqlite3
import subprocess
import warnings
from contextlib import closing
from xml.etree import ElementTree

import pytest
import scipy.io
from helpers import STORED, plugin_source, tool
from hypothesis import given, settings
from hypothesis import strategies as st
from referee import admissible, cells_of, judge

from heffter_core import Array, BadInput, HeffterError, build, read, verify, write

EXTENSIONS = ["txt", "csv", "tsv", "md", "tex", "json", "g", "mtx", "npz"]
FAMILIES = [
    {},
    {"integer": True},
    {"kind": "sma"},
    {"kind": "mr"},
    {"t": 3},
    {"fold": 2},
    {"fold": 3, "t": 2},
]


@pytest.mark.parametrize("extension", EXTENSIONS)
@settings(max_examples=60)
@given(sizes=st.sampled_from(admissible(11, shortest=2)), what=st.sampled_from(FAMILIES))
def test_every_format_round_trips(tmp_path, extension, sizes, what):
    try:
        array = build(*sizes, time_limit=0.05, **what)
    except HeffterError:
        array = build(5, 5, 3, 3, kind="mr" if sizes[0] % 2 else "sma")
    write(array, tmp_path / f"a.{extension}")
    (tmp_path / f"a.{extension}").replace(tmp_path / "nameless")
    with warnings.catch_warnings(action="ignore"):
        (again,) = read(tmp_path / "nameless")
    assert again == array and verify(again).valid and verify(again, array.spec).valid


def test_a_stored_spec_is_a_claim(cli, tmp_path):
    cli("build 3 3 3 3 -o a.json")
    path = tmp_path / "a.json"
    assert cli("verify a.json").status == 0
    path.write_text(path.read_text().replace('"integer": false', '"integer": true', 1))
    assert cli("verify a.json").status == 1


def test_what_no_format_can_hold_is_refused(tmp_path):
    with pytest.raises(BadInput, match="twice"):
        write(Array(2, 2, [0, 0], [1, 1], [1, 2]), tmp_path / "a.csv")


def test_scipy_reads_the_matrix_market_file_and_heffter_reads_scipys(tmp_path):
    array = build(9, 15, 5, 3, kind="mr")
    write(array, tmp_path / "a.mtx")
    matrix = scipy.io.mmread(tmp_path / "a.mtx", spmatrix=False)
    assert sorted(zip(matrix.row, matrix.col, matrix.data, strict=True)) == sorted(cells_of(array))
    scipy.io.mmwrite(tmp_path / "b.mtx", matrix)
    assert read(tmp_path / "b.mtx") == [array]
    full = build(3, 4, 4, 3)
    scipy.io.mmwrite(tmp_path / "c.mtx", full.to_masked().filled())
    assert read(tmp_path / "c.mtx") == [full]


@pytest.mark.parametrize("preamble", ["", "\\usepackage{amsmath,graphicx}"])
def test_the_latex_compiles_and_users_text_stays_text(cli, save, tmp_path, preamble):
    source = "50% of $x_1 & \\undefined{ Erdős λ≡ 定"
    save(
        "mine.py",
        plugin_source(when="k=4, t=4, n>3 or λ|n", extra="cite='a}b'").replace(
            "'My Lemma'", repr(source)
        ),
    )
    lines = [
        "build 28 16 12 21",
        "build 5 5 3 3 --fold 2",
        "build 40 40 4 4 --kind mr",
        "build 6 12 8 4 --relative 4 --plugin mine.py",
        "plan 28 16 12 21",
        "plan 20 8 6 15 --kind sma --via 5.10",
        "plan 9 18 12 6 --kind mr",
        "plan 3 3 3 3 --relative 2",
        "plan 6 6 4 4 --relative 3",
        "plan 6 12 8 4 --relative 4 --plugin mine.py",
    ]
    parts = [cli(f"{line} --format latex").out for line in lines]
    assert "Theorem 3.3~\\cite{MP22}" in parts[0] and "Theorem 1.4 (4)~\\cite{MP22}" in parts[4]
    assert "Proof" not in parts[8]
    body = "\n\\clearpage\n".join(parts)
    save(
        "a.tex", f"\\documentclass{{article}}{preamble}\\begin{{document}}\n{body}\\end{{document}}"
    )
    command = [tool("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:]
    assert [array["valid"] for array in cli("verify a.tex --json").json["arrays"]] == [True] * 4


def test_the_picture_shows_each_filled_cell_and_stays_small(tmp_path):
    def drawn(array):
        write(array, tmp_path / "a.svg")
        return ElementTree.parse(tmp_path / "a.svg").findall("{*}rect[@x][@y][@fill]")[1:]

    cells = drawn(build(12, 12, 3, 3))
    side = int(cells[0].get("width"))
    assert len(cells) == 36
    assert {(int(cell.get("x")) - int(cell.get("y"))) // side % 12 for cell in cells} == {0, 1, 2}
    assert 200 < len(drawn(build(10**5, 10**5, 3, 3))) < 1000


@pytest.mark.parametrize("name", ["array-1.json", "array-1.npz", "array-1.mtx"])
def test_stored_arrays_still_open(name):
    (array,) = read(STORED / name)
    judge(array, 5, 5, 3, 3, kind="sma")
    assert array.spec.kind == "sma"


def test_stored_audits_registries_and_ledgers_still_open(cli, tmp_path):
    difference = cli(f"audit --max 10 --integer --against {STORED}/audit-1.json --json").json[
        "difference"
    ]
    assert (difference["gained"], difference["lost"]) == (3, 0)
    data = cli(f"plan 28 16 12 21 --registry {STORED}/registry-1.toml --json").json
    assert data["chain"]["plugin"] == "theorem-1.5"
    shutil.copy(STORED / "ledger-1.sqlite", tmp_path / "l.db")
    assert cli("audit --max 4 --build --ledger l.db").status == 0
    with closing(sqlite3.connect(tmp_path / "l.db")) as ledger:
        (kept,) = ledger.execute("SELECT count(DISTINCT spec) FROM results").fetchone()
    assert kept == len(admissible(5))
