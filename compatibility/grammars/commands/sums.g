E -> E + T | T
T -> n
