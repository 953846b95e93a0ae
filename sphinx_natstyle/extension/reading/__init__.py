"""Roles and directives leave marks, and each page's marks are collected as records."""
