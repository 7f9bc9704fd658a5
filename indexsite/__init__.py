"""Settings, root URLs, the Celery app and the `indexdesk` command."""
