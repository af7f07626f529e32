"""What a killed command left while it replaced its results, and whether to finish or undo that."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self


@dataclass(frozen=True)
class Staging:
    """The hidden folder through which `replace_together` moves the results."""

    root: Path

    @classmethod
    def within(cls, folder: Path) -> Self:
        return cls(folder / ".crewplan-move")

    @property
    def new(self) -> Path:
        return self.root / "new"

    @property
    def old(self) -> Path:
        return self.root / "old"

    @property
    def undo_mark(self) -> Path:
        """This file exists until every new file is written and every old one is aside."""
        return self.root / "undo"


@dataclass(frozen=True)
class UnfinishedMove:
    """The `old` and `new` files that a move left hidden, each with its name among the results."""

    old: dict[Path, str]
    new: dict[Path, str]
    is_to_finish: bool
    """True if the new files are to be moved in, and False if the old ones are to be put back."""
    is_clear: bool = True
    """False if the files do not tell how far the move had come."""


def staged_move(staging: Staging) -> UnfinishedMove:
    old, new = ({p: p.name for p in side.glob("*")} for side in (staging.old, staging.new))
    return UnfinishedMove(old, new, is_to_finish=not staging.undo_mark.exists())


# Earlier releases had no staging folder. They hid each file beside its place, under a name such
# as .plan.json.1a2b3c4d.old, and wrote and moved in plan.json or sweep.csv before any other.
_FIRST = ("plan.json", "sweep.csv")
_REMOVABLE = r"changes\.csv|plan-\d+\.json"
_OTHERS = r"pairings\.csv|subcontract\.csv|plan\.xlsx|request\.xlsx|report\.html"
_HIDDEN = re.compile(
    rf"\.(plan\.json|sweep\.csv|{_OTHERS}|{_REMOVABLE})\.[0-9a-f]{{8}}\.(old|partial)"
)


def move_of_earlier_release(folder: Path) -> UnfinishedMove | None:
    found = [(path, match) for path in folder.glob(".*") if (match := _HIDDEN.fullmatch(path.name))]
    if not found:
        return None
    # Mend plan.json or sweep.csv last. It decides between finishing and undoing, and a kill while
    # mending must not change that decision.
    found.sort(key=lambda each: each[1][1] in _FIRST)
    old, new = ({p: m[1] for p, m in found if m[2] == side} for side in ("old", "partial"))
    is_to_finish = not any(name in _FIRST or _is_cut_short(path) for path, name in new.items())
    is_one_move = all(len(set(side.values())) == len(side) for side in (old, new))
    has_successors = all(
        name in new.values() or (folder / name).exists() or re.fullmatch(_REMOVABLE, name)
        for name in old.values()
    )
    return UnfinishedMove(
        old, new, is_to_finish, is_clear=is_one_move and (has_successors or not is_to_finish)
    )


def _is_cut_short(partial: Path) -> bool:
    """A sweep writes its later plans one by one, so a kill can leave part of one by itself."""
    if ".json." not in partial.name:
        return False
    try:
        json.loads(partial.read_bytes())
    except ValueError:
        return True
    return False
