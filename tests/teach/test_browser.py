"""The course in Chromium. Playwright drives it through pipes, and another process serves it on loopback."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PYODIDE = ROOT / "build" / "pyodide"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
PATIENCE = 300_000  # Milliseconds.
MARKUP = "<img src=x onerror=a()>&amp;"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    needs = {"Chromium": CHROMIUM, "Playwright": find_spec("playwright"), "Pyodide": PYODIDE.is_dir()}
    if missing := [name for name, found in needs.items() if not found]:
        stop = pytest.fail if os.environ.get("FANFOLD_REQUIRE_FORTRAN") else pytest.skip
        stop(f"this test needs {' and '.join(missing)}, which `make test` sets up")
    folder = tmp_path_factory.mktemp("course")
    subprocess.run(
        [sys.executable, "-m", "fanfold", "explain", "--out", folder, "--pyodide", PYODIDE], check=True
    )
    return folder


@pytest.fixture
def address(site):
    words = [sys.executable, "-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", site]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.fixture
def page(site):
    """A page as wide as a telephone's. An error in its console, such as a blocked script, fails the test."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium's sandbox does not start as root.
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=QUIET, chromium_sandbox=not is_root
        )
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.set_default_timeout(PATIENCE)
        errors = []
        page.on("pageerror", errors.append)
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        yield page
        browser.close()
    assert errors == []


def wait_for_run(page):
    page.wait_for_selector("#stop:disabled")


def run(page):
    page.keyboard.press("Control+Enter")
    wait_for_run(page)


def retype(page, column, text):
    """Type over the card that the cursor is in, from a column on."""
    for key in ["Home", *["ArrowRight"] * (column - 1), *["Delete"] * len(text)]:
        page.keyboard.press(key)
    page.keyboard.type(text)


def command_line(page, folder, example, old, new):
    """Run the command that the page shows, on an example file in which the first `old` is replaced."""
    (folder / example).write_text((ROOT / "examples" / example).read_text().replace(old, new, 1))
    _, *arguments = shlex.split(page.text_content("#command"))
    return subprocess.run([sys.executable, "-m", "fanfold", *arguments], cwd=folder, capture_output=True)


def assert_shows(page, process):
    assert (process.returncode, len(process.stdout) > 10_000) == (0, True)
    assert page.text_content("#printout").encode() == process.stdout
    assert page.text_content("#messages").encode() == process.stderr


def test_an_edited_deck_of_each_program_gives_the_command_lines_bytes(page, address, tmp_path):
    fetched = []
    page.context.on("request", lambda request: fetched.append(request.url))
    page.goto(f"{address}lessons/tanks.html")
    page.click("a.try")
    wait_for_run(page)
    assert "nothing changed" in page.text_content("#status")

    # The lesson's link has put the cursor on card 34. A letter in a number is refused at its columns.
    retype(page, 11, "4O98")
    run(page)
    assert page.text_content("#error").startswith("error: figure9.deck, card 34, columns 9-14")
    assert page.text_content("#position").startswith("Card 34, column 9")
    assert page.is_visible("#fault")
    assert page.is_hidden("#printout")

    retype(page, 11, "4098")
    run(page)
    assert_shows(page, command_line(page, tmp_path, "figure9.deck", "  4068", "  4098"))
    marks = page.locator("#printout mark").all_text_contents()
    assert marks[:2] == ["40.98", "95.7790"]
    assert "166.2179" not in marks
    page.press("#next", "Enter")
    assert "32.3188 became 95.7790" in page.text_content("#change")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    title = "8.3-H TANK CALIBRATION RUN #1"
    page.click("#restore")
    page.fill("#cards", page.input_value("#cards").replace(title, MARKUP.ljust(len(title))))
    run(page)
    assert MARKUP in page.text_content("#printout")
    assert page.locator("img").count() == 0

    page.goto(f"{address}run/?example=figure6.deck&corrected=CALIB-E14,CALIB-E15&arithmetic=period&card=2")
    wait_for_run(page)
    retype(page, 14, "24015000")
    page.check("[value=CALIB-E4]")
    run(page)
    assert page.text_content("#command").endswith("CALIB-E4,CALIB-E14,CALIB-E15 --arithmetic period")
    assert_shows(page, command_line(page, tmp_path, "figure6.deck", "24014000", "24015000"))

    assert f"{address}pyodide/pyodide.asm.wasm" in fetched
    assert [url for url in fetched if not url.startswith((address, "data:"))] == []


def test_a_server_that_mislabels_the_runtime_is_named(page, address):
    page.context.route("**/*.wasm", lambda route: route.fulfill(content_type="text/plain"))
    page.goto(f"{address}run/")
    wait_for_run(page)
    assert page.inner_text("#error").endswith("pyodide.asm.wasm as application/wasm.")


def test_opened_as_files_the_index_filters_and_the_runner_says_what_to_do(page, site):
    page.goto((site / "contents" / "index.html").as_uri())
    page.fill("#filter", "CUDS listing's")
    assert page.locator(".contents li:visible a").all_text_contents() == ["CUDS"]

    page.goto(f"{(site / 'run' / 'index.html').as_uri()}?example=<b>none</b>&corrected=CUDS-E4")
    assert page.is_visible("text=python3 -m http.server")
    assert page.is_disabled("#run")
    assert page.inner_text("#bad-link").endswith("example=<b>none</b>, corrected=CUDS-E4")
