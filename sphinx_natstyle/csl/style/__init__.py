"""Styles and locales: finding their files, and reading them safely."""
