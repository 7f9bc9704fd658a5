from datetime import date
from typing import TYPE_CHECKING, Any

from django.dispatch import receiver

from calculation.index import Index
from calculation.messages import Message, message
from calculation.registry import INDICES
from reviews.arrivals.models import Arrival
from reviews.committee.agenda import Chore
from reviews.committee.models import Proposal
from reviews.committee.signals import chores_requested, proposal_moved, proposals_published
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.jobs import enqueue, job
from reviews.core.models import Job, User
from reviews.core.roles import Role
from reviews.core.sweeps import each_sweep
from reviews.indices.models import Decision, IndexOpening, OpeningConstituent
from reviews.indices.signals import rules_changed
from reviews.levels import backtests, closing, holds
from reviews.levels.models import Hold, Misstatement
from reviews.levels.signals import hold_released
from reviews.market.report import Forecast
from reviews.market.signals import facts_changed, forecast_requested

if TYPE_CHECKING:
    from reviews.market.importing.draft import Draft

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
    """Queue one run for each state of an index's inputs and each day, once the files that have arrived are all in."""
    if Arrival.objects.queued().exists():
        return
    for index in INDICES.values():
        if _has_started(index):
            subject = CLOSE_JOBS + digest([index.slug, closing.inputs_of(index), clock.today()])
            if not Job.objects.filter(subject=subject).exists():
                enqueue(close_index, subject=subject, index=index.slug)


@receiver([facts_changed, proposals_published, rules_changed, hold_released])
def _inputs_changed(**_: Any) -> None:
    queue_closes()


@receiver(proposal_moved)
def _correction_moved(proposal: Proposal, **_: Any) -> None:
    if proposal.corrects_id:
        queue_closes()


@receiver(forecast_requested)
def _forecast(draft: "Draft", **_: Any) -> list[Forecast]:
    from reviews.levels.forecasts import forecasts  # every process loads this module, and few need the readers

    return forecasts(draft)


@receiver(chores_requested)
def _chores(user: User, **_: Any) -> list[Chore]:
    if not user.has_role(*holds.RELEASERS):
        return []
    closes = Hold.objects.by_index().values()
    held = [Chore(what, causes[0].get_absolute_url()) for causes in closes if (what := _waiting_for(user, causes))]
    if not user.has_role(Role.STAFF):
        return held
    untold = [
        Chore(message("Draft a correction notice for %(index)s.", index=each.rules.name), each.get_absolute_url())
        for each in Misstatement.objects.untold()
    ]
    return held + untold


def _waiting_for(user: User, held: list[Hold]) -> Message | None:
    """What the user is asked to do about one held close."""
    named = {"index": held[0].rules.name, "day": held[0].date}
    if any(hold.requested_by_id not in {None, user.pk} and holds.can_release(user, hold) for hold in held):
        return message("Confirm the release of the close of %(index)s for %(day)s.", **named)
    if user.has_role(Role.STAFF) or any(hold.check_failed.needs_approver for hold in held):
        return message("Look into the held close of %(index)s for %(day)s.", **named)
    return None


def _has_started(index: Index) -> bool:
    models = (IndexOpening, OpeningConstituent, Decision)
    return any(model.objects.filter(index=index.slug).exists() for model in models)
