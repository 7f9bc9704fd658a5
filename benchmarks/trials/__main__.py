import json
import os
import sys
from importlib import import_module

from indexsite.cli import start_django

name, *arguments = sys.argv[1:]
os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.admin_site.settings" if name == "pages" else "indexsite.settings"
start_django()
print(json.dumps(import_module(f"benchmarks.trials.{name}").report(*arguments)))
