from django.db import models

from calculation.messages import Message
from reviews.core.encoding import from_json
from reviews.market.models.fact import Fact


class DataWarning(Fact):
    """Something suspicious in the data. It stands until an import removes its cause.

    `scope` names the check and the stretch of data that raised it. Without a `code` it concerns every stock.
    """

    scope = models.CharField(max_length=40, db_index=True)
    key = models.CharField(max_length=64)
    doubt = models.CharField(max_length=30)
    code = models.CharField(max_length=12, blank=True)
    first = models.DateField(null=True)
    last = models.DateField(null=True)
    text = models.JSONField()

    def __str__(self) -> str:
        return str(self.message)

    @property
    def message(self) -> Message:
        return from_json(self.text, Message)
