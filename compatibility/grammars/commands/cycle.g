S -> S | a
