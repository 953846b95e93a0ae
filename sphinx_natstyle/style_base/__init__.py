"""What every kind of style builds on: natbib's, CSL's and pybtex's."""
