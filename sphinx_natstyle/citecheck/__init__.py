"""Checks of references: against each other, and against the registries' records."""
