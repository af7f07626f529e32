"""Looking at a folder, and holding its files open as Windows does."""

import os
import tempfile
from pathlib import Path
from types import SimpleNamespace


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def hold_open(monkeypatch, *paths):
    """A file in the returned set can be neither renamed nor replaced."""
    held, real = set(paths), Path.replace

    def replace(source, target):
        if held & {source.absolute(), target.absolute()}:
            raise PermissionError(13, "Access is denied")
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr("solver.files.disk.atomic._PAUSES", ())
    return held


def deny_writing_as_windows_does(monkeypatch, folder):
    """Returns the list of attempts to make something in the folder, or further down."""
    folder.mkdir(exist_ok=True)
    tries = []

    def denying(real):
        def make(path, *arguments, **options):
            if folder in Path(path).parents and not Path(path).is_dir():
                tries.append(path)
                raise PermissionError(13, "Access is denied")
            return real(path, *arguments, **options)

        return make

    monkeypatch.setattr(os, "open", denying(os.open))
    monkeypatch.setattr(os, "mkdir", denying(os.mkdir))
    monkeypatch.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(tempfile, "_O_TMPFILE_WORKS", False, raising=False)
    monkeypatch.setattr(tempfile, "TMP_MAX", 100)
    return tries
