"""Settings, by topic. docs/deployment.md lists the environment variables that they read."""

from indexsite.settings.application import *
from indexsite.settings.security import *
from indexsite.settings.services import *
