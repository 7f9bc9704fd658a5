"""What every guidebook must answer about its level."""

from typing import Any

from calculation.parameters import Parameter


class LevelRules:
    parameters: tuple[Parameter[Any], ...] = ()
