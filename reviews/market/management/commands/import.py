# ruff: noqa: N999 (a command is named by its module)
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from rich.console import Console
from rich.markup import escape
from rich.progress import Progress as ProgressBar

from calculation.messages import Message, Refusal, message
from reviews.core.commands import DeskCommand
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.core.wording import say
from reviews.market.absences import standing_absences
from reviews.market.importing.entries import confirm_absences
from reviews.market.importing.files import Delivery, Progress
from reviews.market.importing.inspection import Faulty
from reviews.market.importing.previews import affected_work
from reviews.market.printing import forecast_lines, report_lines, warning_lines
from reviews.market.reading import EVERY_FILE, Question, Source
from reviews.market.report import Report

ANSWERS = {
    "date": "the date that a list holds from, or that a file without dates is of",
    "code": "the stock that a file without codes is about",
    "designation": "supervision, alert or delisting, for a list that does not say",
    "index": "the index that a file is about",
    "figure": "close, high, low, value or volume, for a table with a column for each stock",
    "date_order": "dmy, mdy or ymd, for dates that could be read two ways",
    "dates_are": "record or ex, for corporate actions under a heading that can mean either date",
    "decimal": "point or comma, for numbers that could be read two ways",
    "encoding": "the text encoding, where it cannot be told",
    "capping_ratios": "for Nikkei's PAF file, as 9983=0.8,6857=0.9, or none",
    "use": "constituents or classifications: what to take from Nikkei's PAF file",
    "table": "the kind of table in a file whose header is not known or leaves doubt; recognised, or skip",
}


class Command(DeskCommand):
    help = "Load files or folders, in any order, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="show what would change, and store nothing")
        parser.add_argument(
            "--by", metavar="USERNAME", help="the member of staff who imports, and so cannot release its holds alone"
        )
        parser.add_argument(
            "--confirm-absent",
            action="store_true",
            help="record the stocks that a complete list lacks as delisted, or as out of TOPIX",
        )
        answers = parser.add_argument_group("what a file does not say (each answer covers every file named)")
        for key, meaning in ANSWERS.items():
            answers.add_argument(_flag(key), help=meaning)
        answers.add_argument(
            "--column",
            action="append",
            default=[],
            type=_mapping,
            metavar="NAME=HEADING",
            help="the heading of one of the table's columns; it is remembered for files with the same header",
        )

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        by = _member_of_staff(options["by"]) if options["by"] else None
        answers = {key: options[key] for key in ANSWERS if options[key]} | dict(options["column"])
        with self._progress() as progress:
            delivery = Delivery([_source(path) for path in paths], {EVERY_FILE: answers}, progress)
            if not delivery.reading.is_ready:
                faults = [fault.located for fault in delivery.reading.faults]
                raise Faulty(faults + [_how_to_answer(question) for question in delivery.reading.open_questions])
            report, closing = self._try_out(delivery) if options["dry_run"] else self._store(delivery, by)
        for line in warning_lines(report):
            self.stderr.write(line, style_func=self.style.WARNING)
        self.stdout.write("\n".join([*report_lines(report), *closing]))
        if options["confirm_absent"] and not options["dry_run"] and (absent := standing_absences()):
            confirm_absences(by, {absence.key for absence in absent})
            self.stdout.write(_("Absences confirmed: %(count)s.") % {"count": len(absent)})

    def _try_out(self, delivery: Delivery) -> tuple[Report, list[str]]:
        preview = delivery.preview()
        if preview.faults:
            raise Faulty(list(preview.faults))
        affected = [_("May affect: %(title)s") % {"title": say(title)} for title, _url in affected_work(preview.codes)]
        return preview.report, [*forecast_lines(preview), *affected, _("This was a dry run. Nothing was stored.")]

    def _store(self, delivery: Delivery, by: User | None) -> tuple[Report, list[str]]:
        stored, report = delivery.store(by)
        return report, [_("Stored as import %(number)s.") % {"number": stored.pk} if stored else _("Nothing was new.")]

    @contextmanager
    def _progress(self) -> Iterator[Progress]:
        """A bar on a terminal; elsewhere a line for every quarter."""
        console, quarters = Console(stderr=True), set()
        with ProgressBar(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("", total=100)

            def show(percent: int, step: Message) -> None:
                bar.update(task, completed=percent, description=escape(say(step)))
                if not console.is_terminal and percent // 25 not in quarters:
                    quarters.add(percent // 25)
                    self.stderr.write(f"{percent:3}% {say(step)}")

            yield show


def _member_of_staff(username: str) -> User:
    user = User.objects.filter(username=username, is_active=True).first()
    if user is None or not user.has_role(Role.STAFF):
        raise Refusal("No member of staff has the username “%(name)s”.", name=username)
    return user


def _source(path: Path) -> Source:
    if not path.exists():
        raise Refusal("There is no file or folder “%(path)s”.", path=path)
    return Source(str(path), path)


def _flag(key: str) -> str:
    return f"--column {key.removeprefix('column.')}=HEADING" if "." in key else f"--{key.replace('_', '-')}"


def _mapping(text: str) -> tuple[str, str]:
    name, is_pair, heading = text.partition("=")
    if not is_pair:
        raise ArgumentTypeError("write it as NAME=HEADING, such as close=Last")
    return f"column.{name.strip()}", heading


def _how_to_answer(question: Question) -> Message:
    choices = ", ".join(value for value, _label in question.choices if value)
    flag = f"{_flag(question.key)} ({choices})" if choices else _flag(question.key)
    return message(
        "%(file)s: %(question)s Answer with %(flag)s.", file=question.file, question=question.prompt, flag=flag
    )
