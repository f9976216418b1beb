"""A pytest plugin that makes nbval compare figures' data, and can shake the library's inputs."""

import copy
import html
import json
import os
import re
import tempfile

import last_bit
import numpy as np
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from paperlib.supplement._figure_data import differences


def pytest_addoption(parser):
    parser.addoption(
        "--last-bit", type=int, metavar="SEED", help="change the last bit of the library's inputs"
    )
    parser.addoption(
        "--nbval-again",
        type=int,
        metavar="SEED",
        help="with --nbval, run each notebook a second time, as under --last-bit",
    )


def pytest_configure(config):
    folder = tempfile.TemporaryDirectory()  # keeps the user's IPython settings out
    config.add_cleanup(folder.cleanup)
    os.environ.update(IPYTHONDIR=folder.name, JUPYTER_PREFER_ENV_PATH="1")
    if (seed := config.getoption("last_bit")) is not None:
        last_bit.install(seed)


class Notebook(IPyNbFile):
    """One run of a notebook, with its inputs shaken if it has a seed."""

    seed = None
    again = False  # whether this is the second run

    def collect(self):
        for cell in super().collect():
            if self.seed is not None:
                name = f"{cell.name}, last bit {self.seed}"
                details = {"cell_num": cell.cell_num, "cell": cell.cell, "options": cell.options}
                cell = IPyNbCell.from_parent(self, name=name, **details)
            if self.again:
                cell.add_marker(pytest.mark.extended)
            cell.add_marker(pytest.mark.slow)
            cell.add_marker(pytest.mark.xdist_group(f"{self.name} {self.seed}"))  # one kernel
            yield cell

    def setup(self):
        super().setup()
        if self.seed is not None:
            code = f"__import__('runpy').run_path({last_bit.__file__!r})['install']({self.seed})"
            reply = self.kernel.kc.execute_interactive(code, silent=True, allow_stdin=False)
            assert reply["content"]["status"] == "ok", reply["content"]


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path, parent):
    """Put our runs in the place of nbval's own."""
    collectors = yield
    if not any(isinstance(each, IPyNbFile) for each in collectors):
        return collectors
    first, second = (parent.config.getoption(name) for name in ("last_bit", "nbval_again"))
    runs = [Notebook.from_parent(parent, path=file_path)]
    runs[0].seed = first
    if second is not None:
        runs.append(Notebook.from_parent(parent, path=file_path))
        runs[1].seed, runs[1].again = second, True
    return runs


def figure_data(outputs):
    metadata = (output.get("metadata", {}) for output in outputs)
    return [each["figure_data"] for each in metadata if "figure_data" in each]


def _without_sliders_data(outputs):
    """The outputs with the curves cut out of any sliders, and the curves of their top panels.

    A lower panel holds the errors of the same curves, whose digits are round-off.
    """
    outputs, curves = copy.deepcopy(outputs), []
    for output in outputs:
        if output.get("metadata", {}).get("part") == "explorer":
            text = output["data"]["text/html"]
            data = re.search(r'data-explorer="(.*?)"', text)[1]
            top = json.loads(html.unescape(data))["panels"][0]
            curves += [np.array(curve["frames"]) for curve in top["curves"]]
            output["data"]["text/html"] = text.replace(data, "")
    return outputs, curves


def _compare_with_figures(cell, test, ref, compare_text=IPyNbCell.compare_outputs):
    (test, fresh_curves), (ref, stored_curves) = map(_without_sliders_data, (test, ref))
    if not compare_text(cell, test, ref):
        return False
    for stored, fresh in zip(stored_curves, fresh_curves, strict=True):
        # A last bit can change the order that `pade` chooses, and so its smallest angles.
        if stored.shape != fresh.shape or np.mean(np.abs(stored - fresh) > 0.0015) > 0.01:
            cell.comparison_traceback.append("the sliders' curves changed")
    for stored, fresh in zip(figure_data(ref), figure_data(test), strict=True):
        for name in differences(stored, fresh):
            cell.comparison_traceback.append(
                f"figure data changed in {name} (tolerance, then means):\n"
                f"  stored {stored.get(name)}\n  fresh  {fresh.get(name)}"
            )
    return not cell.comparison_traceback


IPyNbCell.compare_outputs = _compare_with_figures
