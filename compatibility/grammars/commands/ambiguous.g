E -> E + E | n
