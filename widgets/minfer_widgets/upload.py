"""A file chooser that uploads in parts.

Jupyter's server drops the connection at a message of 10 MB, and ipywidgets' own chooser sends
a file as one message.
"""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from minfer_widgets import markup
from minfer_widgets.steps import UPLOADS

PART_BYTES = 4_000_000
MOST_BYTES = 1_000_000_000


class Upload(anywidget.AnyWidget):
    """`path` is the uploaded file once all of it is here; until then `status` says why not."""

    _esm = markup.asset("upload.js")
    description = traitlets.Unicode().tag(sync=True)

    def __init__(self, description: str, changed: Callable[[], None]) -> None:
        super().__init__(description=description)
        self.path: Path | None = None
        self.status = markup.html()
        self._changed = changed
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._file: dict[str, Any] = {}  # the browser's ticket for it, its name and its size
        self.on_msg(self._receive)

    def _receive(self, _: Any, message: dict[str, Any], parts: Sequence[Any]) -> None:
        try:
            if "name" in message:
                self._begin(message)
            elif message["ticket"] == self._file.get("ticket"):
                self._append(parts[0] if parts else b"")
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            self.status.value = markup.alert(f"{self._file['name']} was not uploaded: {reason}.")
            self._file, self._folder = {}, None

    def _begin(self, file: dict[str, Any]) -> None:
        """Forget the last file first, so that it cannot be taken for this one."""
        self._file, self.path = file, None
        self._folder = tempfile.TemporaryDirectory(prefix=UPLOADS)
        self._arriving = Path(self._folder.name, Path(file["name"]).name)
        self._changed()
        if file["size"] > MOST_BYTES:
            raise ValueError(
                f"it has {file['size'] / 1e6:,.0f} MB, and the limit is {MOST_BYTES / 1e6:,.0f} "
                "MB. Compress it, or open it by its path"
            )
        self._arriving.write_bytes(b"")
        self._ask_for_the_rest()

    def _append(self, part: Any) -> None:
        if not len(part):
            raise ValueError("the browser could not read it. Choose it again")
        with self._arriving.open("ab") as file:
            file.write(part)
        self._ask_for_the_rest()

    def _ask_for_the_rest(self) -> None:
        here, size = self._arriving.stat().st_size, self._file["size"]
        if here < size:
            self.status.value = markup.remark(f"Uploading {self._file['name']}… {here / size:.0%}")
            self.send({"ticket": self._file["ticket"], "start": here, "end": here + PART_BYTES})
        else:
            self.status.value, self.path = "", self._arriving
            self._changed()
