"""The Citation Style Language, version 1.0.2: a processor, and its place behind the lists."""
