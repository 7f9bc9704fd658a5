"""The steps that people take. Each checks, changes and logs in one transaction, or raises a `Refusal`.

A step takes the proposal as its user saw it, and is refused if there has been another revision since.
"""
