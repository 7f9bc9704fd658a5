"""Single cells, however they were typed. Each reader returns a value or raises a `Refusal`."""
