"""Fields for rules and cost rates, drawn from their declarations."""

from collections.abc import Mapping

import streamlit as st

from dashboard.state.binding import bound
from dashboard.state.drafts import Draft
from solver.model.rules.regulations import Limit
from solver.model.rules.rolling import ROLLING
from solver.model.settings import Spec, Value

_FIELD_PIXELS, _COMPACT_PIXELS = 150, 124


def show_fields(
    draft: Draft,
    keys: list[str],
    disabled: bool = False,
    tightened: Mapping[str, Limit] | None = None,
) -> None:
    """`tightened` holds the values that a regulation puts in place of the form's."""
    specs, faults, changed = draft.kind.specs(), draft.faults, draft.changed
    for key in keys:
        spec = specs[key]
        with st.container(gap="xxsmall", key=f"field_{key}"):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                with st.container(gap=None):
                    badges = ""
                    if key in changed:
                        badges = f" :blue-badge[Changed from {spec.format(changed[key])}]"
                    if tightened and key in tightened:
                        badges += f" :violet-badge[In force: {spec.format(tightened[key].value)}]"
                    st.markdown(_label(spec) + badges)
                    st.caption(f"{spec.help} *{spec.source}.*" if spec.source else spec.help)
                _show_input(draft, key, spec, disabled and key not in faults)
            if key in faults:
                st.error(faults[key], icon=":material/error:")


def show_compact_field(draft: Draft, key: str, badges: str) -> None:
    """A field without its help text. `badges` is Markdown, and follows the label."""
    spec = draft.kind.specs()[key]
    with st.container(
        horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall", key=f"field_{key}"
    ):
        st.markdown(f"{_label(spec)} {badges}", width="stretch")
        _show_input(draft, key, spec, False, _COMPACT_PIXELS)


def _label(spec: Spec) -> str:
    """A rolling limit's label ends with its unit already."""
    has_unit = not spec.unit or spec.group == ROLLING
    return spec.label if has_unit else f"{spec.label} ({spec.unit})"


def _show_input(
    draft: Draft, key: str, spec: Spec, disabled: bool, width: int = _FIELD_PIXELS
) -> None:
    def store(value: Value) -> None:
        draft.values[key] = value

    value = draft.values[key]
    if spec.is_switch:
        st.toggle(spec.label, label_visibility="collapsed", **bound(key, value, store))
        return
    st.number_input(
        _label(spec),
        value=None if spec.can_be_off else "min",
        step=float(spec.step),
        format="%g",
        placeholder="Off",
        label_visibility="collapsed",
        width=width,
        disabled=disabled,
        **bound(key, None if value is None else float(value), store),
    )
