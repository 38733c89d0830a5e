"""Reading one isolated letter, one file per stage."""
