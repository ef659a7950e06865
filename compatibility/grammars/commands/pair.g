S -> A b
A -> a
