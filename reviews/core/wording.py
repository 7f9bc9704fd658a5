from django.utils.translation import gettext

from calculation.messages import Message


def say(text: Message | str | None) -> str:
    """A message in the active language. Plain text is someone's own, and stays as it is."""
    return text.render(gettext) if isinstance(text, Message) else text or ""
