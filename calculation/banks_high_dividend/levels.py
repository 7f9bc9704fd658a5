from calculation.levels.rules import LevelRules


class BanksHighDividendLevels(LevelRules):
    pass
