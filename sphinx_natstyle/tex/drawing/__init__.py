"""How to draw characters with the commands and fonts that every LaTeX has."""
