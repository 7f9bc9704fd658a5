"""Who may call a step's view."""

from collections.abc import Callable

from reviews.committee.workflow import RULES, Step
from reviews.core.access import View, role_required


def takes(step: Step) -> Callable[[View], View]:
    """Open the view to the roles that the workflow table gives the step."""
    return role_required(*RULES[step].roles)
