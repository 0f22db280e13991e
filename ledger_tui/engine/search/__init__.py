"""Query and RemoveNode for groups too large for `dp`.

Splitting the debts into the most circles is set packing, with far too many sets to list. Members
with equal debts are interchangeable, so the search works on *kinds*: distinct debts, with counts.

    portfolio                runs the others in turn, until a partition meets a bound
    choices                  RemoveNode, as a series of such searches
    multisets, catalogue     list the small circles
    knapsack                 finds the lightest circle of any size
    packing, peeling         find a good partition quickly
    scarce_side, relaxation  bound the number of circles
    branching, diving        do both, given time
    linear_program           calls HiGHS

A partition is its own proof, so the heuristics cannot make an answer false. Only the bounds can,
and each of their modules says why it is sound.
"""
