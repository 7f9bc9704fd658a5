"""Finding the translatable text in Python files and templates."""

import ast
import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages.extract import extract
from django.utils.translation.template import templatize

_SIMPLE = {"_", "gettext", "gettext_lazy", "gettext_noop", "message", "Refusal"}
_WITH_CONTEXT = {"pgettext", "pgettext_lazy"}
_WITH_PLURAL = {"ngettext", "ngettext_lazy"}


class Text(NamedTuple):
    id: str | tuple[str, ...]
    context: str | None = None


def texts_in(path: Path) -> Iterator[Text]:
    source = path.read_text(encoding="utf-8")
    return _in_python(source) if path.suffix == ".py" else _in_template(source)


def _in_template(source: str) -> Iterator[Text]:
    calls = "\n".join(line.lstrip() for line in templatize(source).splitlines())
    for _line, text, _comments, context in extract("python", io.BytesIO(calls.encode())):
        yield Text(text, context)


def _in_python(source: str) -> Iterator[Text]:
    """By syntax tree: Babel's tokens would read `Refusal(row["cause"])` as text, and join the branches of an `if`."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and node.args]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
        first, second = _literals(call.args[0]), _literals(call.args[1]) if call.args[1:] else []
        if name in _SIMPLE:
            yield from map(Text, first)
        elif name in _WITH_CONTEXT:
            yield from (Text(text, context) for context in first for text in second)
        elif name in _WITH_PLURAL:
            yield from (Text(forms) for forms in zip(first, second, strict=False))


def _literals(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value else []
