S -> A a | b
A -> S c | d
