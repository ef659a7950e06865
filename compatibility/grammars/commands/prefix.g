S -> a b | a c
