from datetime import date
from typing import Any

from django.dispatch import receiver
from django.urls import reverse

from calculation.index import Index
from calculation.messages import message
from calculation.registry import INDICES
from reviews.committee.agenda import Chore
from reviews.committee.signals import chores_requested, proposals_published
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.jobs import enqueue, job
from reviews.core.models import Job, User
from reviews.core.roles import Role
from reviews.core.sweeps import each_sweep
from reviews.indices.models import IndexOpening, OpeningConstituent
from reviews.indices.signals import rules_changed
from reviews.indices.situations import current_pin
from reviews.levels import backtests, closing, holds
from reviews.levels.models import Hold, Misstatement
from reviews.levels.signals import hold_released
from reviews.market.signals import facts_changed

CLOSE_JOBS = "close:"


@job
def close_index(run: Job, index: str) -> None:
    run.report(10, message("Calculating the closes of %(index)s.", index=INDICES[index].name))
    closing.close_index(INDICES[index])


@job
def run_backtest(run: Job, index: str, first: str | None, last: str | None) -> backtests.Result:
    days = (date.fromisoformat(each) if each else None for each in (first, last))
    return backtests.calculate(INDICES[index], *days, report=run.report)


@each_sweep
def queue_closes() -> None:
    """Queue one run for each state of an index's inputs and each day."""
    for index in INDICES.values():
        pin = current_pin(index)
        if pin.decision_ids or _is_taken_over(index):
            subject = CLOSE_JOBS + digest([index.slug, pin, holds.release_count(index), clock.today()])
            if not Job.objects.filter(subject=subject).exists():
                enqueue(close_index, subject=subject, index=index.slug)


@receiver([facts_changed, proposals_published, rules_changed, hold_released])
def _inputs_changed(**_: Any) -> None:
    queue_closes()


@receiver(chores_requested)
def _chores(user: User, **_: Any) -> list[Chore]:
    if not user.has_role(Role.STAFF):
        return []
    held = [
        Chore(
            message("Mend or release the held close of %(index)s for %(day)s.", index=each.rules.name, day=each.date),
            f"{reverse('levels:closes')}#{each.index}",
        )
        for each in Hold.objects.one_for_each_index()
    ]
    untold = [
        Chore(message("Draft a correction notice for %(index)s.", index=each.rules.name), each.get_absolute_url())
        for each in Misstatement.objects.untold()
    ]
    return held + untold


def _is_taken_over(index: Index) -> bool:
    return any(model.objects.filter(index=index.slug).exists() for model in (IndexOpening, OpeningConstituent))
