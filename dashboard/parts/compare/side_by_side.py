"""The table of scenarios. It is HTML because a data frame cannot wrap a scenario's long name."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from dashboard.display.side_by_side import Entry, Row, Section

_STYLE = """<style>
.side-by-side { overflow-x: auto; }
.side-by-side table { width: 100%; border-collapse: collapse; font-size: 0.875rem; }
.side-by-side :is(th, td) {
  padding: 0.3rem 0.6rem; border-bottom: 1px solid rgba(125, 136, 152, 0.25);
  text-align: left; font-weight: 400; font-variant-numeric: tabular-nums;
}
.side-by-side td { overflow-wrap: anywhere; }
.side-by-side th[scope=col] {
  min-width: 7.5rem; font-weight: 600; vertical-align: bottom; overflow-wrap: anywhere;
}
.side-by-side th[scope=rowgroup] { padding-top: 1rem; font-weight: 600; }
.side-by-side .differs { background: rgba(47, 111, 219, 0.14); font-weight: 600; }
.side-by-side .differs::before { content: "• "; }
.side-by-side .notes { opacity: 0.75; }
.side-by-side small { font-weight: 400; white-space: nowrap; }
</style>"""


def show_side_by_side(headers: Sequence[str], sections: Sequence[Section]) -> None:
    base, *others = (escape(header) for header in headers)
    width = f"{75 / len(headers):.1f}%"
    head = "".join(
        f'<th scope="col" width="{width}">{name}</th>'
        for name in (f"{base} <small>(base)</small>", *others)
    )
    bodies = "".join(_section(section, len(headers) + 1) for section in sections)
    table = f"<table><thead><tr><td></td>{head}</tr></thead>{bodies}</table>"
    st.html(f'{_STYLE}<div class="side-by-side" tabindex="0">{table}</div>')


def _section(section: Section, columns: int) -> str:
    rows = [f'<tr><th scope="rowgroup" colspan="{columns}">{escape(section.title)}</th></tr>']
    rows += map(_row, section.rows)
    if notes := "<br>".join(map(escape, section.notes)):
        rows.append(f'<tr><td class="notes" colspan="{columns}">{notes}</td></tr>')
    return f"<tbody>{''.join(rows)}</tbody>"


def _row(row: Row) -> str:
    cells = (
        f'<td class="differs">{_marked(entry, row.entries[0])}</td>'
        if differs
        else f"<td>{_text(entry)}</td>"
        for entry, differs in zip(row.entries, row.differs, strict=True)
    )
    return f'<tr><th scope="row">{escape(row.label)}</th>{"".join(cells)}</tr>'


def _marked(entry: Entry, base: Entry) -> str:
    if isinstance(entry, int | float) and isinstance(base, int | float):
        change = _number(round(entry - base, 6), "+")
        return f"{_text(entry)} <small>({change})</small>"
    remark = " <small>(other ones)</small>" if entry == base else ""
    return f"{_text(entry)}{remark}"


def _text(entry: Entry) -> str:
    if entry is None:
        return "&ndash;"
    return escape(entry) if isinstance(entry, str) else _number(entry)


def _number(number: float, sign: str = "") -> str:
    return f"{number:{sign},}".replace("-", "&minus;")
