"""Text on its way from a field to the page: markup, letter case, quotes and punctuation."""
