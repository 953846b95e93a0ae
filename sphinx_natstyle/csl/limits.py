"""Bounds on a CSL style, far above real use, so that a bad one fails quickly."""

FILE_SIZE = 2_000_000
"""Bytes in a style's file."""
DEPTH = 150
"""Elements inside one another, counting through macros."""
EXPANDED_SIZE = 50_000
"""Elements that one work could pass through in a layout or sort key, with macros written out."""
TEXT_SIZE = 1_000
"""Characters in a term, or in the attributes of an element."""
PARENTS = 10
"""Dependent styles in a chain."""
