from reviews.core.sweeps import each_sweep
from reviews.today.prices import raise_alarm_if_late

each_sweep(raise_alarm_if_late)
