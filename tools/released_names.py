"""Print, as JSON, the names that stored data and other people's programs rely on: `python -m tools.released_names`.

Each release keeps its list in `tests/operations/frozen/`, and a test holds today's product to all of those lists.
"""

import json
import os
import sys
import tempfile
from collections.abc import Iterator

import django
from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver

Names = dict[str, list[str]]


def released_names() -> dict[str, Names]:
    """Lists to which later releases may add: `columns` only at the end, and `names` anywhere."""
    from calculation.registry import INDICES
    from reviews.announcements.data.files import DAILY_FILES
    from reviews.announcements.notice_files import CHANGE_COLUMNS
    from reviews.core import jobs
    from reviews.levels import published
    from reviews.levels.sheets import changes_sheet
    from reviews.market.importing.inspection import warning_scopes
    from reviews.market.reading import SCHEMAS
    from reviews.market.suspicions import Doubt

    columns = {
        "notice": list(CHANGE_COLUMNS),
        "levels command": list(published.COLUMNS),
        "backtest --changes": list(changes_sheet([]).header),
        **{f"{name} file": file.columns for name, file in DAILY_FILES.items()},
        **{f"{kind} table": schema.names for kind, schema in SCHEMAS.items()},
    }
    names: Names = {
        "job handlers": sorted(jobs._HANDLERS),
        "models": sorted(model._meta.label_lower for model in apps.get_models()),
        "kinds of warning": sorted(Doubt),
        "scopes of warnings": warning_scopes(),
        "routes": sorted(_routes(get_resolver())),
        "command arguments": sorted(_command_arguments()),
        **{f"{slug} parameters": sorted(index.parameters) for slug, index in INDICES.items()},
    }
    return {"columns": columns, "names": names}


def _routes(resolver: URLResolver, prefix: str = "/") -> Iterator[str]:
    for entry in resolver.url_patterns:
        if isinstance(entry, URLResolver):
            yield from _routes(entry, prefix + str(entry.pattern))
        else:
            yield prefix + str(entry.pattern)


def _command_arguments() -> Iterator[str]:
    for name, app in get_commands().items():
        if app.startswith("reviews."):
            command = load_command_class(app, name)
            yield name
            for action in command.create_parser("indexdesk", name)._actions:
                own_flags = set(action.option_strings) - {"-h", "--help"} - command.suppressed_base_arguments
                yield from (f"{name} {flag}" for flag in own_flags)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(INDEXDESK_HOME=home, DJANGO_SETTINGS_MODULE="indexsite.settings")
        django.setup()
        sys.stdout.write(json.dumps(released_names(), indent=1) + "\n")
