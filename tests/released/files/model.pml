bool a, b;
init { a = 1 }
ltl answers { [] (a -> <> b) }
