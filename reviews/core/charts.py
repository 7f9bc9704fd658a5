"""Plotly figures as data for static/js/charts.js."""

import html
from typing import Any

import msgspec

# Plotly reads every label as markup. Only these are written by the programmer, and may hold some.
_TEMPLATES = frozenset({"hovertemplate", "texttemplate"})


def figure_data(figure: Any) -> dict[str, Any]:
    """A `plotly.graph_objects.Figure`, or a dict of the same shape, with all its text kept as text."""
    plain = msgspec.to_builtins(figure) if isinstance(figure, dict) else msgspec.json.decode(figure.to_json())
    layout = {key: value for key, value in plain.get("layout", {}).items() if key != "template"}
    return {"data": _escaped(plain["data"]), "layout": _escaped(layout)}


def _escaped(value: Any) -> Any:
    if isinstance(value, str):
        return html.escape(value, quote=False).replace("\n", "<br>")
    if isinstance(value, dict):
        return {key: item if key in _TEMPLATES else _escaped(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_escaped(item) for item in value]
    return value
