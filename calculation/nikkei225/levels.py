from calculation.levels.rules import LevelRules


class Nikkei225Levels(LevelRules):
    pass
