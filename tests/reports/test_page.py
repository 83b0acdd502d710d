"""The audit's web page, in headless Chromium."""

import os

import pytest
from helpers import plugin_source, tool
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

QUIET = """headless disable-gpu disable-quic no-first-run disable-background-networking
disable-component-update disable-sync"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("browser")
    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    for flag in [*QUIET.split(), "window-size=1400,1200", f"user-data-dir={tmp_path / 'profile'}"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver"))) as driver:
        yield driver


def click_cell(browser, m, n):
    canvas = browser.find_element(By.ID, "map")
    x, y = (
        browser.execute_script(f"return at({value}) + side / 2 - canvas.width / 2")
        for value in (n, m)
    )
    webdriver.ActionChains(browser).move_to_element_with_offset(canvas, x, y).click().perform()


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
    click_cell(browser, 28, 16)
    assert text("cell").startswith("m = 28, n = 16")
    assert "s = 12, k = 21" in text("detail")
    assert "Theorem 1.4 (4) → Corollary 3.4 (3) → Theorem 3.3" in text("detail")
    Select(browser.find_element(By.ID, "status")).select_by_visible_text("unknown")
    assert text("shown") == f"{counts['unknown']} sets shown" and "k = 21" not in text("detail")
    assert not browser.get_log("browser")


def test_the_page_shows_t_against_fold_with_the_grades(cli, save, tmp_path, browser):
    save("mine.py", plugin_source())
    options = "--relative all --fold all --shortest-line 2 --plugin mine.py"
    data = cli(f"audit --max 6 {options} --json --html page.html").json
    browser.get((tmp_path / "page.html").as_uri())
    click_cell(browser, 5, 5)
    Select(browser.find_element(By.ID, "shape")).select_by_visible_text("s = 4, k = 4")
    buttons = browser.execute_script(
        "return [...byId('grid').querySelectorAll('button')].map(button => button.title)"
    )
    pairs = [(t, fold) for t in range(1, 41) for fold in range(1, 41) if 40 % (t * fold) == 0]
    assert buttons == [f"t = {t}, λ = {fold}: constructed" for t, fold in pairs]
    browser.find_element(By.CSS_SELECTOR, "[title^='t = 4, λ = 2']").click()
    detail = browser.find_element(By.ID, "detail").text
    assert detail.endswith("heffter plan 5 5 4 4 --relative 4 --fold 2 --plugin mine.py")
    browser.find_element(By.CSS_SELECTOR, "[title^='t = 4, λ = 1']").click()
    detail = browser.find_element(By.ID, "detail").text
    assert "claimed" in detail and "mine" in detail.partition("heffter plan")[0]
    Select(browser.find_element(By.ID, "evidence")).select_by_visible_text("claimed")
    claimed = data["evidence"]["constructed"]["claimed"]
    assert browser.find_element(By.ID, "shown").text == f"{claimed} sets shown"
    assert not browser.get_log("browser")
