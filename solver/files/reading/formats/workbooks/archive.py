"""The XML inside a zipped workbook, read a little at a time."""

import io
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from solver.files.reading.limits import check_size
from solver.files.reading.results import Upload

Event = tuple[str, dict[str, str], str]
"""A tag without its prefix, its attributes, and the text since the tag before it.

A closing tag starts with "/".
"""

_CHUNK = 1 << 16
_LONGEST_TAG = 1 << 21
_DEEPEST = 100


class Archive:
    def __init__(self, upload: Upload) -> None:
        self._label = f"{upload.name}, unzipped,"
        self._zip = zipfile.ZipFile(io.BytesIO(upload.content))
        members = self._zip.infolist()
        check_size(self._label, sum(member.file_size for member in members))
        # zipfile would inflate any other kind whole, whatever size the member declares.
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise ValueError("it is not zipped as spreadsheets are")
        self._members = {m.filename.replace("\\", "/").lower(): m for m in members}
        self._bytes_read = 0

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._members

    def events(self, path: str) -> Iterator[Event]:
        if path not in self:
            raise ValueError(f"it has no part {path}")
        parser, silent_bytes = _Parser(), 0
        with self._zip.open(self._members[path.lower()]) as file:
            while chunk := file.read(_CHUNK):
                # Any number of sheets may name the same part.
                self._bytes_read += len(chunk)
                check_size(self._label, self._bytes_read)
                events = parser.feed(chunk)
                silent_bytes = 0 if events else silent_bytes + len(chunk)
                if silent_bytes > _LONGEST_TAG:
                    raise ValueError("a cell or tag is far too long")
                yield from events
        yield from parser.feed(b"")


class _Parser:
    def __init__(self) -> None:
        self._events: list[Event] = []
        self._text, self._depth = "", 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._open
        self._expat.EndElementHandler = self._close
        self._expat.CharacterDataHandler = self._add_text
        self._expat.EntityDeclHandler = self._expat.AttlistDeclHandler = self._refuse_declaration

    def feed(self, chunk: bytes) -> list[Event]:
        """An empty chunk is the end."""
        self._events = []
        self._expat.Parse(chunk, not chunk)
        return self._events

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        self._events.append((tag.rpartition(":")[2], attributes, self._text))
        self._text = ""
        self._depth += 1
        if self._depth > _DEEPEST:
            raise ValueError("its XML is nested too deeply")

    def _close(self, tag: str) -> None:
        self._events.append(("/" + tag.rpartition(":")[2], {}, self._text))
        self._text = ""
        self._depth -= 1

    def _add_text(self, text: str) -> None:
        self._text += text

    def _refuse_declaration(self, *_: object) -> None:
        raise ValueError("its XML has declarations, which could expand without limit")
