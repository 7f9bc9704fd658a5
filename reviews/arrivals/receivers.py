from reviews.arrivals.inbox import watch_inbox
from reviews.core.sweeps import beside_the_sweep

beside_the_sweep(watch_inbox)
