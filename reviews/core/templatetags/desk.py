from django import template

from reviews.core import wording

register = template.Library()
register.filter("say", wording.say)
