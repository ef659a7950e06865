S -> aSb | c
