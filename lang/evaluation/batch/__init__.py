"""Evaluates many turns of a loop at once, a column at a time, which is tens of times quicker than turn by turn.

It takes on only the plain case: code that surely runs, on values that are known and bear no marks. It reports nothing
and changes nothing. A row that would fault, gain a mark or need anything else is set aside for the ordinary evaluator,
so errors and marks have one origin. A test holds the two to the same results on random programs.
"""
