"""`heffter verify` on the files in `documents/`."""

import json
from pathlib import Path

import pytest
from referee import cells_of, objection

from heffter_core.reading.inspection import inspect_file

DOCUMENTS = Path(__file__).parent / "documents"
EXPECTED = json.loads((DOCUMENTS / "expected.json").read_text())
CAUSES = {
    "pandas-abbreviated-a.txt": "abbreviated",
    "r-max-print-a.txt": "abbreviated",
    "xlsxwriter-formula-a.xlsx": "never calculated",
    "pandas-html-a.html": "web pages",
}


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in CAUSES])
def test_a_document_gives_its_arrays(name):
    inspection = inspect_file(DOCUMENTS / name)
    found = []
    for finding in inspection.findings:
        verdict, spec = finding.verdict, finding.verdict.spec.to_json()
        assert verdict.valid == (objection(cells_of(verdict.array), **spec) is None)
        found.append([verdict.valid, *(spec[key] for key in ("kind", *"mnskt", "fold"))])
    assert {"status": inspection.status, "arrays": found} == EXPECTED[name]
    assert inspection.unread == []


@pytest.mark.parametrize("name", CAUSES)
def test_a_document_is_refused_with_its_true_cause(cli, name):
    result = cli(f"verify {DOCUMENTS / name}")
    assert (result.status, result.out) == (2, "") and CAUSES[name] in result.said
