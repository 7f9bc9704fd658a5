"""The day at a glance, and the alarm for late prices."""
