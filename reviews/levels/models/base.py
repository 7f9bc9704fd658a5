from django.db import models

from calculation.index import Index
from calculation.registry import INDICES


class OfIndex(models.Model):
    index = models.SlugField(db_index=False)

    class Meta:
        abstract = True

    @property
    def rules(self) -> Index:
        return INDICES[self.index]
