"""Keeping a command from replacing a file that it read."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from solver.model import InputError


def check_inputs_are_spared(inputs: Iterable[Path | None], outputs: Iterable[Path]) -> None:
    """Raise `InputError` if one of `outputs`, which are to be replaced or removed, is an input.

    A folder among `inputs` stands for its files. Files are compared and not their paths, since a
    link, or a name in another letter case, may be the same file.
    """
    existing = [output for output in outputs if output.exists()]
    for given in _files(inputs):
        for output in existing:
            with suppress(OSError):  # A broken link in a folder is not read either.
                if output.samefile(given):
                    alias = "" if output == given else f" (as {output})"
                    raise InputError(
                        f"The results would replace {given}{alias}, which this command reads. "
                        "Choose another folder as --out."
                    )


def _files(inputs: Iterable[Path | None]) -> Iterator[Path]:
    for path in filter(None, inputs):
        yield from path.iterdir() if path.is_dir() else [path]
