from django.conf import settings
from django.utils.translation import gettext as _


def demo_marked(title: str) -> str:
    """What leaves a demo says that it is made up, since the bar on the pages does not go with it."""
    return _("(Demo, made up) %(title)s") % {"title": title} if settings.DEMO else title
