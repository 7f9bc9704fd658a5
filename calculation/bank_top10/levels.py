from calculation.levels.rules import LevelRules


class BankTop10Levels(LevelRules):
    pass
