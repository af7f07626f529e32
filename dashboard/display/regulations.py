"""Regulations, in words and in a table."""

import pandas as pd

from solver.model import Rules
from solver.model.rules.regulations import REGULATIONS


def regulation_title(name: str) -> str:
    return REGULATIONS[name].title if name in REGULATIONS else "None"


def floor_table(rules: Rules) -> pd.DataFrame:
    """The values that the regulation tightens."""
    specs = rules.specs()
    return pd.DataFrame(
        {
            "Rule": specs[key].label,
            "Yours": specs[key].format(rules.value(key)),
            "In force": specs[key].format(law.value),
            "Section": law.section,
        }
        for key, law in rules.tightened.items()
    )
