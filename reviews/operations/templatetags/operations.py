from django import template

from reviews.operations import status
from reviews.operations.log import labels

register = template.Library()

for _filter in (status.job_name, labels.action_name, labels.subject_name, labels.subject_query):
    register.filter(_filter.__name__, _filter)
