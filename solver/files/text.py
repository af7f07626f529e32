"""Decoding and cleaning text, and keeping it from becoming a spreadsheet formula."""

import codecs
import re

from charset_normalizer import from_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
]
_FORMULA = re.compile(r"'*\s*[=+\-@]")
# Zero-width joiners stay after letters that are not ASCII: in Persian, they are part of the word.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\x00\x1a]|(?<![^\x00-\x7f])[\u200c\u200d]+")
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_SAMPLE_BYTES = 200_000


def decode(content: bytes) -> tuple[str, str | None]:
    """The text, and the encoding if that had to be guessed."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace"), None
    head = content[:2000]
    if head.count(0) > len(head) // 4:
        is_little = head[1::2].count(0) > head[::2].count(0)
        return content.decode("utf-16-le" if is_little else "utf-16-be", "replace"), None
    try:
        return content.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        mended = content.decode("utf-8-sig", "replace")
    if len(mended) - len(mended.encode("ascii", "ignore")) > 4 * mended.count("\ufffd"):
        return mended, "utf-8, with damaged characters replaced"
    # Western text has single accented letters, where other scripts have runs of high bytes.
    guess = None
    if run := re.search(rb"[\x80-\xff]{4}", content):
        guess = from_bytes(_lines_around(content, run.start()), cp_isolation=_CODE_PAGES).best()
    encoding = guess.encoding if guess else "cp1252"
    return content.decode(encoding, "replace"), encoding


def _lines_around(content: bytes, place: int) -> bytes:
    """Whole lines, so that no character is cut in two."""
    start = content.rfind(b"\n", 0, max(0, place - _SAMPLE_BYTES)) + 1
    end = content.find(b"\n", place + _SAMPLE_BYTES)
    return content[start:] if end < 0 else content[start:end]


def clean(cell: str) -> str:
    """The cell without padding and invisible characters."""
    if not (cell.isascii() and cell.isprintable()):
        cell = _INVISIBLE.sub("", cell)
    cell = cell.strip()
    # ="0012" is how some systems keep a spreadsheet from dropping zeros.
    is_wrapped = cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2
    return cell[2:-1] if is_wrapped else cell


def one_line(text: str) -> str:
    """The text without line breaks, or any character that XML cannot hold."""
    return " ".join(_NOT_XML.sub(" ", text).split())


def guard(cell: str) -> str:
    """Put an apostrophe before text such as =A1, which a spreadsheet would run as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unguard(cell: str) -> str:
    """Undo `guard`, so that an exported file reads back as it was."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
