"""Keep the Japanese catalogues: `python -m tools.translations update|compile|check [PART ...]`."""

import argparse
import sys
from pathlib import Path

from tools import catalogues


def main(words: list[str], root: Path) -> int:
    parts = catalogues.find_parts(root)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["update", "compile", "check"])
    parser.add_argument("parts", nargs="*", help=f"default: all of {', '.join(parts)}")
    arguments = parser.parse_args(words)
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    # Django takes a text from the first catalogue, by name, that has it.
    in_force = {text: ja for part in reversed(parts.values()) for text, ja in part.translations().items() if ja}
    if arguments.action == "update":
        retired = catalogues.retired_part(root)
        in_force = retired.translations() | in_force
        catalogues.retire(parts.values(), retired)
    faults: list[str] = []
    for part in (parts[name] for name in arguments.parts or parts):
        if arguments.action == "update":
            catalogues.update(part, in_force)
        elif arguments.action == "compile":
            catalogues.compile_catalogue(part)
        else:
            faults += (f"{part.name}: {fault}\n" for fault in catalogues.faults(part, in_force))
    sys.stdout.writelines(faults)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], Path(__file__).resolve().parent.parent))
