"""Roles, the audit log, jobs and the clock."""
