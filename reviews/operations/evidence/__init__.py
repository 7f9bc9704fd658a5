"""One archive for each decision, from which it can be understood and calculated again."""
