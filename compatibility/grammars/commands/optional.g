S -> A a
A -> a | ε
