"""A proposal as one user finds it: what to show, and which steps are theirs to take."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from calculation.choices import MOVE_DATE, Choice, Option
from calculation.holdings import Change, ChangeKind
from calculation.messages import Message
from calculation.outcome import Caution, Outcome
from calculation.remedies import remote_cautions
from calculation.tables import Cutoff, Standing, Table, Verdict
from reviews.committee import notice, people
from reviews.committee.checklist import STATEMENT, caution_item, change_item, items_of
from reviews.committee.forms.steps import ApproveForm, OpinionForm, PublishForm
from reviews.committee.happenings import Happening, happenings
from reviews.committee.lookup import READ
from reviews.committee.models import Approval, Check, Conflict, Minutes, NoticeException, Opinion, Proposal, Question
from reviews.committee.models.proposal import UNDER_WAY, State
from reviews.committee.rows import ChangeRow, Tick, WarningRow
from reviews.committee.tally import Tally
from reviews.committee.workflow import Step, bar_to, may_take, wording_of
from reviews.core import audit, clock
from reviews.core.encoding import digest
from reviews.core.models import AuditEntry, Job, User
from reviews.core.roles import Role

# More changes than this may be checked as one batch.
BATCH = 12
LOG_ENTRIES_SHOWN = 30
_KIND_ORDER = list(ChangeKind)


def outcome_shown(proposal: Proposal) -> Outcome | None:
    """A blocked proposal shows none: its last revision no longer holds."""
    revision = proposal.revision
    return revision.outcome if revision and proposal.state not in {State.BLOCKED, State.DUE} else None


@dataclass(frozen=True)
class Desk:
    proposal: Proposal
    user: User

    @cached_property
    def outcome(self) -> Outcome | None:
        return outcome_shown(self.proposal)

    @cached_property
    def job(self) -> Job | None:
        jobs = Job.objects.filter(subject=audit.subject_of(self.proposal), requested_by=self.user)
        return jobs.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).first()

    @cached_property
    def may(self) -> dict[str, bool]:
        """Whether this user can take each step now, by its name: `desk.may.approve` in a template."""
        return {step: may_take(step, self.user, self.proposal) for step in Step}

    # Release 1.0's names for what `may` and the user's roles say.
    may_edit = property(lambda self: self.may[Step.UNDO_OVERRIDE])
    may_check = property(lambda self: self.may[Step.CHECK])
    may_send_back = property(lambda self: self.may[Step.SEND_BACK])
    may_publish = property(lambda self: self.may[Step.PUBLISH])
    may_reopen = property(lambda self: self.may[Step.REOPEN])
    may_correct = property(lambda self: self.may[Step.CORRECT])
    is_staff = property(lambda self: self.user.has_role(Role.STAFF))
    is_approver = property(lambda self: self.user.has_role(Role.APPROVER))
    is_member = property(lambda self: self.user.has_role(Role.COMMITTEE))
    is_recused = property(lambda self: self.user.pk in people.recused_ids(self.proposal))
    cautions = property(lambda self: [(row.caution, row.tick) for row in (*self.warnings, *self.remote_warnings)])

    @property
    def wording(self) -> Message:
        return wording_of(self.proposal)

    @property
    def is_under_way(self) -> bool:
        return self.proposal.state in UNDER_WAY

    @property
    def may_check_as_batch(self) -> bool:
        return self.may[Step.CHECK] and len(self.changes) > BATCH and not all(row.tick.check for row in self.changes)

    def tick(self, item: str) -> Tick:
        return Tick(self.proposal, item, self._checks.get(item))

    @property
    def checked_count(self) -> int:
        return len(self._checks)

    @property
    def item_count(self) -> int:
        is_watching = self.proposal.state == State.WATCHING
        return len(items_of(self.outcome)) if self.outcome and not is_watching else 0

    @property
    def statement_tick(self) -> Tick:
        return self.tick(STATEMENT)

    @cached_property
    def changes(self) -> list[ChangeRow]:
        changes = self.outcome.changes if self.outcome else ()
        in_order = sorted(changes, key=lambda change: (change.date, _KIND_ORDER.index(change.kind)))
        return [self._row(change) for change in in_order]

    @cached_property
    def warnings(self) -> list[WarningRow]:
        """Those that each need a look."""
        remote = {row.caution.key for row in self.remote_warnings}
        cautions = self.outcome.cautions if self.outcome else ()
        return [self._warning(caution) for caution in cautions if caution.key not in remote]

    @cached_property
    def remote_warnings(self) -> list[WarningRow]:
        """Those that are folded away, and acknowledged together."""
        return [self._warning(caution) for caution in remote_cautions(self.outcome)] if self.outcome else []

    @property
    def remote_items(self) -> list[str]:
        return [row.tick.item for row in self.remote_warnings if not row.tick.check]

    @property
    def unacknowledged(self) -> int:
        return sum(not row.tick.check for row in [*self.warnings, *self.remote_warnings])

    @property
    def other_options(self) -> list[Option]:
        """Those that have no row among the changes to stand in."""
        changed = {row.change.code for row in self.changes}
        return [option for code, options in self._options.items() if code not in changed for option in options]

    @property
    def choices(self) -> list[tuple[Choice, str]]:
        """Each decision taken, with the key by which to take it back."""
        return [(choice, digest(choice)) for choice in self.proposal.choices]

    @property
    def tables(self) -> tuple[Table, ...]:
        """Less the empty ones. One without columns is a paragraph."""
        tables = self.outcome.tables if self.outcome else ()
        return tuple(table for table in tables if table.rows or not table.columns)

    @cached_property
    def ranking_excerpt(self) -> list[Standing | Cutoff]:
        """The candidates and the waiting list, among the stocks on either side of each cut-off."""
        if not (self.outcome and self.outcome.ranking):
            return []
        cutoffs = self.outcome.ranking.cutoffs
        near = {rank for cutoff in cutoffs for rank in range(cutoff.rank - 1, cutoff.rank + 3)}
        moving = {Verdict.ADDED, Verdict.DELETED, Verdict.WAITING}
        shown = [each for each in self._standings if each.rank in near or each.verdict in moving]
        return sorted([*shown, *cutoffs], key=lambda each: (each.rank is None, each.rank, isinstance(each, Cutoff)))

    @cached_property
    def tally(self) -> Tally | None:
        return Tally(self.proposal) if self.outcome else None

    @property
    def opinions(self) -> list[Opinion]:
        return self.tally.opinions if self.tally else []

    @cached_property
    def questions(self) -> list[Question]:
        return list(self.proposal.questions.with_answers())

    @property
    def unanswered(self) -> int:
        return sum(not question.answers.all() for question in self.questions)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return people.conflicts_of(self.proposal)

    @property
    def members_not_heard(self) -> list[User]:
        return self.tally.members_not_heard if self.tally else []

    @property
    def has_advice(self) -> bool:
        """Whether there is anything to say of the committee."""
        return bool((self.tally and self.tally.has_something_to_say) or self.conflicts or self.minutes)

    @cached_property
    def opinion_form(self) -> OpinionForm | None:
        return OpinionForm(self.proposal, has_objected=self.has_objected) if self.may[Step.GIVE_OPINION] else None

    @property
    def has_objected(self) -> bool:
        return self.tally is not None and any(objection.member == self.user for objection in self.tally.objections)

    @property
    def has_given_opinion(self) -> bool:
        return any(opinion.member_id == self.user.pk for opinion in self.opinions)

    @cached_property
    def bar_to_approving(self) -> Message | None:
        """Why an approver is not offered the approval that the proposal waits for."""
        is_due = self.user.has_role(Role.APPROVER) and self.proposal.state == State.CHECKED
        return bar_to(Step.APPROVE, self.user, self.proposal) if is_due else None

    @cached_property
    def approve_form(self) -> ApproveForm | None:
        return ApproveForm(self.proposal) if self.may[Step.APPROVE] else None

    @cached_property
    def approval(self) -> Approval | None:
        in_force = Approval.objects.filter(revision=self.proposal.revision_id, cancelled_at=None)
        return in_force.select_related("approved_by").first()

    @cached_property
    def publish_form(self) -> PublishForm | None:
        return PublishForm(self.proposal) if self.may[Step.PUBLISH] and not self.proposal.release_at else None

    @cached_property
    def bar_to_publishing(self) -> Message | None:
        """Why it could not go out today."""
        if not self.is_under_way or self.proposal.release_at:
            return None
        return notice.bar_to_publishing(self.proposal, clock.today())

    @cached_property
    def is_late(self) -> bool:
        return notice.is_too_late(self.proposal)

    @property
    def has_time_for_an_exception(self) -> bool:
        return clock.today() < self.proposal.effective_date

    @property
    def can_be_moved(self) -> bool:
        """Not before it is calculated, nor on a revision from release 1.0 whose rule did not offer it."""
        return self.outcome is not None and any(option.key == MOVE_DATE for option in self.outcome.options)

    @property
    def date_options(self) -> list[Option]:
        return [option for options in self._options.values() for option in options if option.key == MOVE_DATE]

    @property
    def has_short_notice(self) -> bool:
        advised_by = self.proposal.timing.advised_by
        return self.is_under_way and advised_by is not None and advised_by < clock.today() <= self.proposal.announce_by

    @cached_property
    def exceptions(self) -> list[NoticeException]:
        asked = NoticeException.objects.filter(revision=self.proposal.revision_id)
        return list(asked.select_related("requested_by", "consented_by"))

    @property
    def exceptions_to_consent_to(self) -> list[NoticeException]:
        if not self.may[Step.CONSENT]:
            return []
        still_to_come = (asked for asked in self.exceptions if asked.publish_on >= clock.today())
        return [asked for asked in still_to_come if not asked.consented_by and asked.requested_by != self.user]

    @cached_property
    def minutes(self) -> list[Minutes]:
        return list(self.proposal.minutes.defer("content").select_related("attached_by"))

    @cached_property
    def correction(self) -> Proposal | None:
        return self.proposal.corrections.exclude(state=State.WITHDRAWN).first()

    @cached_property
    def happenings(self) -> list[Happening]:
        return list(happenings(self.proposal.facts.values_list("ref", flat=True)).values())

    @cached_property
    def log(self) -> list[AuditEntry]:
        return list(audit.entries_about(self.proposal).exclude(action=READ).reverse()[:LOG_ENTRIES_SHOWN])

    def _row(self, change: Change) -> ChangeRow:
        subject, objections = (change.kind, change.code), self.tally.objections if self.tally else []
        return ChangeRow(
            change,
            self.tick(change_item(change)),
            self._options[change.code],
            [question for question in self.questions if question.change == subject],
            [objection for objection in objections if objection.change == subject],
        )

    def _warning(self, caution: Caution) -> WarningRow:
        return WarningRow(caution, self.tick(caution_item(caution)))

    @property
    def _standings(self) -> tuple[Standing, ...]:
        return self.outcome.ranking.standings if self.outcome and self.outcome.ranking else ()

    @cached_property
    def _checks(self) -> dict[str, Check]:
        checks = Check.objects.in_force().filter(revision=self.proposal.revision_id).select_related("checked_by")
        return {check.item: check for check in checks}

    @cached_property
    def _options(self) -> defaultdict[str, list[Option]]:
        by_code = defaultdict(list)
        for option in self.outcome.options if self.outcome and self.may[Step.OVERRIDE] else ():
            by_code[option.code].append(option)
        return by_code
