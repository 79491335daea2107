"""The private folder that holds uploads, plans and downloads for as long as the server runs."""

import re
import secrets
from pathlib import Path

import attrs

import sce_core as sce

# What the readers accept in one file, and what one run of the server keeps in all.
MAX_UPLOAD = 300_000_000
MAX_KEPT = 2_000_000_000
# The rules and schedules, as JSON.
MAX_REQUEST = 10_000_000
TOKEN = re.compile(r"[0-9a-f]{24}")

_RESERVED = re.compile(r'[\\/:*?"<>|\x00-\x1f\x7f\ud800-\udfff]')
# Windows takes these for devices, whatever extension follows.
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def plain_name(given: str) -> str:
    """A file's name that leads to no other folder, and that no command takes for an option."""
    name = _RESERVED.sub("_", re.split(r"[\\/]", given)[-1])
    # The end is kept, since the extension picks the reader.
    name = name.encode()[-160:].decode(errors="ignore")
    name = name.lstrip("-. ").rstrip(". ") or "file"
    return f"_{name}" if _DEVICE.match(name) else name


@attrs.frozen
class Store:
    """Each file lies alone in a folder with a random name, which is all that a request may give."""

    root: Path

    def new(self, name: str) -> Path:
        """Where to write a new file."""
        folder = self.root / secrets.token_hex(12)
        folder.mkdir()
        return folder / plain_name(name)

    def restore(self, token: str, name: str, data: bytes) -> None:
        """Bring a file back under the token by which a work file's parts refer to it."""
        folder = self.root / token
        if not folder.exists():
            folder.mkdir()
            (folder / plain_name(name)).write_bytes(data)
        elif self.find(token).read_bytes() != data:
            raise sce.InputError(
                f"Another {name} is open here. Start sce serve again for this one."
            )

    def find(self, token: object) -> Path:
        if isinstance(token, str) and TOKEN.fullmatch(token):
            for path in (self.root / token).glob("*"):
                return path
        raise sce.InputError("That file is no longer here. Choose it again.")

    def used(self) -> int:
        """The bytes in all the files."""
        return sum(path.stat().st_size for path in self.root.glob("*/[!.]*"))


def handle(path: Path) -> dict[str, str]:
    """How the page refers to a stored file."""
    return {"token": path.parent.name, "name": path.name}
