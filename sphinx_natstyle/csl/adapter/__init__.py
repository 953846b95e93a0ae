"""CSL styles behind the interface of a list: the database, the roles and the notes."""
