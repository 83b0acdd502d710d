"""The audit's web page, in headless Chromium."""

import os

import pytest
from helpers import plugin_source, tool
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

QUIET = """headless disable-gpu disable-quic no-first-run disable-background-networking
disable-component-update disable-sync"""


@pytest.fixture
def browser(tmp_path):
    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    for flag in [*QUIET.split(), "window-size=1400,1200", f"user-data-dir={tmp_path / 'profile'}"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver"))) as driver:
        yield driver


def test_the_page_filters_and_shows_a_cells_chains(cli, save, tmp_path, browser):
    hostile = "</script><img src=x onerror=document.title='hacked'>"
    save("bad.py", f"raise ValueError({hostile!r})")
    save("mine.py", plugin_source())
    line = "audit --max 30 --integer --without extended --plugin bad.py --plugin mine.py --json"
    counts = cli(f"{line} --html page.html").json["counts"]
    assert "http" not in (tmp_path / "page.html").read_text("utf-8")
    browser.get((tmp_path / "page.html").as_uri())

    def text(name):
        return browser.find_element(By.ID, name).text

    assert text("shown") == "1,808 sets shown" and "all impossible" in text("legend")
    assert "5≤d≡1 mod 4" in text("gaps")
    assert hostile in text("problems") and "hacked" not in browser.title
    canvas = browser.find_element(By.ID, "map")
    x, y = (
        browser.execute_script(f"return at({value}) + side / 2 - canvas.width / 2")
        for value in (16, 28)
    )
    webdriver.ActionChains(browser).move_to_element_with_offset(canvas, x, y).click().perform()
    assert text("cell").startswith("m = 28, n = 16")
    assert "s = 12, k = 21" in text("detail")
    assert "Theorem 1.4 (4) → Corollary 3.4 (3) → Theorem 3.3" in text("detail")
    Select(browser.find_element(By.ID, "status")).select_by_visible_text("unknown")
    assert text("shown") == f"{counts['unknown']} sets shown" and "k = 21" not in text("detail")
    assert not browser.get_log("browser")
