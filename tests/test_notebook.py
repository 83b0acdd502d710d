"""What a user sees in Jupyter, from a real kernel."""

import nbclient
import nbformat
import pytest
from helpers import plugin_source

CELLS = {
    "start": "import numpy as np\nfrom heffter_core import *",
    "plan": "plan('H(28,16;12,21)')",
    "array": "build(3, 4, 4, 3)",
    "large": "build(1000, 3)",
    "matrix": "np.asarray(build('H(3,4;4,3)')).sum(axis=0).tolist()",
    "verdict": "verify([[1, 2, 3, -6], [8, -12, 7, 11], [-9, 10, 4, -5]])",
    "audit": "audit(10, integer=True)",
    "cycles": "cycles(3, 4, 4, 3)",
    "surface": "embed('H(5;3)')",
    "check": "check(plugins='mine.py', bound=6)",
    "proof": "prove(plugins='mine.py')[0].verdict",
    "hang": "check(plugins='loop.py', bound=6, time_limit=0.3)",
    "markup": "plan(4, 4, t=4, via='mine', registry=load_registry(plugins='mine.py'))",
}


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebook")
    marked_up = plugin_source().replace("My Lemma", "<script>Lemma</script>")
    (folder / "mine.py").write_text(marked_up, "utf-8")
    (folder / "loop.py").write_text(plugin_source(ending="while True: pass"), "utf-8")
    cells = [nbformat.v4.new_code_cell(code) for code in CELLS.values()]
    notebook = nbformat.v4.new_notebook(cells=cells)
    place = {"metadata": {"path": str(folder)}}
    nbclient.NotebookClient(notebook, timeout=120, allow_errors=True, resources=place).execute()
    return {name: cell.outputs for name, cell in zip(CELLS, notebook.cells, strict=True)}


def test_values_display(outputs):
    def shown(name, form="text/html"):
        (output,) = outputs[name]
        return output.data[form]

    assert outputs["start"] == []
    assert "Theorem 1.4 (4)" in shown("plan")
    assert shown("array").count("<td") == 12 and ">-12<" in shown("array")
    assert "3,000 filled cells" in shown("large") and "<td" not in shown("large")
    assert shown("matrix", "text/plain") == "[0, 0, 0, 0]"
    assert "invalid" in shown("verdict", "text/plain").lower()
    assert "&lt;script&gt;" in shown("markup") and "<script>" not in shown("markup")
    assert shown("audit").count("<td") == 64
    assert "25" in shown("cycles") and "63" in shown("surface")
    assert shown("check", "text/plain") == "3"
    assert shown("proof", "text/plain") == "'proved'"
    (error,) = outputs["hang"]
    assert error.ename == "PluginError" and "did not finish" in error.evalue
