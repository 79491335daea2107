"""Makes docs/serve.png from the example. Run: python -m tests.web.picture"""

import tempfile
from pathlib import Path

from tests.plugin.kit import ROOT
from tests.web.browser import Browser
from tests.web.server import Server

WIDTH = 1000


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder), "--no-browser") as server,
        Browser(Path(folder)) as page,
    ):
        page.open(server.address, WIDTH)
        page.click("#example")
        page.click("#to-rules")
        page.type("#frequency", "3")
        for cell in ("Amara Okafor, Sep", "Dalia Haddad, Feb", *["Chen Wei, Sep"] * 2):
            page.click("#roster .cell", cell)
        page.click("#add-turnover")
        page.type("#constraint-0-most", "1")
        page.click("#solve")
        page.find("#verdict", "No better schedule exists")
        below = page.find(".by-term").rect
        page.driver.execute_cdp_cmd(
            "Input.dispatchMouseEvent", {"type": "mouseMoved", "x": 0, "y": 0}
        )
        height = round(below["y"] + below["height"] + 15)
        page.picture(ROOT / "docs" / "serve.png", WIDTH, height, scale=1.5)


if __name__ == "__main__":
    main()
