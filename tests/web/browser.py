"""Headless Chromium, or Firefox if SCE_BROWSER says so, driven as a person would."""

import base64
import json
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

FIREFOX = os.environ.get("SCE_BROWSER") == "firefox"
PROGRAMS = shutil.which("chromium"), shutil.which("chromedriver")
needs_browser = pytest.mark.skipif(
    not (FIREFOX or all(PROGRAMS)), reason="Chromium or its driver is not installed"
)
_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --force-prefers-reduced-motion
--hide-scrollbars --disable-ipc-flooding-protection"""


def _chromium(folder):
    options = webdriver.ChromeOptions()
    options.binary_location = PROGRAMS[0]
    # Chromium will not start its sandbox as root.
    for flag in [*_FLAGS.split(), *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    driver = webdriver.Chrome(options, webdriver.ChromeService(PROGRAMS[1]))
    driver.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)}
    )
    return driver


def _firefox(folder):
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox")
    options.add_argument("--headless")
    options.enable_bidi = True
    # Or else it would not quit with unsaved work in a tab.
    options.set_preference("dom.disable_beforeunload", True)
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(folder))
    options.set_preference("browser.download.alwaysOpenPanel", False)
    # The random walk changes steps faster than a person can.
    options.set_preference("dom.navigation.navigationRateLimit.count", 0)
    return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))


class Browser:
    """Downloads go to `folder`."""

    def __init__(self, folder):
        self.folder = folder
        self.driver = (_firefox if FIREFOX else _chromium)(folder)
        self.driver.set_script_timeout(300)
        self._errors = []
        if FIREFOX:
            self.driver.script.add_javascript_error_handler(lambda e: self._errors.append(e.text))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def open(self, address, width=1100):
        self.driver.switch_to.new_window("tab")
        self.resize(width)
        self.driver.get(address)

    def resize(self, width, height=850, scale=1):
        size = {"width": width, "height": height}
        if FIREFOX:
            self.driver.browsing_context.set_viewport(self.driver.current_window_handle, size)
        else:
            more = {"deviceScaleFactor": scale, "mobile": False}
            self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size | more)

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def until(self, condition, what=""):
        wait = WebDriverWait(
            self.driver, 60, 0.05, [StaleElementReferenceException, FileNotFoundError]
        )
        try:
            return wait.until(lambda _: condition())
        except Exception as error:
            page = self.script("return document.body.innerText")
            raise AssertionError(f"Waited for {what}:\n{page}\n{self.errors()}") from error

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        source = "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText.trim())"
        return self.script(source, selector)

    def find(self, selector, text=""):
        """The first match that holds `text`, once there is one."""
        source = """return [...document.querySelectorAll(arguments[0])].find(e =>
            !e.closest("[inert]") && (e.ariaLabel ?? e.innerText).includes(arguments[1]))"""
        return self.until(lambda: self.script(source, selector, text), f"{selector} with {text!r}")

    def click(self, selector, text=""):
        element = self.find(selector, text)
        self.script("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def type(self, selector, text, label=""):
        box = self.find(selector, label)
        box.send_keys(webdriver.Keys.CONTROL, "a")
        box.send_keys(text or webdriver.Keys.DELETE)

    def paste(self, selector, text):
        self.click(selector)
        self.script("document.execCommand('insertText', false, arguments[0])", text)

    def settle(self):
        """Wait until no file is on its way."""
        self.until(lambda: not self.all("[id$=-cancel]") or not self.all(".busy"), "a file")

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def choose(self, selector, label):
        Select(self.find(selector)).select_by_visible_text(label)

    def drop(self, role, path):
        """With no role, beside every drop zone."""
        self.script(
            """const [zone, name, data] = arguments, dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([Uint8Array.from(data)], name));
            const how = {dataTransfer, bubbles: true, cancelable: true};
            zone.dispatchEvent(new DragEvent("drop", how));""",
            self.find(f"#{role}-drop" if role else "h1"),
            path.name,
            list(path.read_bytes()),
        )

    def download(self, selector, text="", how=None):
        before = set(self.folder.iterdir())
        (how or self.click)(selector, text)

        def arrived():
            new = set(self.folder.iterdir()) - before
            drafts = [p for p in new if p.suffix in (".crdownload", ".part") or p.name[0] == "."]
            busy = drafts or not all(path.stat().st_size for path in new)
            return None if busy else next(iter(new), None)

        # Moved away, since a second file of this name would only replace it.
        path = self.until(arrived, "a download")
        return path.rename(Path(tempfile.mkdtemp(dir=self.folder)) / path.name)

    def errors(self):
        """Script errors, failed requests and breaches of the content security policy."""
        if FIREFOX:
            found, self._errors = self._errors, []
            return found
        # Chromium asks before a page is left only once someone has touched it.
        said = (entry["message"] for entry in self.driver.get_log("browser"))
        return [text for text in said if "'beforeunload' confirmation" not in text]

    def picture(self, path, width=1100, height=None, scale=1):
        """By default, of the whole page."""
        self.resize(width, 400, scale)
        self.resize(width, height or self.script("return document.body.scrollHeight"), scale)
        self.script("scrollTo(0, 0)")
        self.driver.save_screenshot(path)
        self.resize(width)

    def pdf(self):
        return base64.b64decode(self.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])


def schedule(page):
    return [sorted(filter(None, term.split("\n"))) for term in page.texts(".by-term dd")]


def value(page, selector):
    return page.find(selector).get_property("value")


def same_command(page, folder, run, keys=None):
    """Run the page's command, and hold its result, or these keys, against the page's."""
    shown = json.loads(page.download("#download-json").read_text())
    if not page.all("#same-command[open]"):
        page.click("#same-command summary")
    line = page.find("#command").get_property("textContent")
    work = page.download("#copy-work")
    work.replace(folder / work.name)
    again = run(line)
    for key in keys or (shown.keys() | again.keys()) - {"seconds"}:
        assert again[key] == shown[key], key
    return again


def tally(page):
    """The votes of those who stand."""
    source = """return [...document.querySelectorAll("#tally tr:not(.withdrawn)")]
        .map(row => [row.querySelector("input").value, row.querySelector(".figure").innerText])"""
    return {name: int(votes or 0) for name, votes in page.script(source)}


def marks(page):
    return {text for text in page.script(_LABELS) if not text.endswith(": Can")}


_LABELS = "return [...document.querySelectorAll('#roster .cell')].map(e => e.ariaLabel)"
