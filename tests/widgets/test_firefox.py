"""A live widget in JupyterLab, in Firefox."""

import pytest

from ldrn_lab.course.folders import lessons
from tools import browser, firefox


@pytest.mark.slow
def test_the_workbench_answers_a_click_in_firefox(has_firefox, tmp_path):
    with browser.served(tmp_path) as address, firefox.opened() as tab:
        cells = ["import ldrn_lab as lab\nlab.workbench()"]
        browser.write_notebook(tmp_path / "ldrn-lessons/bench.ipynb", cells)
        tab.goto(address.replace(lessons()[0].name, "bench.ipynb"))
        tab.until("document.querySelector('#jp-main-statusbar')?.textContent.includes('| Idle')")
        tab.click("[data-command='notebook:run-cell-and-select-next']")
        entry = ".ldrn [aria-label^='G2, row d.0, column b.1']"
        shown = f'document.querySelector("{entry}")?.textContent'
        before = tab.until(shown)["value"]
        tab.click(entry)
        tab.until("document.querySelector('.ldrn').dataset.turn > 0")
        assert {before[-1], tab.until(shown)["value"][-1]} == {"0", "1"}
