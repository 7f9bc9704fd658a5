from calculation.levels.rules import LevelRules


class ExFinancialsLevels(LevelRules):
    pass
