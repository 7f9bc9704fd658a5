"""From proposals to a notice's words. The draft that an approver reads and the published notice both come from here.

Each proposal has a part of its own, which does not depend on any that share the notice. So an approval of the words
holds in a shared notice too: only the title, the summary and the count of constituents are worked out for the whole.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding
from calculation.public_reasons import public_explanation, shows_ranks
from calculation.publicity import Publicity
from calculation.records import Market
from calculation.rounding import plain
from calculation.situation import Situation
from reviews.announcements import sentences, titles
from reviews.announcements.change_tables import change_tables
from reviews.announcements.content import CANCEL, Content, Letter, Part, StatedChange, StatedTable
from reviews.announcements.languages import LANGUAGES, active_language
from reviews.announcements.models import Letterhead, Notice
from reviews.announcements.own_tables import for_reading, stated_table
from reviews.announcements.phrasing import Phrasing, run_together
from reviews.announcements.subjects import Subject, decision_of, of_kind, subject_of
from reviews.committee.models import Proposal
from reviews.committee.notice import has_exception
from reviews.core.wording import say
from reviews.indices.situations import current_pin, load_amendments, situation_at
from reviews.market.known import load_facts
from reviews.market.models import Security


class Draft:
    """Gathers the facts once; `content` then words them in the active language."""

    def __init__(self, number: str, proposals: Sequence[Proposal], published_at: datetime) -> None:
        self._number, self._published_at, self.day = number, published_at, published_at.date()
        self._index, self._facts = proposals[0].rules, load_facts()
        self.subjects = [subject_of(proposal, self._facts, self.day) for proposal in sorted(proposals, key=_place)]
        self.letterhead = Letterhead.current()
        self.securities = self.names_on(self.day)
        self._phrasing = Phrasing(self.securities)
        self._public = self._public_situation()
        self._remaining = self._count_remaining()
        corrected = Notice.objects.filter(publications__proposal__in=[proposal.corrects_id for proposal in proposals])
        self._corrects = tuple(corrected.order_by("id").values_list("number", flat=True).distinct())

    def contents(self) -> dict[str, Content]:
        """The notice in every language."""
        contents = {}
        for language in LANGUAGES:
            with translation.override(language):
                contents[language] = self.content()
        return contents

    def content(self) -> Content:
        leading = self.subjects[0].proposal
        topics = [titles.topic_of(subject, self._phrasing) for subject in self.subjects]
        stated = [tuple(self._stated_changes(subject)) for subject in self.subjects]
        dates = {change.date for subject in self.subjects for change in subject.changes}
        return Content(
            number=self._number,
            language=active_language(),
            index=leading.index,
            index_name=say(self._index.name),
            factor_name=say(self._index.factor_name),
            kind=str(Notice.Kind.CORRECTION if self._corrects else leading.kind),
            title=titles.title_of(self.subjects, self._phrasing),
            subjects=tuple(dict.fromkeys(topics)),
            published_at=self._published_at.replace(microsecond=0),
            base_date=leading.base_date,
            effective_dates=tuple(sorted(dates or {subject.proposal.effective_date for subject in self.subjects})),
            summary=self._summary(),
            corrects=self._corrects,
            exceptions=tuple(
                sentences.exception(subject, topic)
                for subject, topic in zip(self.subjects, topics, strict=True)
                if self._uses_exception(subject.proposal)
            ),
            changes=tuple(change for changes in stated for change in changes),
            tables=tuple(table for subject in self.subjects for table in self._stated_tables(subject)),
            remark=_("This is a demonstration. Every company and figure in it is made up.") if settings.DEMO else "",
            letter=Letter(
                parts=tuple(map(self._part, self.subjects, topics, stated)),
                closing=tuple(self._closing()),
                issuer=self.letterhead.text("issuer"),
                contact=self.letterhead.text("contact"),
                disclaimer=self.letterhead.text("disclaimer"),
            ),
        )

    def names_on(self, day: date) -> dict[str, Security]:
        """Each stock under its names of that day. A code that passes to a new company goes by that company's."""
        additions = (change for subject in self.subjects for change in of_kind(subject.changes, ChangeKind.ADD))
        named_on = {change.code: change.date for change in additions if self._is_retired(change.code, day)}
        codes = sorted({code for subject in self.subjects for code in subject.codes})
        names = {code: self._facts.names(code, max(day, named_on.get(code, day))) for code in codes}
        return {code: Security(code, name, name_ja) for code, (name, name_ja) in names.items()}

    def _is_retired(self, code: str, day: date) -> bool:
        profile = self._facts.profile(code, day)
        if profile is None or self._facts.is_listed(code, day):
            return False
        return profile.market == Market.DELISTED or (profile.listed_on or date.min) <= day

    def _public_situation(self) -> Situation:
        """Just enough of the public facts to give the quantities of the stocks named."""
        facts, amendments = self._facts, load_amendments(current_pin(self._index))
        named = Facts(
            shares=tuple(row for code in self.securities for row in facts.shares_of(code)),
            actions=tuple(row for code in self.securities for row in facts.actions_of(code)),
            calendar=facts.calendar,
        )
        return Situation(Publicity(facts.calendar, amendments).facts_on(self.day, named), amendments=amendments)

    def _count_remaining(self) -> tuple[int, date] | None:
        """Where a place is left empty: the constituents left by this notice and those before it, and from when."""
        days = [
            change.date for subject in filter(sentences.leaves_a_place, self.subjects) for change in subject.changes
        ]
        if not days:
            return None
        proposals = [subject.proposal for subject in self.subjects]
        pin, own = current_pin(self._index), {proposal.decision_id for proposal in proposals}
        earlier = replace(pin, decision_ids=tuple(pk for pk in pin.decision_ids if pk not in own))
        situation = situation_at(self._index, earlier, tuple(map(decision_of, proposals)))
        return len(situation.holdings(max(days))), max(days)

    def _part(self, subject: Subject, topic: str, changes: Sequence[StatedChange]) -> Part:
        paragraphs = (
            sentences.opening(subject, self._phrasing, self._facts.calendar),
            *sentences.terms(subject, self._phrasing, self._facts, self.day),
            subject.proposal.covering_texts.get(active_language(), ""),
        )
        own_tables = (part for table in self._stated_tables(subject) for part in for_reading(table))
        tables = (*change_tables(changes, self._index), *own_tables)
        return Part(topic, tuple(filter(None, paragraphs)), tables, tuple(self._notes(subject)))

    def _notes(self, subject: Subject) -> Iterator[str]:
        if subject.changes and self._index.levels.quantities_follow_shares:
            yield pgettext(
                "notice",
                "Index shares rest on the share counts that are public on the day of this notice. "
                "The daily files give the final figures.",
            )
        if self.letterhead.shows_ranks and any(
            "count" in change.reason.explanation.values for change in subject.changes
        ):
            yield pgettext(
                "notice", "A sector’s count is the one at which that stock was chosen, after the choices before it."
            )

    def _closing(self) -> Iterator[str]:
        if self._remaining:
            yield sentences.remaining(*self._remaining)

    def _stated_changes(self, subject: Subject) -> Iterator[StatedChange]:
        for change in subject.changes:
            stated = self._stated(change, change.kind.value)
            if change in subject.amended:
                amendment = _("These figures replace the ones announced earlier.")
                stated = replace(stated, explanation=run_together([stated.explanation, amendment]))
            yield stated
        yield from (self._stated(change, CANCEL + change.kind.value) for change in subject.cancelled)

    def _stated(self, change: Change, word: str) -> StatedChange:
        holding, previous, security = change.holding, change.previous, self.securities[change.code]
        gives_ranks = self.letterhead.shows_ranks and shows_ranks(change.reason.explanation)
        return StatedChange(
            date=change.date,
            change=word,
            code=change.code,
            name=security.name,
            name_ja=security.name_ja,
            sector=say(change.sector),
            factor=holding.factor if holding else None,
            capping_ratio=holding.capping_ratio if holding else None,
            planned_factor=holding.planned_factor if holding else None,
            previous_factor=previous.factor if previous else None,
            previous_capping_ratio=previous.capping_ratio if previous else None,
            reason=change.reason.key,
            explanation=self._phrasing.say(change.reason.explanation if gives_ranks else public_explanation(change)),
            clause=change.reason.clause,
            quantity=self._quantity(holding, change.date),
            previous_quantity=self._quantity(previous, self._facts.calendar.previous(change.date)),
            parent=change.spin_off.parent if change.spin_off else None,
            reference_price=change.spin_off.price if change.spin_off else None,
        )

    def _quantity(self, holding: Holding | None, day: date) -> Decimal | None:
        levels = self._index.levels
        quantity = levels.quantity(self._public, holding, day) if holding else None
        return Decimal(plain(quantity)) if quantity and levels.quantities_follow_shares else quantity

    def _stated_tables(self, subject: Subject) -> Iterator[StatedTable]:
        return (stated_table(table, self._phrasing) for table in subject.tables if table.key != sentences.OPENING)

    def _uses_exception(self, proposal: Proposal) -> bool:
        return not proposal.timing.permits(self.day) and has_exception(proposal, self.day)

    def _summary(self) -> str:
        counts = Counter(change.kind for subject in self.subjects for change in subject.changes)
        added, deleted, revised = (counts[kind] for kind in (ChangeKind.ADD, ChangeKind.DELETE, ChangeKind.FACTOR))
        cancelled = sum(len(subject.cancelled) for subject in self.subjects)
        phrases = [
            (ngettext("%(count)s addition", "%(count)s additions", added), added),
            (ngettext("%(count)s deletion", "%(count)s deletions", deleted), deleted),
            (ngettext("%(count)s factor change", "%(count)s factor changes", revised), revised),
            (ngettext("%(count)s change cancelled", "%(count)s changes cancelled", cancelled), cancelled),
        ]
        counted = [phrase % {"count": count} for phrase, count in phrases if count]
        tables = [table.title for subject in self.subjects for table in self._stated_tables(subject)]
        return " · ".join(counted or tables) or _("No change to constituents or factors")


def _place(proposal: Proposal) -> tuple[bool, date, int]:
    """A review leads its notice."""
    return proposal.kind != Proposal.Kind.REVIEW, proposal.effective_date, proposal.pk
