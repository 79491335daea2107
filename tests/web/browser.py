"""Headless Chromium, driven as a person would."""

import base64
import json
import os
import shlex
import shutil
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

PROGRAMS = shutil.which("chromium"), shutil.which("chromedriver")
_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --force-prefers-reduced-motion
--hide-scrollbars"""


class Browser:
    """Downloads go to `folder`."""

    def __init__(self, folder):
        self.folder = folder
        options = webdriver.ChromeOptions()
        options.binary_location = PROGRAMS[0]
        # Chromium will not start its sandbox as root.
        for flag in [*_FLAGS.split(), *["--no-sandbox"] * (os.geteuid() == 0)]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(PROGRAMS[1]))
        self.driver.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)}
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def open(self, address, width=1100):
        self.driver.switch_to.new_window("tab")
        self.resize(width)
        self.driver.get(address)

    def resize(self, width, height=850, scale=1):
        size = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def until(self, condition, what=""):
        wait = WebDriverWait(self.driver, 60, 0.05, [StaleElementReferenceException])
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

    def type(self, selector, text):
        self.find(selector).send_keys(webdriver.Keys.CONTROL, "a", webdriver.Keys.NULL, text)

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def choose(self, selector, label):
        Select(self.find(selector)).select_by_visible_text(label)

    def drop(self, role, path):
        self.script(
            """const [zone, name, data] = arguments, dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([Uint8Array.from(data)], name));
            zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""",
            self.find(f"#{role}-drop"),
            path.name,
            list(path.read_bytes()),
        )

    def download(self, selector, text=""):
        before = set(self.folder.iterdir())
        self.click(selector, text)

        def arrived():
            new = set(self.folder.iterdir()) - before
            busy = any(path.suffix == ".crdownload" or path.name[0] == "." for path in new)
            return None if busy else next(iter(new), None)

        # Moved away, since a second file of this name would only replace it.
        path = self.until(arrived, "a download")
        return path.rename(Path(tempfile.mkdtemp(dir=self.folder)) / path.name)

    def errors(self):
        """Script errors, failed requests and breaches of the content security policy."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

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
    for name in page.texts("#command-files a"):
        page.download("#command-files a", name).replace(folder / name)
    again = run(line)
    for key in keys or (shown.keys() | again.keys()) - {"seconds"}:
        assert again[key] == shown[key], key
    return shlex.split(line)
