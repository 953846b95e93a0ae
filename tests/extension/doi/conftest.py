from registry import registry  # noqa: F401
