"""CSL's marked-up text, in which a work's variables are held: tokens, markup and letter case."""
