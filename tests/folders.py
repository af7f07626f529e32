"""Looking at a folder, and holding its files open as Windows does."""

from pathlib import Path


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
    monkeypatch.setattr("solver.files.atomic._PAUSES", ())
    return held
