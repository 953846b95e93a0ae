"""Bounds on input, far above real use, so that a bad file fails quickly."""

BRACE_DEPTH = 100
FIELD_SIZE = 1_000_000
"""Characters in one field, with its macros expanded."""
STRINGS_SIZE = 50_000_000
"""Characters in all the `@string` macros of a project."""
INHERITED_FIELDS = 1_000
"""Fields that an entry may take from one other."""
MACRO_STEPS = 100_000
"""Tokens that TeX macros may produce in one field."""
BST_STEPS = 200_000
"""Function calls and loop turns of a .bst file for one entry, beyond its allowance for length."""
BST_STACK = 10_000
"""Values on a .bst file's stack, beyond its allowance for length."""
BST_TEXT = 1_000_000
"""Characters that a .bst file may write for a list, beyond its allowance for the entries."""
DOI_ANSWER_SIZE = 10_000_000
"""Bytes in a registry's answer."""
DOI_ANSWER_SECONDS = 12
"""For one request, from looking up the host to the last byte."""
DOI_WAIT_SECONDS = 60
"""The longest `Retry-After` that a build waits for."""
