"""Index Desk with Django’s admin added, as a yardstick. The product itself has no admin site."""
