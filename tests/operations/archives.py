"""Reading and rewriting zip files."""

import io
import json
from zipfile import ZipFile

from django.core.management import call_command

from reviews.operations.backup.manifest import MANIFEST


def run(*words):
    """What the command prints, results and warnings together."""
    output = io.StringIO()
    call_command(*map(str, words), stdout=output, stderr=output)
    return output.getvalue()


def contents(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, changes):
    """Replace some files, and leave out those that are given as `None`."""
    files = contents(path) | changes
    with ZipFile(path, "w") as archive:
        for name, content in files.items():
            if content is not None:
                archive.writestr(name, content)


def manifest_of(backup):
    return json.loads(contents(backup)[MANIFEST])


def tables_of(backup):
    """Each table's rows as dicts, and the last id that it gave out."""
    files = contents(backup)
    return {
        name: {
            "rows": [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in files[f"tables/{name}.jsonl"].splitlines()
            ],
            "last_id": table["last_id"],
        }
        for name, table in manifest_of(backup)["tables"].items()
    }
